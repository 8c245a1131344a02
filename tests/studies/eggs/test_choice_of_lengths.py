import pytest
from helpers import rules_of


@pytest.mark.parametrize(
    ("eggs", "function"),
    [
        ({"largest_egg_pes": 0.5}, "solved_lengths"),
        ({"lengths": "growth_curve"}, "growth_curve"),
        ({"growth_curve": {"k": 0.12}}, "growth_curve"),
    ],
)
def test_lengths_are_solved_unless_the_config_asks_for_a_growth_curve(eggs, function, tmp_path):
    rules = rules_of(tmp_path, dataset="example", eggs=eggs).values()
    (rule,) = (r for r in rules if any(f.endswith("eggs/data/lengths.parquet") for f in r.output))
    assert rule.params.function.endswith(function)

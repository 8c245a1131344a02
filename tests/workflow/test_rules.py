"""What the rules name exists and fits, for every dataset, without running any."""

import ast
import inspect
from functools import reduce
from pkgutil import resolve_name

import pytest
from helpers import ROOT, known_panel, rules_of

from gadid.runner.config import DATASETS
from gadid.runner.products import DATA, FIT
from gadid.runner.progress import Stage

OWN_FILES = {
    "plankton": {"index_file": "index.csv"},
    "eggs": {"lengths": "lengths.csv"},
    "barents": {"cod": {"early_file": "early.csv"}},
}
CONFIGS = {
    **{dataset: {"dataset": dataset} for dataset in DATASETS},
    "own files": OWN_FILES,
    "one stock": {"data": "one.csv"},
    "a stock at age": {"data": str(ROOT / "docs/examples/stock_at_age.csv")},
    "five stocks": {"data": "five.csv"},
    "five stocks, SSB and recruits only": {"data": "bare.csv"},
}


@pytest.fixture(scope="module", params=CONFIGS)
def rules(request, tmp_path_factory):
    folder, five = tmp_path_factory.mktemp("rules"), known_panel(5, 12)
    five[five.stock == "s000"].to_csv(folder / "one.csv")
    five.to_csv(folder / "five.csv")
    five[["stock", "year_class", "ssb_t", "recruits_thousands"]].to_csv(folder / "bare.csv")
    return rules_of(folder, **CONFIGS[request.param])


def test_each_function_takes_the_inputs_and_settings_of_its_rule(rules):
    calling = [rule for rule in rules.values() if rule.params.get("function")]
    assert len(calling) > 8
    for rule in calling:
        given = [*rule.input.keys(), *rule.params.settings]
        given += ["cores"] * (rule.params.get("script") == "fit_model")
        assert len(set(given)) == len(given), rule.name
        inspect.signature(resolve_name(rule.params.function)).bind(**dict.fromkeys(given))


def test_each_job_has_a_script_and_says_what_it_does(rules):
    for rule in (rule for rule in rules.values() if rule.output):
        script = rule.script.format(params=rule.params)
        assert (ROOT / "workflow" / "rules" / script).is_file(), rule.name
        assert rule.message.partition(": ")[0] in list(Stage), rule.name


def test_every_fit_reads_its_data_through_a_checkpoint(rules):
    """So a fit is spared when its data come out the same."""
    products = rules["all"].workflow.globals["registry"].products
    for fit in (product for product in products.values() if product.kind == FIT):
        assert all(callable(value) for value in rules[fit.rule].input)
        for maker in (products[path] for path in fit.input_files if path in products):
            assert rules[maker.rule].is_checkpoint == (maker.kind == DATA)
    assert "fit_bayesian" not in rules or rules["split_panel"].is_checkpoint


@pytest.mark.parametrize("script", sorted((ROOT / "scripts").glob("*.py")), ids=lambda s: s.name)
def test_each_script_calls_what_it_imports_rightly(script):
    nodes = list(ast.walk(ast.parse(script.read_text())))
    names = {
        alias.asname or alias.name: resolve_name(f"{node.module}.{alias.name}")
        for node in nodes
        if isinstance(node, ast.ImportFrom) and node.module.startswith("gadid")
        for alias in node.names
    }
    assert "running" in names
    for call in (node for node in nodes if isinstance(node, ast.Call)):
        head, *attributes = ast.unparse(call.func).split(".")
        keywords = [keyword.arg for keyword in call.keywords]
        starred = None in keywords or any(isinstance(arg, ast.Starred) for arg in call.args)
        if head in names and not starred and all(map(str.isidentifier, attributes)):
            function = reduce(getattr, attributes, names[head])
            inspect.signature(function).bind(*call.args, **dict.fromkeys(keywords))

import pytest

from gadid.core.errors import GadidError
from gadid.runner import inventory
from gadid.runner.dataset import Dataset
from gadid.runner.gates import Gate, Gates
from gadid.runner.registry import Registry
from gadid.runner.source_files import SourceFiles


@pytest.fixture
def registry(config):
    return Registry(Dataset.of(config))


def test_a_product_gets_its_files_rule_function_and_caption(registry):
    file = registry.study("cod", package="species").figure("map", ".figures.stocks.stock_map")
    product = registry.products[file]
    assert product.files == [f"results/paper/cod/figures/map.{end}" for end in ("png", "pdf")]
    assert (product.rule, product.log) == ("draw_cod_map", "logs/paper/cod/figures/map.log")
    assert product.function == "gadid.studies.species.figures.stocks.stock_map"
    assert product.message == "Drawing figures: cod, Stock areas and habitat"
    assert registry.study().table("notices", "panel.x") == "results/paper/notices.csv"


def test_two_studies_can_caption_one_name_differently(registry):
    files = [registry.study(name).table("priors") for name in ("barents", "world")]
    titles = [registry.products[file].caption.title for file in files]
    assert titles == ["Priors against posteriors", "Priors"]


def test_a_mistake_in_a_rule_file_is_named(registry):
    eggs = registry.study("eggs")
    with pytest.raises(GadidError, match=r"eggs/new has no caption.*study\.yaml"):
        eggs.table("new")
    eggs.table("females")
    with pytest.raises(GadidError, match=r"females\.csv is declared twice"):
        eggs.table("females")


def test_the_report_and_the_targets_take_only_what_is_theirs(registry):
    eggs = registry.study("eggs")
    figure = eggs.figure("windows", ".figures.windows")
    hidden = eggs.unlisted.table("females", lengths_file="lengths.csv")
    asked = eggs.on_request("more").table("yearly", other_file="only_on_request.csv")
    findings = eggs.table("findings", females=hidden, absent=None)
    assert {item["file"] for item in inventory.exhibits(registry)} == {figure, findings}
    assert registry.targets == {
        "eggs": [figure, figure.replace(".png", ".pdf"), hidden, findings],
        "more": [asked],
    }
    assert inventory.outside_inputs(registry, SourceFiles(registry.dataset)) == ["lengths.csv"]


def test_all_that_follows_from_a_fit_s_data_waits_for_them(registry):
    study = registry.study("plankton")
    index = study.data("index", "x.y")
    rows = study.data("rows", "x.y", index=index, panel=registry.dataset.species_panel("cod"))
    table = study.table("posterior", "x.y", fit=study.fit("model", "x.y", rows=rows))
    gates, products = Gates(registry), registry.products
    assert [file for file in products if gates.is_checkpoint(products[file])] == [rows]
    assert gates.above(products[table]) == {Gate("tidy_plankton_rows"), Gate("split_panel", "cod")}
    assert not gates.above(products[index])

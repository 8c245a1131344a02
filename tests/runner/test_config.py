import pytest
from helpers import ROOT

from gadid.core.errors import GadidError
from gadid.runner.config import load_config

STOCKS = (ROOT / "config" / "stocks.csv").read_text()


@pytest.mark.parametrize(
    ("file", "text", "message"),
    [
        ("config.yaml", "temperature: {month: [3]}", "temperature.month: unknown key.*'months'"),
        ("config.yaml", "temperature: {months: [13]}", r"temperature.months.0: 13"),
        ("config.yaml", "temperature: {layer_m: [100, 0]}", "temperature.layer_m"),
        ("config.yaml", "seed: 1\n  oops: 2", "line 2: not valid YAML"),
        ("config.yaml", "- a list", "key: value"),
        ("config.yaml", "version: 2", "version: .*Upgrade"),
        ("models.yaml", "priors: {sigma: -1}", "priors.sigma"),
        ("models.yaml", "ladders: {cod: {final: nothing}}", "ladders.cod.final"),
        ("models.yaml", "ladders: {cod: {tests: [[MR.2, MR.3]]}}", "ladders.cod.tests.*nested"),
        ("models.yaml", "models: {MR.3: {curve: beverton_holt}}", "MR.3 is not linear"),
        ("sources.yaml", "sources: {ram: {files: {a.csv: abc}}}", "sources.ram.files.a.csv"),
        ("stocks.csv", STOCKS.replace("CODGB,t", "CODGB,kg"), "line 2: ssb_unit"),
        ("stocks.csv", STOCKS.replace("23.8", "nan"), "line 2: spr0_kg"),
        ("stocks.csv", STOCKS.replace("codgom", "codgb"), "line 3: codgb is listed twice"),
        ("stocks.csv", STOCKS.replace("CODCS", "CODXX"), "cod-7ek: source_id"),
    ],
    ids=lambda value: value[:30],
)
def test_a_mistake_is_named_by_file_and_key(tmp_path, file, text, message):
    (tmp_path / file).write_text(text)
    with pytest.raises(GadidError, match=f"{file}: .*{message}"):
        load_config(tmp_path)


def test_keys_left_out_keep_their_defaults(tmp_path, config):
    (tmp_path / "config.yaml").write_text("temperature: {months: [4]}")
    assert load_config(tmp_path)["temperature"] == config["temperature"] | {"months": [4]}


def test_a_model_description_replaces_the_default_whole(tmp_path):
    (tmp_path / "models.yaml").write_text("models: {BR3.HQ.TAQ.RS: {habitat: linear}}")
    assert load_config(tmp_path)["models"]["BR3.HQ.TAQ.RS"] == {"habitat": "linear"}


def test_command_line_values_are_typed_and_checked(tmp_path):
    assert load_config(tmp_path, {"sampler": {"chains": "3"}})["sampler"]["chains"] == 3
    with pytest.raises(GadidError, match=r"--config: sed: .*'seed'"):
        load_config(tmp_path, {"sed": 1})

"""All that follows from a setting's declaration."""

import inspect
import json
from dataclasses import FrozenInstanceError

import pytest
import typer
import yaml
from jsonschema import Draft202012Validator
from typer.testing import CliRunner

import gadid
from gadid.advice.settings import AdviceSettings
from gadid.api.calls import with_arguments
from gadid.cli import regenerate
from gadid.cli.flags import as_config, with_flags
from gadid.core.errors import GadidError
from gadid.fitting.settings import FitSettings
from gadid.intake.options import ReadOptions
from gadid.models.curves import FORMS
from gadid.runner.config import shipped
from gadid.settings.advice import AdviceGroup
from gadid.settings.commands import COMMANDS
from gadid.settings.declaration import declared, own, setting
from gadid.settings.schema import defaults, schema


def test_the_generated_files_are_current():
    for path, text in regenerate.generated().items():
        assert path.read_text("utf-8") == text, "Run: python -m gadid.cli.regenerate"


def test_the_commented_config_reads_back_as_the_defaults():
    assert json.dumps(yaml.safe_load(regenerate.config_file())) == json.dumps(shipped("config"))


def test_one_declaration_gives_a_flag_an_argument_a_key_and_a_row_of_the_manual(monkeypatch):
    class Wider(AdviceGroup):
        break_t: float | None = setting(
            None, "Fix the break.", "TONNES", flag="--break", exclusiveMinimum=0
        )

    monkeypatch.setitem(COMMANDS, "advise", declared(Wider))
    app = typer.Typer()

    @app.command()
    @with_flags("advise")
    def command(**given):
        print(Wider.of(given).break_t, as_config("advise", given))

    @with_arguments("advise")
    def function(**settings):
        return Wider.of(settings).break_t

    printed = CliRunner().invoke(app, ["--break", "5e3"]).stdout
    assert printed == "5000.0 {'advice': {'break_t': 5000.0}}\n"
    assert (function(), function(break_t=7)) == (None, 7)
    assert inspect.signature(function).parameters["break_t"].annotation == float | None
    assert "break_t: Fix the break." in function.__doc__
    with pytest.raises(GadidError, match=r"--break is 0\. Give a number that is above 0"):
        function(break_t=0)
    checker, default = Draft202012Validator(schema(own(Wider))), defaults(own(Wider))
    valid = [checker.is_valid(default | {"break_t": value}) for value in (None, 1, 0, "a")]
    assert valid == [True, True, False, False]
    row = "| `--break TONNES` | `advice.break_t` |  | Fix the break. Above 0. |"
    assert row in regenerate.manual()


def test_a_misspelt_argument_is_refused():
    with pytest.raises(TypeError, match=r"advise\(\).*'blim'. Did you mean 'b_lim'"):
        gadid.advise("any.csv", blim=1)


def test_the_defaults_of_a_group_are_those_of_no_settings_and_of_the_config():
    config = shipped("config")
    for group in (ReadOptions, FitSettings, AdviceSettings):
        assert group() == group.of({}) == group.of(config | config["advice"])
    assert FitSettings().curves == tuple(FORMS)
    assert FitSettings.of({"seed": 2**63 - 1}).seed == 2**63 - 1
    with pytest.raises(FrozenInstanceError):
        AdviceSettings().draws = 1


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"effect": "3:3", "warming": ["10"]}, "by up to 150, and the limit is 60"),
        ({"effect": (-1, 2), "warming": [-9, 1]}, "9 °C of warming"),
        ({"f_grid": "0:1:1e-320"}, "5 to 400 values"),
        ({"f_grid": "0:1e-319:1e-320"}, "5 to 400 values"),
        ({"f_grid": "0:4:0.01"}, "5 to 400 values"),
        ({"draws": 150.5}, "whole number from 100 to 20000"),
        ({"f_phi": float("nan")}, "number from -0.95 to 0.95"),
        ({"curve": "rikker"}, "Did you mean 'ricker'"),
    ],
)
def test_advice_that_cannot_be_computed_is_refused(settings, message):
    with pytest.raises(GadidError, match=message):
        AdviceSettings.of(settings)


@pytest.mark.parametrize(
    "lag", ["lag9000000", "lag-101", "lag60:lag60", "lag" + "9" * 5000], ids=len
)
def test_a_lag_has_a_stated_limit(lag):
    with pytest.raises(GadidError, match="at most 100 years"):
        ReadOptions.of({"covariate": f"NAO:{lag}"})
    assert ReadOptions.of({"covariate": "NAO:lag-100"}).covariates[0].lag == -100

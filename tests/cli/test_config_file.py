"""The commands that start no workflow, in a folder that has a config/config.yaml."""

import pandas as pd
import pytest
from helpers import CASES, ROOT, command, printed_table

from gadid.core.errors import GadidError

ONE = CASES / "runs" / "one.csv"
AT_AGE = ROOT / "docs" / "examples" / "stock_at_age.csv"
QUICK = {
    "check": [ONE],
    "fit": [ONE, "--curve", "ricker"],
    "forecast": [ONE, "--ahead", "1"],
    "advise": [AT_AGE, "--draws", "100", "--effect", "none", "--table", "curves"],
}


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "config").mkdir()
    return tmp_path / "config" / "config.yaml"


def named(told):
    return [line.split(": ", 1)[1] for line in told.splitlines() if line.startswith("From config")]


@pytest.mark.parametrize("name", QUICK)
def test_each_setting_that_is_taken_is_named_and_no_other(file, name):
    file.write_text(
        "dataset: recent\nseed: 2010\nunit: {temperature: C}\nadvice: {draws: 200, f_phi: 0}"
    )
    _, told = printed_table(name, *QUICK[name])
    assert named(told) == [
        *["advice.f_phi is 0."] * (name == "advise"),
        'unit is {"temperature": "C"}.',
    ]


def test_a_flag_overrides_only_its_own_role(file):
    file.write_text("unit: {ssb: kt, recruits: millions}")
    table, told = printed_table("check", ONE, "--unit", "ssb=t")
    assert (table.ssb_t[0], table.recruits_thousands[0]) == (36912, 36141e3)
    assert named(told) == ['unit is {"recruits": "millions"}.']


def test_a_fresh_copy_of_the_config_changes_nothing(file):
    file.parent.rmdir()
    plain = printed_table("check", ONE)[1]
    command("init", ".")
    assert "# The recruits' age" in file.read_text("utf-8")
    assert printed_table("check", ONE)[1] == plain


@pytest.mark.parametrize("name", ["check", "fit"])
def test_another_project_s_file_is_named_and_not_read(file, name):
    plain, _ = printed_table(name, *QUICK[name])
    file.write_text("samples: samples.tsv\nunits: units.tsv\nyears: 2000-2010")
    table, told = printed_table(name, *QUICK[name])
    pd.testing.assert_frame_equal(table, plain)
    assert "is not read" in told and "nothing is taken from its 'years'" in told


def test_a_posterior_names_the_priors_that_it_takes(file):
    file.write_text("samples: samples.tsv")
    file.with_name("models.yaml").write_text("priors: {sigma: 3}")
    _, told = printed_table("fit", *QUICK["fit"], "--bayes")
    assert named(told) == ["priors, for any pooled stocks."]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("unti: {ssb: kt}", "unti: unknown key. Did you mean 'unit'"),
        ("unit: kt", "unit: 'kt' is not of type 'object'"),
        ("unit: {sbb: kt}", "'sbb' is not a role"),
        ("years: 2020-02-30", "not a possible date"),
        ((CASES / "runs" / "aliases.yaml").read_text(), "limit of 50,000 values"),
    ],
    ids=["key", "type", "role", "date", "aliases"],
)
def test_a_mistake_in_gadid_s_own_file_stops_the_command(file, text, message):
    file.write_text(text)
    with pytest.raises(GadidError, match=f"config.yaml: .*{message}"):
        command("fit", ONE)


@pytest.mark.parametrize("slip", ["unit: {ssb: kt", "unit: {ssb: kt}\nyears: 2020-02-30"])
def test_a_slip_that_yaml_cannot_read_does_not_make_the_file_another_project_s(file, slip):
    file.write_text(f"version: 1\ndataset: paper\nseed: 1\n{slip}\n")
    with pytest.raises(GadidError, match=r"config\.yaml: line \d"):
        command("fit", *QUICK["fit"])


@pytest.mark.parametrize("theirs", ["samples: {A: a.fastq}", "year: 2024"])
def test_a_key_like_one_of_gadid_s_with_a_value_that_does_not_suit_it_is_another_s(file, theirs):
    file.write_text(theirs)
    assert "another project's" in printed_table("fit", *QUICK["fit"])[1]

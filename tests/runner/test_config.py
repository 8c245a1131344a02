import pytest
from helpers import CASES, ROOT

from gadid.core.errors import GadidError
from gadid.runner.config import load_config, passed_over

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


ALIASES = (CASES / "runs" / "aliases.yaml").read_text()


@pytest.mark.parametrize("file", ["config.yaml", "models.yaml", "sources.yaml", "subsurface.yaml"])
@pytest.mark.parametrize(
    ("text", "message"),
    [
        (ALIASES, "limit of 50,000 values"),
        ("stock: &a [*a]", "limit of 50,000 values"),
        ("stock: " + "[" * 99 + "]" * 99, "30 levels"),
        ("#" * 2**21, "limit of 1 MB"),
        ("version: 1\nyears: 2020-02-30", "line 2: .*2020-02-30 is not a possible date"),
        ("seed: !!bool perhaps", "perhaps is not a possible bool"),
    ],
    ids=["aliases", "endless", "deep", "long", "date", "tag"],
)
def test_yaml_that_would_stall_or_crash_is_refused(tmp_path, file, text, message):
    (tmp_path / file).write_text(text)
    with pytest.raises(GadidError, match=f"{file}: .*{message}"):
        load_config(tmp_path)


@pytest.mark.parametrize("key", ["stock", "sampler"])
def test_command_line_values_have_the_same_limits(tmp_path, key):
    aliases = "[" + ", ".join(line[2:] for line in ALIASES.splitlines()[1:]) + "]"
    with pytest.raises(GadidError, match=r"--config: .*limit of 50,000"):
        load_config(tmp_path, {key: aliases})
    with pytest.raises(GadidError, match="--config: seed: '2020-02-30' is not"):
        load_config(tmp_path, {"seed": "2020-02-30"})


def test_a_few_aliases_are_read(tmp_path):
    (tmp_path / "config.yaml").write_text("temperature: {months: &m [4]}\nplankton: {months: *m}")
    assert load_config(tmp_path)["plankton"]["months"] == [4]


@pytest.mark.parametrize(
    ("file", "text"),
    [
        ("config.yaml", "samples: samples.tsv\nunits: units.tsv\nseed: 1"),
        ("config.yaml", "dataset: mnist"),
        ("config.yaml", "genome: !include genome.yaml"),
        ("config.yaml", "- a list"),
        ("sources.yaml", "version: 2\nsources: [{name: shop}]"),
        ("stocks.csv", "ticker,name,price\nA,B,1"),
    ],
)
def test_a_guest_does_not_read_another_project_s_file(tmp_path, config, file, text):
    (tmp_path / file).write_text(text)
    assert load_config(tmp_path, is_guest=True) == config
    (notice,) = passed_over(tmp_path)
    assert notice.code == "file_passed_over" and file in notice
    with pytest.raises(GadidError):
        load_config(tmp_path)


def test_a_guest_takes_its_own_keys_and_warns_of_a_near_miss(tmp_path):
    (tmp_path / "config.yaml").write_text("warming_c: 2\ngenome: hg38")
    overrides = {"genome": "hg38", "seed": "7", "datset": "recent"}
    found = load_config(tmp_path, overrides, is_guest=True)
    assert (found["warming_c"], found["seed"], found["dataset"]) == (2, 7, "paper")
    assert "genome" not in found
    near, other = passed_over(tmp_path, overrides)
    assert near.is_warning and "'datset'" in near and "'dataset'" in near
    assert not other.is_warning and other.count("genome") == 1


@pytest.mark.parametrize(
    ("file", "text"),
    [
        ("config.yaml", "temperature: {month: [3]}"),
        ("config.yaml", "unit: {ssb: kt"),
        ("stocks.csv", STOCKS.replace("stock,", "stok,", 1)),
    ],
    ids=["key", "yaml", "column"],
)
def test_a_guest_still_refuses_a_mistake_in_its_own_file(tmp_path, file, text):
    (tmp_path / file).write_text(text)
    with pytest.raises(GadidError, match=file):
        load_config(tmp_path, is_guest=True)

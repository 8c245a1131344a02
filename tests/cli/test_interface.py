"""The commands keep their released flags and columns, start fast, and end with a sentence."""

import ast
import inspect
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import CASES, ROOT, command, known_panel, printed_table, skip_outside_ci

import gadid
from gadid.api import advise, fit, forecast
from gadid.models.curves import FORMS

ONE = CASES / "runs" / "one.csv"
AT_AGE = ROOT / "docs" / "examples" / "stock_at_age.csv"
PROGRAM = Path(sys.executable).parent / "gadid"


@pytest.fixture(scope="module")
def interface(shared):
    return json.loads((shared / "released" / "2900082" / "interface.json").read_text())


def test_every_released_flag_is_in_the_help_and_no_switch_shows_a_type(interface):
    for name, flags in interface["flags"].items():
        text = command(name, "--help").stdout
        assert set(flags) <= set(text.replace(".", " ").split()), name
        assert "<bool>" not in text
    assert "<bool>" not in command("--help").stdout
    assert all(curve in command("fit", "--help").stdout for curve in FORMS)


def test_every_released_column_is_printed(interface, monkeypatch, tmp_path):
    known_panel(3, 25).to_csv(tmp_path / "three.csv", index=False)
    files, results = {"fit": tmp_path / "three.csv", "advise": AT_AGE}, {}

    def once(module, name):
        """Each table of a command is printed from the same result."""
        work = getattr(module, name)

        def remembered(*arguments):
            return results.get(name) or results.setdefault(name, work(*arguments))

        monkeypatch.setattr(module, name, remembered)

    once(fit, "analyse")
    once(forecast, "forecast_from")
    once(advise, "advice_from")
    for line, columns in interface["tables"].items():
        name, *flags = line.split()
        table, _ = printed_table(name, files.get(name, ONE), *flags)
        assert set(columns) <= set(table), line


def test_every_released_python_name_is_there(interface):
    for path, names in interface["python"].items():
        found = getattr(gadid.api if ".api." in path else gadid, path.rpartition(".")[2])
        offered = dir(found) if inspect.isclass(found) else inspect.signature(found).parameters
        assert set(names) <= set(offered), path


def test_the_released_arguments_keep_their_defaults():
    shown = ["git", "show", "2900082:src/gadid/everyday.py"]
    source = subprocess.run(shown, cwd=ROOT, capture_output=True).stdout
    if not source:
        skip_outside_ci("needs commit 2900082 in the git history")
    released = {"seed": 2010, "ssb_error": 0.2, "biology_years": 10, "draws": 1000}
    released |= {"f_error": 0.212, "f_phi": 0.423}
    calls = [node for node in ast.parse(source).body if getattr(node, "name", "") in gadid.__all__]
    assert len(calls) == 4
    for call in calls:
        now = inspect.signature(getattr(gadid, call.name)).parameters
        for argument, default in zip(call.args.kwonlyargs, call.args.kw_defaults, strict=True):
            old = default.value if isinstance(default, ast.Constant) else released[argument.arg]
            assert now[argument.arg].default == old, (call.name, argument.arg)


def python(program, *arguments, **options):
    return subprocess.run(
        [sys.executable, "-c", program, *arguments], capture_output=True, text=True, **options
    )


def test_the_help_and_the_config_load_no_heavy_library(tmp_path):
    program = (
        "import sys, gadid.api, gadid.cli, gadid.runner.config as c; c.load_config()\n"
        "try: gadid.cli.main()\n"
        "finally: print({'pandas', 'scipy', 'xarray'} & set(sys.modules), file=sys.stderr)"
    )
    assert python(program, "advise", "--help", cwd=tmp_path).stderr == "set()\n"


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
@pytest.mark.parametrize("arguments", [["check", ONE], ["--version"]], ids=["table", "line"])
def test_output_to_a_full_disk_ends_with_a_sentence(tmp_path, arguments):
    buffered = os.environ | {"PYTHONUNBUFFERED": ""}
    with Path("/dev/full").open("w") as full:
        done = subprocess.run(
            [PROGRAM, *arguments], cwd=tmp_path, env=buffered, stdout=full, stderr=subprocess.PIPE
        )
    assert done.returncode == 1
    assert done.stderr.endswith(b"Make room on the disk, and run this again.\n")
    assert b"Traceback" not in done.stderr


@pytest.mark.parametrize(
    ("module", "how"),
    [("typer", "press()"), ("pandas", "press()"), ("numpy", "disguise()"), ("typer", "Doomed()")],
)
def test_ctrl_c_during_an_import_ends_with_a_sentence(tmp_path, module, how):
    program = f"""
import signal, sys, gadid.cli
signal.signal(signal.SIGINT, signal.default_int_handler)
def press(*_): signal.raise_signal(signal.SIGINT)
def disguise():
    try: press()
    except KeyboardInterrupt: raise ImportError from None
class Doomed: __del__ = press
sys.addaudithook(lambda event, details: event == "import" and details[0] == "{module}" and {how})
gadid.cli.main()
"""
    done = python(program, "check", ONE, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (130, "")
    assert done.stderr == "\ngadid was interrupted, and did not finish.\n"


def test_check_folds_its_routine_lines_and_python_keeps_them():
    _, told = printed_table("check", ONE)
    assert told.count("Columns read:") == 1 and "is read as" not in told
    assert "Column 'stock' is read as stock." in gadid.read(ONE).attrs["readings"]


def test_the_snakefile_is_offered_as_text():
    assert str(ROOT / "Snakefile") == gadid.SNAKEFILE

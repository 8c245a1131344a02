"""What was written against a release, or stored by one, still works.

workflow/test_built.py checks that their result files and columns are still built.
"""

import ast
import inspect
import io
import shutil
import subprocess
import sys
import tarfile
from importlib import import_module

import pandas as pd
import pytest
from helpers import ROOT, gadid, rules_of, skip_outside_ci

# Each release's commit, and the folder of ../shared/released that holds what it wrote.
RELEASES = {"36e27e1": ".", "2900082": "2900082"}


@pytest.fixture(scope="module", params=RELEASES)
def commit(request):
    return request.param


@pytest.fixture
def written(shared, commit):
    return shared / "released" / RELEASES[commit]


@pytest.fixture(scope="module")
def release(commit, tmp_path_factory):
    """The release's files, from the project's history."""
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True)
    if archive.returncode:
        skip_outside_ci(f"needs commit {commit} in the git history")
    folder = tmp_path_factory.mktemp("release")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    return folder


def public(nodes):
    definitions = [node for node in nodes if isinstance(node, ast.FunctionDef | ast.ClassDef)]
    return [node for node in definitions if node.name == "__init__" or node.name[0] != "_"]


def assert_takes(now, names, required, keyword_only=()):
    """The old arguments bind by position and by name, and no other is needed."""
    signature = inspect.signature(now)
    assert list(signature.parameters)[: len(names)] == names, now
    signature.bind(*names, **dict.fromkeys(keyword_only))
    signature.bind(**dict.fromkeys([*names[:required], *keyword_only]))


def assert_same_call(old, now):
    names = [argument.arg for argument in old.args.args]
    names = names[1:] if inspect.ismethod(now) else names
    keyword_only = [argument.arg for argument in old.args.kwonlyargs]
    assert_takes(now, names, len(names) - len(old.args.defaults), keyword_only)
    kinds = {parameter.kind for parameter in inspect.signature(now).parameters.values()}
    assert not old.args.vararg or inspect.Parameter.VAR_POSITIONAL in kinds, now
    assert not old.args.kwarg or inspect.Parameter.VAR_KEYWORD in kinds, now


def test_every_public_function_and_class_imports_and_takes_its_old_arguments(release):
    checked = 0
    for file in (release / "src").rglob("*.py"):
        parts = file.relative_to(release / "src").with_suffix("").parts
        module = import_module(".".join(parts).removesuffix(".__init__"))
        for old in public(ast.parse(file.read_text()).body):
            now, checked = getattr(module, old.name), checked + 1
            if isinstance(old, ast.FunctionDef):
                assert_same_call(old, now)
                continue
            fields = [node for node in old.body if isinstance(node, ast.AnnAssign)]
            if fields and (old.decorator_list or old.bases):  # A dataclass or a named tuple.
                required = sum(field.value is None for field in fields)
                assert_takes(now, [field.target.id for field in fields], required)
            for method in public(old.body):
                is_property = any("property" in ast.unparse(d) for d in method.decorator_list)
                assert callable(getattr(now, method.name)) != is_property
                if not is_property:
                    assert_same_call(method, getattr(now, method.name))
    assert checked > 300


def test_an_old_path_gives_the_same_object_in_a_new_process():
    program = (
        "from gadid.recruitment.model import Model as old; import gadid\n"
        "from gadid.models.description import Model; from gadid.core.errors import GadidError\n"
        "assert old is Model and gadid.errors.GadidError is GadidError"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
    with pytest.raises(ModuleNotFoundError):
        import_module("gadid.recruitment.never_was")


def test_the_released_config_plans_a_run(release, tmp_path):
    shutil.copytree(release / "config", tmp_path / "config")
    plan = gadid(tmp_path, "run", "-n", "--dataset", "recent")
    assert "Fitting models" in plan


def test_every_released_target_is_still_a_rule(release, tmp_path):
    arguments = ["-s", release / "Snakefile", "--list-target-rules"]
    listed = gadid(tmp_path, *arguments, program="snakemake", PYTHONPATH=str(release / "src"))
    assert {"all", "verify", "draw_cod_warming"} <= set(listed.split())
    assert set(listed.split()) <= set(rules_of(tmp_path))


@pytest.mark.built
def test_a_baseline_that_the_release_saved_passes_verify(release, shared, tmp_path):
    """With no temperature, whose peak 0.1.0 would place at the edge of the data."""
    stocks = pd.read_csv(shared / "released" / "stocks.csv").drop(columns="temperature")
    stocks.to_csv(tmp_path / "own.csv", index=False)
    saved, old = "results/own/key_estimates.csv", ["-c", "from gadid.cli import main; main()"]
    released = {"program": "python", "PYTHONPATH": str(release / "src")}
    gadid(tmp_path, *old, "run", saved, "--data", "own.csv", **released)
    (tmp_path / "baseline").mkdir()
    watched = len(pd.read_csv(shutil.copy(tmp_path / saved, tmp_path / "baseline/own.csv")))
    assert watched >= 50
    assert f"All {watched} key estimates match" in gadid(
        tmp_path, "run", "verify", "--data", "own.csv"
    )


def test_a_released_fit_gives_the_same_advice(written, tmp_path):
    printed = gadid(tmp_path, "predict", written / "fit.nc")
    expected = pd.read_csv(written / "reference_points.csv")
    found = pd.read_csv(io.StringIO(printed))
    pd.testing.assert_frame_equal(found.iloc[:, : expected.shape[1]], expected, rtol=1e-8)

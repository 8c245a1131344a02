"""The rules that keep the packages in layers, reruns right, and the library free of Snakemake."""

import ast
from graphlib import TopologicalSorter
from importlib import import_module

from helpers import ROOT

from gadid.compat.moved import MOVED
from gadid.core.layout import PACKAGE
from gadid.runner.fingerprint import dependencies, module_file

# A package imports only from itself and from the rows below its own.
LAYERS = [
    ["cli"],
    ["__init__"],
    ["compat"],
    ["api"],
    ["runner"],
    ["report"],
    ["studies"],
    ["figures"],
    ["advice", "forecast"],
    ["fitting"],
    ["panel"],
    ["ocean", "models"],
    ["sources"],
    ["intake"],
    ["settings"],
    ["core"],
]
DEPTH = {package: depth for depth, row in enumerate(LAYERS) for package in row}
# It offers the commands themselves under their released signatures.
RELEASED_COMMANDS = PACKAGE / "compat" / "command_functions.py"
MODULES = sorted(PACKAGE.rglob("*.py"))
SCRIPTS = sorted((ROOT / "scripts").glob("*.py"))


def imported(file):
    for node in ast.walk(ast.parse(file.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{file} has a relative import, which is not tracked"
            yield from [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]


def own_imports(file):
    files = {module_file(name) for name in imported(file) if name.startswith("gadid.")}
    return {found for found in files if found.is_file()}


def package_of(file):
    return file.relative_to(PACKAGE).parts[0].removesuffix(".py")


def test_every_package_has_a_layer_and_imports_only_from_below():
    assert {package_of(file) for file in MODULES} == set(DEPTH)
    upward = [
        (file, other)
        for file in MODULES
        for other in own_imports(file)
        if package_of(other) != package_of(file)
        and DEPTH[package_of(other)] <= DEPTH[package_of(file)]
        and file != RELEASED_COMMANDS
    ]
    assert not upward


def test_nothing_here_uses_a_released_path():
    """Through one, an import would escape both the layers and the fingerprints."""
    for file in [*MODULES, *SCRIPTS]:
        gone = {name for name in MOVED if not module_file(f"gadid.{name}").is_file()}
        assert not {f"gadid.{name}" for name in gone} & set(imported(file)), file
        for node in ast.walk(ast.parse(file.read_text())):
            if isinstance(node, ast.ImportFrom) and node.module.removeprefix("gadid.") in MOVED:
                assert {alias.name for alias in node.names} <= set(vars(import_module(node.module)))


def test_the_test_folders_mirror_the_packages():
    tests = ROOT / "tests"
    folders = {file.parent.relative_to(tests) for file in tests.rglob("test_*.py")}
    assert {str(folder) for folder in folders if not (PACKAGE / folder).is_dir()} == {"workflow"}


def test_fingerprints_follow_every_import():
    for file in [*MODULES, *SCRIPTS]:
        assert own_imports(file) <= dependencies(file)


def test_imports_form_no_cycle_and_never_reach_snakemake():
    order = TopologicalSorter({file: own_imports(file) for file in MODULES}).static_order()
    assert len(list(order)) == len(MODULES)
    assert not [name for file in MODULES for name in imported(file) if name.startswith("snakemake")]


def test_figures_and_the_report_reach_no_fitter():
    fitters = {
        module_file(f"gadid.models.{name}")
        for name in ("bayes.sampling", "mixed.fitting", "single.least_squares")
    }
    assert all(fitter.is_file() for fitter in fitters)
    for file in MODULES:
        if (
            package_of(file) == "report"
            or "figures" in file.relative_to(PACKAGE).with_suffix("").parts
        ):
            assert not fitters & dependencies(file), file

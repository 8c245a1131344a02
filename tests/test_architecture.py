"""The rules that keep reruns right and the library independent of the workflow."""

import ast
from graphlib import TopologicalSorter

from helpers import ROOT

from gadid.runner.fingerprint import dependencies, module_file

MODULES = sorted((ROOT / "src").rglob("*.py"))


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


def test_fingerprints_follow_every_import():
    for file in [*MODULES, *(ROOT / "scripts").glob("*.py")]:
        assert own_imports(file) <= dependencies(file)


def test_imports_run_one_way_and_never_to_snakemake():
    order = TopologicalSorter({file: own_imports(file) for file in MODULES}).static_order()
    assert len(list(order)) == len(MODULES)
    assert not [name for file in MODULES for name in imported(file) if name.startswith("snakemake")]


def test_no_fit_depends_on_a_figure_and_no_figure_on_a_sampler():
    for file in MODULES:
        reached = dependencies(file)
        samples = module_file("gadid.models.bayes.sampling") in reached
        assert not (samples and any(other.parent.name == "figures" for other in reached)), file

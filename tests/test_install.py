"""gadid as users install it: from a wheel or a git address, and run outside the checkout.

The dependencies are lent by this environment, so that no test needs the network. `make lowest`
tests their bounds.
"""

import ast
import io
import re
import site
import subprocess
import sys
import tomllib
import venv
from importlib.metadata import packages_distributions

import pandas as pd
import pytest
from helpers import ROOT, gadid, known_panel, skip_outside_ci

OFFLINE = ["--quiet", "--no-deps", "--no-build-isolation", "--no-index"]


def test_every_library_that_gadid_imports_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    declared = {re.match(r"[\w-]+", line)[0].lower() for line in project["dependencies"]}
    imported = set()
    for file in [*ROOT.glob("src/**/*.py"), *ROOT.glob("scripts/*.py")]:
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                imported.add(getattr(node, "module", node.names[0].name).partition(".")[0])
    owners = packages_distributions()
    libraries = imported - sys.stdlib_module_names - {"gadid"}
    assert {owners[name][0].lower() for name in libraries} <= declared


def installed(folder, source):
    """The command of a new environment that holds gadid alone."""
    venv.create(folder, symlinks=True)
    (packages,) = folder.glob("lib/python*/site-packages")
    # A folder that is named like this adds its packages, but not its link to the checkout.
    (packages / "lent.pth").write_text("\n".join(site.getsitepackages()))
    python = folder / "bin" / "python"
    subprocess.run(
        [python, "-m", "pip", "install", "--ignore-installed", *OFFLINE, source], check=True
    )
    found = [python, "-c", "import gadid; print(gadid.__file__)"]
    assert subprocess.check_output(found, cwd=folder, text=True).startswith(str(packages))
    return folder / "bin" / "gadid"


@pytest.mark.built
@pytest.mark.parametrize("kind", ["wheel", "git"])
def test_the_commands_and_the_workflow_run_from_an_installed_copy(kind, tmp_path):
    if kind == "wheel":
        build = [sys.executable, "-m", "pip", "wheel", *OFFLINE, "--wheel-dir", tmp_path, ROOT]
        subprocess.run(build, check=True)
        (source,) = tmp_path.glob("gadid-*.whl")
    else:
        if not (ROOT / ".git").exists():
            skip_outside_ci("needs the git history")
        source = f"git+{ROOT.as_uri()}"
    program, folder = installed(tmp_path / "my environment", source), tmp_path / "my stocks"
    gadid(tmp_path, "init", folder, "--examples", program=program)

    def table(*arguments):
        printed = gadid(folder, *arguments, program=program)
        return pd.read_csv(io.StringIO(printed[printed.index("stock,") :]), on_bad_lines="skip")

    assert table("fit", "examples/cod.csv").weight.sum() == pytest.approx(1)
    assert table("forecast", "examples/cod.csv").year_class.tolist() == [2024, 2025, 2026]
    points = table("advise", "examples/stock_at_age.csv", "--fbar", "3-5", "--effect", "none")
    assert points.f_msy[0] == pytest.approx(0.37, abs=0.02)
    known_panel(3, 25).to_csv(folder / "three.csv", index=False)
    # As on Windows: no job is forked, and the locale's encoding is not UTF-8.
    unforked = ["results/three/cod/tables/parameters.csv", "--executor", "local"]
    ascii_only = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    gadid(folder, "run", *unforked, "--data", "three.csv", program=program, **ascii_only)
    assert "°C" in gadid(folder, "run", "--data", "three.csv", program=program)
    assert 'type="range"' in (folder / "results/three/report.html").read_text("utf-8")
    assert "Planned steps" in gadid(folder, "run", "-n", "--dataset", "paper", program=program)

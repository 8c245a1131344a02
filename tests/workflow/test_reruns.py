"""Each promise about reruns, on the real DAG of a copy of the checkout.

Only the sampler is swapped in the copy, for one that returns the true values at once.
"""

import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pandas as pd
import pytest
from helpers import ROOT, gadid, known_stocks

from gadid.panel.simulate import simulate_panel

INSTANT = """
import time
from pathlib import Path

from helpers import exact_fit, known_stocks

import gadid.models.curves


def fit_bayesian(panel, model, *_):
    if Path("stall").exists():
        Path("stall").unlink()
        time.sleep(60)
    return exact_fit(known_stocks(4, 12), panel, model, 0.01)
"""
FITS = [f"results/own/{species}/fits/BR3.HL.TAQ.RS.nc" for species in ("cod", "haddock")]
MIXED, TABLE, FIGURE = (
    f"results/own/cod/{name}"
    for name in ("tables/mixed_models.csv", "tables/alpha.csv", "figures/residuals.png")
)
TARGETS = [*FITS, MIXED, TABLE, FIGURE]
COMMAND = ["run", *TARGETS, "--data", "own.csv"]


class Copy:
    def __init__(self, folder):
        self.folder = folder
        for name in ("src", "workflow", "scripts", "config", "envs", "resources/published"):
            shutil.copytree(ROOT / name, folder / name)
        shutil.copy(ROOT / "Snakefile", folder)
        (folder / "src/gadid/models/bayes/hierarchy.py").write_text(INSTANT)
        cod = simulate_panel(known_stocks(4, 12), 0)
        self.panel = pd.concat([cod, cod.assign(species="haddock", stock="h" + cod.stock)])
        self.panel.to_csv(folder / "own.csv", index=False)
        self.variables = {"PYTHONPATH": f"{folder / 'src'}{os.pathsep}{ROOT / 'tests'}"}

    def remade(self, *more):
        def times():
            paths = {target: self.folder / target for target in TARGETS}
            return {key: path.exists() and path.stat().st_mtime_ns for key, path in paths.items()}

        before = times()
        gadid(self.folder, *COMMAND, *more, **self.variables)
        return [target for target, stamp in times().items() if stamp != before[target]]

    def edit(self, name, text="\n# edited\n"):
        with (self.folder / name).open("a") as file:
            file.write(text)


@pytest.fixture(scope="module")
def copy(tmp_path_factory):
    built = Copy(tmp_path_factory.mktemp("checkout"))
    assert built.remade() == TARGETS
    return built


def test_a_change_to_one_haddock_series_refits_no_cod_model(copy):
    copy.panel.iloc[-1, copy.panel.columns.get_loc("ssb_t")] *= 2
    copy.panel.to_csv(copy.folder / "own.csv", index=False)
    assert copy.remade() == [FITS[1]]


def test_a_refreshed_source_with_the_same_content_reruns_no_fit(copy):
    copy.edit("own.csv", "\n")
    assert copy.remade() == []


def test_a_change_to_a_figure_s_code_redraws_it_and_fits_nothing(copy):
    copy.edit("src/gadid/figures/style.py")
    assert copy.remade() == [FIGURE]


def test_a_change_to_a_module_reruns_the_rules_that_import_it(copy):
    copy.edit("src/gadid/models/mixed/likelihood.py")
    assert copy.remade() == [MIXED]


def test_a_changed_prior_refits_and_a_killed_run_is_finished_by_the_same_command(copy):
    models = copy.folder / "config/models.yaml"
    models.write_text(models.read_text().replace("  sigma: 1.0", "  sigma: 2.0"))
    stall = copy.folder / "stall"
    stall.touch()
    command = [Path(sys.executable).with_name("gadid"), *COMMAND, "--cores", "1"]
    options = {"cwd": copy.folder, "env": os.environ | copy.variables, "start_new_session": True}
    with subprocess.Popen(command, **options) as process:
        while stall.exists() and process.poll() is None:
            time.sleep(0.05)
        os.killpg(process.pid, signal.SIGKILL)
    assert copy.remade() == [*FITS, TABLE, FIGURE]

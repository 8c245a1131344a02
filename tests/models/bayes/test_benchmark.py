import subprocess
import sys

from helpers import ROOT, known_panel

from gadid.core.netcdf_files import load_tree


def test_the_timed_program_still_runs_the_job_s_script(tmp_path):
    """It stands in for Snakemake, so a change to what a job is given can break it."""
    known_panel(8, 30).to_csv(tmp_path / "panel.csv", index=False)
    command = [sys.executable, ROOT / "benchmarks/fit_once.py", "panel.csv", "fit.nc"]
    subprocess.run(command, cwd=tmp_path, check=True)
    assert load_tree(tmp_path / "fit.nc").attrs["note"] == ""

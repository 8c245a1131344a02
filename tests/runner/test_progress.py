"""The logger plugin, driven by Snakemake itself on a small workflow."""

import io
import sys

import pytest
from helpers import gadid

from gadid.runner.progress import Bar, DryRun, Stage, Step

WORKFLOW = """
from snakemake.logging import logger

logger.warning("Something that nobody foresaw")

rule all:
    input: "b"

rule fetch:
    output: "a"
    message: "Downloading: ram/[a].csv"
    shell: "touch {output}"

rule fit:
    input: "a"
    output: "b"
    message: "Fitting models: cod"
    shell: "touch {output}"

rule explained:
    output: update("c")
    log: "c.log"
    shell: "echo 'gadid: error: Give SSB.' > {log}; false"

rule unexplained:
    output: "d"
    log: "d.log"
    shell: "false"
"""
WARNED = "Something that nobody foresaw"


@pytest.fixture
def shown(tmp_path):
    (tmp_path / "Snakefile").write_text(WORKFLOW)

    def run(*arguments, fails=False):
        arguments = [*arguments, "--logger", "gadid", "-c1"]
        return gadid(tmp_path, *arguments, program="snakemake", fails=fails).splitlines()

    return run


def test_a_plan_a_line_for_each_stage_and_then_nothing_to_do(shown):
    plan = shown("-n")
    assert plan[:2] == [WARNED, "Planned steps: 2. Nothing has been run."]
    assert plan[-1] == "Why: not yet built (2)."
    assert shown() == [WARNED, "[0/3] Downloading", "[1/3] Fitting models"]
    assert shown()[1].startswith("Nothing to be done")


def test_snakemake_s_errors_show_unless_the_job_has_explained_itself(shown):
    assert shown("explained", fails=True) == [WARNED]
    assert "unexplained failed. See d.log." in shown("unexplained", fails=True)
    assert shown("fitt", fails=True)[1].startswith("'fitt' is misspelt")


def test_the_answer_to_a_request_that_builds_nothing_is_passed_on(shown):
    assert "Unlocked working directory." in shown("--unlock")


def test_a_terminal_gets_a_bar_that_says_what_is_running(monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setattr(sys, "stderr", Terminal())
    for name, value in {"TERM": "xterm", "COLUMNS": "120", "TTY_INTERACTIVE": "1"}.items():
        monkeypatch.setenv(name, value)
    bar = Bar()
    for job, what in enumerate(["ram/a.csv", "ram/[b].csv"]):
        bar.start(job, Step(Stage.DOWNLOAD, what))
    bar.finish(0)
    bar.count(1, 3)
    bar.start(2, Step(Stage.FIT, "cod, mixed models"))
    bar.end()
    last = sys.stderr.getvalue().rpartition("1/3")[2]
    assert "Downloading: ram/[b].csv · Fitting models: cod, mixed models" in last
    assert "a.csv" not in last


def test_a_plan_is_short_however_many_the_steps(capsys):
    plan, reason = DryRun(), f"Missing output files: {'a/long/path, ' * 3000}"
    for job in range(500):
        plan.start(job, Step(Stage.DRAW, f"cod, figure {job}", reason, is_checkpoint=job == 7))
    plan.end()
    lines = capsys.readouterr().out.splitlines()
    assert len(lines) == 4
    assert max(map(len, lines)) <= 100
    assert "not yet built (500)" in lines[2]

import io
import sys

from gadid.runner.progress import condense, show_plan, show_progress

RUN = """\
Building DAG of jobs...
Job stats:
job      count
-----  -------
fetch        2
total        3

[Sun Dec 20 06:00:00 2026]
Job 1: Downloading: ram/a.csv
Job 2: Downloading: ram/[b].csv
Finished jobid: 1 (Rule: fetch)
1 of 3 steps (33%) done
Something that nobody foresaw
Job 3: Fitting models: cod, mixed models
Error in rule fit_mixed:
    jobid: 3
    input: a, b
Exiting because a job execution failed. Look above for error messages
""".splitlines()


def test_elsewhere_each_stage_gets_a_line_and_the_unforeseen_passes():
    assert list(condense(RUN)) == [
        "[0/3] Downloading",
        "Something that nobody foresaw",
        "[1/3] Fitting models",
    ]


def test_a_terminal_gets_a_bar_that_says_what_is_running(monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setattr(sys, "stderr", Terminal())
    for name, value in {"TERM": "xterm", "COLUMNS": "120", "TTY_INTERACTIVE": "1"}.items():
        monkeypatch.setenv(name, value)
    show_progress(RUN)
    shown = sys.stderr.getvalue()
    assert "Downloading: ram/[b].csv · Fitting models: cod, mixed models" in shown
    assert "1/3" in shown
    assert "Something that nobody foresaw" in shown


def test_a_plan_is_short_however_many_the_steps(capsys):
    steps = [f"Job {k}: Drawing figures: cod, figure {k}" for k in range(500)]
    reason = f"Reason: Missing output files: {'a/long/path, ' * 3000}"
    show_plan([line for step in steps for line in (step, reason)] + ["The run involves checkpoint"])
    lines = capsys.readouterr().out.splitlines()
    assert len(lines) == 4
    assert max(map(len, lines)) <= 100
    assert "not yet built (500)" in lines[2]

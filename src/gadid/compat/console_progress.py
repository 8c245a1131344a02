"""Progress as the releases showed it, from the lines of Snakemake's console."""

import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from gadid.runner.progress import Bar, DryRun, Stage, reason_in_words

STARTED = re.compile(rf"Job (\d+): ({'|'.join(Stage)}): (.*)")
FINISHED = re.compile(r"Finished jobid: (\d+)")
COUNT = re.compile(r"(\d+) of (\d+) steps \(.*\) done")
TOTAL = re.compile(r"total +(\d+)$")
REASON = re.compile(r"Reason: ([^:;]*)")
NO_RULE = re.compile(r"No rule to produce (.*?)(?: \(if you use input functions.*)?$")
# Each of these heads a block of indented lines.
BLOCK = re.compile(r"(local)?(rule|checkpoint) \w+:|Error in rule|Reasons:|Rules with prov")
ROUTINE = re.compile(
    r"\[\w{3} \w{3} [ \d:]+\]|Select jobs to|Execute \d+ jobs|Updating checkpoint|DAG of jobs will"
    r"|Assuming unrestricted|Using shell|Provided cores|Rules claiming|Building DAG|Complete log"
    r"|Conda environments|Activating conda|Job stats|job +count|-+  -+$|\w+ +\d+$"
    r"|Elapsed time|RuleException|CalledProcessError|Command 'set -euo|Shutting down"
    r"|Exiting because a job|WorkflowError:$|MissingRuleException|At least one job did not"
    r"|This was a dry-run"
    r"|Shell command: None|Some jobs were triggered|If you prefer that|If you are sure"
    r"|  File ..*\.smk|Cannot restore .*no backup|$"
)


@dataclass
class RunState:
    """What Snakemake has said of a run so far. `total` can grow as checkpoints pass."""

    done: int = 0
    total: int = 0
    started: dict[Stage, list[str]] = field(default_factory=dict)
    running: dict[str, str] = field(default_factory=dict)
    reasons: Counter[str] = field(default_factory=Counter)
    has_checkpoints: bool = False
    within_block: bool = False

    def read(self, line: str) -> str | None:
        """Take in a line, and give it back unless it is known to be routine."""
        line = line.rstrip()
        if self.within_block and line.startswith("    "):
            return None
        self.within_block = bool(BLOCK.match(line))
        if job := STARTED.match(line):
            number, stage, what = job.groups()
            self.started.setdefault(Stage(stage), []).append(what)
            self.running[number] = f"{stage}: {what}"
        elif job := FINISHED.match(line):
            self.running.pop(job[1], None)
        elif count := COUNT.match(line):
            self.done, self.total = map(int, count.groups())
        elif total := TOTAL.match(line):
            self.total = int(total[1])
        elif reason := REASON.match(line):
            self.reasons[reason_in_words(reason[1])] += 1
        elif line.startswith("The run involves checkpoint"):
            self.has_checkpoints = True
        elif target := NO_RULE.match(line):
            return (
                f"'{target[1]}' is misspelt, or is a target that these data cannot support. "
                "`gadid run --list-target-rules` lists those that they can, given the same flags."
            )
        elif not (self.within_block or ROUTINE.match(line)):
            return line
        return None


def show_progress(lines: Iterable[str]) -> None:
    if sys.stderr.isatty():
        _show_bar(lines)
    else:
        for line in condense(lines):
            print(line, file=sys.stderr, flush=True)


def condense(lines: Iterable[str]) -> Iterator[str]:
    """A line as each stage begins. Any line that is not known to be routine passes unchanged."""
    state = RunState()
    for line in lines:
        stages = len(state.started)
        if (unknown := state.read(line)) is not None:
            yield unknown
        elif len(state.started) > stages:
            yield f"[{state.done}/{state.total}] {list(state.started)[-1]}"


def show_plan(lines: Iterable[str]) -> None:
    """A line for each stage of a dry run, and the reasons for its steps."""
    state = RunState()
    for line in lines:
        if (unknown := state.read(line)) is not None:
            print(unknown)
    DryRun(
        started=state.started, reasons=state.reasons, has_checkpoints=state.has_checkpoints
    ).end()


def _show_bar(lines: Iterable[str]) -> None:
    state, bar = RunState(), Bar()
    try:
        for line in lines:
            if (unknown := state.read(line)) is not None:
                bar.say(unknown)
            if state.running:
                bar.show(state.done, state.total, state.running.values())
    finally:
        bar.end()

"""How a run shows what it does: as a bar, as a line for each stage, or as a short plan.

Snakemake's logger plugin `gadid` tells a display of each event. The full log is in .snakemake/log.
"""

import sys
import textwrap
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from threading import Event
from typing import NamedTuple

# Snakemake's reasons to run a job, by their first words.
REASONS = {
    "Missing output": "not yet built",
    "Updated input": "input is newer",
    "Input files updated": "input will be remade",
    "Set of input": "inputs have changed",
    "Params have changed": "code or settings have changed",
    "Code has changed": "code or settings have changed",
}
PLAN_WIDTH = 100
# Set once the run has been told to stop. The jobs that then end have not failed.
STOPPING = Event()


class Stage(StrEnum):
    """Each rule's message is a stage, a colon, and what the job makes."""

    DOWNLOAD = "Downloading"
    TIDY = "Preparing data"
    FIT = "Fitting models"
    TABULATE = "Making tables"
    DRAW = "Drawing figures"
    REPORT = "Reporting"


class Step(NamedTuple):
    """One job. Its `reason` is in Snakemake's words."""

    stage: Stage
    what: str
    reason: str = ""
    is_checkpoint: bool = False


@dataclass
class Display:
    """What is known of a run so far. `total` can grow as checkpoints pass."""

    done: int = 0
    total: int = 0
    started: dict[Stage, list[str]] = field(default_factory=dict)
    running: dict[int, Step] = field(default_factory=dict)

    def start(self, job: int, step: Step) -> None:
        self.started.setdefault(step.stage, []).append(step.what)
        self.running[job] = step

    def finish(self, job: int) -> None:
        self.running.pop(job, None)

    def count(self, done: int, total: int) -> None:
        self.done, self.total = done, total

    def say(self, text: str) -> None:
        print(text, file=sys.stderr, flush=True)

    def end(self) -> None:
        """The run is over."""


class Lines(Display):
    """A line as each stage begins, for a log or a pipe."""

    def start(self, job: int, step: Step) -> None:
        if step.stage not in self.started:
            self.say(f"[{self.done}/{self.total}] {step.stage}")
        super().start(job, step)


class Bar(Display):
    """A bar that says what is running, for a terminal."""

    def __init__(self) -> None:
        from rich import progress
        from rich.console import Console
        from rich.table import Column

        super().__init__()
        self._bar = progress.Progress(
            progress.BarColumn(20),
            progress.MofNCompleteColumn(),
            progress.TimeElapsedColumn(),
            progress.TextColumn(
                "{task.description}", markup=False, table_column=Column(no_wrap=True, ratio=1)
            ),
            console=Console(stderr=True),
            transient=True,
            expand=True,
            refresh_per_second=4,
        )
        self._task = self._bar.add_task("Finding what needs to be built", total=None)
        self._bar.start()

    def start(self, job: int, step: Step) -> None:
        super().start(job, step)
        self.count(self.done, self.total)

    def count(self, done: int, total: int) -> None:
        super().count(done, total)
        if self.running:
            self.show(done, total, (f"{own.stage}: {own.what}" for own in self.running.values()))

    def show(self, done: int, total: int, doing: Iterable[str]) -> None:
        self._bar.update(self._task, completed=done, total=total, description=" · ".join(doing))

    def say(self, text: str) -> None:
        self._bar.console.out(text, highlight=False)

    def end(self) -> None:
        self._bar.stop()


@dataclass
class DryRun(Display):
    """A line for each stage, and the reasons for its steps."""

    reasons: Counter[str] = field(default_factory=Counter)
    has_checkpoints: bool = False

    def start(self, job: int, step: Step) -> None:
        super().start(job, step)
        self.reasons[reason_in_words(step.reason)] += 1
        self.has_checkpoints |= step.is_checkpoint

    def say(self, text: str) -> None:
        print(text, flush=True)

    def end(self) -> None:
        if not self.started:
            return
        self.say(f"Planned steps: {sum(map(len, self.started.values()))}. Nothing has been run.")
        for stage in Stage:
            if steps := self.started.get(stage):
                head = f"  {stage:<15} {len(steps):>4}  "
                room = PLAN_WIDTH - len(head)
                self.say(head + textwrap.shorten("; ".join(steps), room, placeholder=" …"))
        self.say(f"Why: {', '.join(f'{why} ({n})' for why, n in self.reasons.most_common())}.")
        if self.has_checkpoints:
            self.say(
                "Once the data are prepared, fits may be added to this plan or dropped from it."
            )


def display_for(is_dry_run: bool) -> Display:
    if is_dry_run:
        return DryRun()
    return Bar() if sys.stderr.isatty() else Lines()


def reason_in_words(reason: str) -> str:
    known = (words for opening, words in REASONS.items() if reason.startswith(opening))
    return next(known, reason.partition(";")[0].partition(":")[0].lower())

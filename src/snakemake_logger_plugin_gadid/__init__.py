"""`snakemake --logger gadid`: Snakemake's events, shown by `gadid.runner.progress`.

Snakemake finds a plugin by its package's name, which is why this stands beside `gadid`.
"""

import logging
from pathlib import Path
from typing import Any

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent

NO_SUCH_TARGET = (
    "'{}' is misspelt, or is a target that these data cannot support. "
    "`gadid run --list-target-rules` lists those that they can, given the same flags."
)


class LogHandler(LogHandlerBase):
    """Errors are held until the end. If a job has said why it failed, Snakemake's add nothing."""

    writes_to_stream = True
    writes_to_file = False
    has_filter = True
    has_formatter = True
    needs_rulegraph = False

    def __post_init__(self) -> None:
        # Not at the top: Snakemake imports every installed plugin, for any workflow.
        from gadid.runner.progress import display_for

        self.display = display_for(self.common_settings.dryrun)
        self.errors: list[str] = []
        self.remarks: list[str] = []
        self.is_build = self.is_explained = False

    def emit(self, record: Any) -> None:
        match getattr(record, "event", None):
            case LogEvent.WORKFLOW_STARTED:
                self.is_build = True
            case LogEvent.RUN_INFO:
                self.display.count(0, record.stats["total"])
            case LogEvent.PROGRESS:
                self.display.count(record.done, record.total)
            case LogEvent.JOB_INFO:
                self._start(record)
            case LogEvent.JOB_FINISHED:
                self.display.finish(record.job_id)
            case LogEvent.JOB_ERROR:
                self._fail(record)
            case LogEvent.ERROR:
                self.errors.append(_in_plain_words(record.exception, record.getMessage()))
            case None:
                self._hear(record)

    def close(self) -> None:
        from gadid.runner.progress import STOPPING

        self.display.end()
        if not (self.is_explained or STOPPING.is_set()):
            # Remarks are the answer to a request such as --unlock or --report.
            for text in self.errors or ([] if self.is_build else self.remarks):
                self.display.say(text)
        # Python's logging closes every handler once more as it exits.
        self.is_explained = True
        self.display.started.clear()
        super().close()

    def _start(self, record: Any) -> None:
        from gadid.runner.progress import Stage, Step

        stage, _, what = (record.rule_msg or "").partition(": ")
        if stage in list(Stage):  # A target has no message, and does no work.
            step = Step(Stage(stage), what, record.reason, record.is_checkpoint)
            self.display.start(record.jobid, step)

    def _fail(self, record: Any) -> None:
        from gadid.runner.job import logged_error

        self.display.finish(record.jobid)
        if any(logged_error(Path(log)) for log in record.log):
            self.is_explained = True
        else:
            self.errors.append(f"{record.rule_name} failed. See {', '.join(record.log)}.")

    def _hear(self, record: logging.LogRecord) -> None:
        from snakemake.common import NOTHING_TO_BE_DONE_MSG

        text = record.getMessage()
        # A failed first download has no earlier copy to put back, and Snakemake warns of that.
        if record.levelno >= logging.ERROR or record.funcName == "restore_output":
            self.errors.append(text)
        elif record.levelno >= logging.WARNING or text == NOTHING_TO_BE_DONE_MSG:
            self.display.say(text)
        elif record.levelno >= logging.INFO:
            self.remarks.append(text)


def _in_plain_words(exception: str, text: str) -> str:
    """The text is a line that names the exception and its place, its message, and a traceback."""
    message = text.partition("\n")[2].partition('\n  File "')[0].strip()
    if exception == "MissingRuleException":
        return NO_SUCH_TARGET.format(message.removeprefix("No rule to produce ").split(" (if ")[0])
    return message if exception == "WorkflowError" and message else text

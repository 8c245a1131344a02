"""What the workflow needs and Snakemake has no setting for.

Only gadid's two plugins use Snakemake's internals. pyproject.toml caps its version, and
tests/runner/test_snakemake_internals.py fails if one of these changes.
"""

from typing import Any

from snakemake.io import IOFile
from snakemake.script import PythonScript, ScriptBase


def is_imported(workflow: Any) -> bool:
    """Whether the Snakefile that is being read is a module of another workflow."""
    return not workflow.modifier.is_main_snakefile()


def plans_the_run(workflow: Any) -> bool:
    """A job on a cluster reads the Snakefile again, while other jobs are writing."""
    return workflow.is_main_process


def make_checkpoint(name: str, rules: Any, checkpoints: Any) -> None:
    """Do what the keyword `checkpoint` does, which a rule written once cannot choose to use."""
    rule = getattr(rules, name).rule
    rule.is_checkpoint = True
    checkpoints.register(rule, fallback_name=name)


def lift_default_rate_limit(workflow: Any) -> None:
    """Snakemake's limiter sets a new timer at each wake-up, so its wake-ups multiply.

    No flag turns it off, and no run comes near its default of 100 jobs a second.
    """
    limiter = workflow.scheduler.job_rate_limiter
    if limiter and (limiter.max_jobs, limiter.timespan) == (100, 1):
        workflow.scheduler.job_rate_limiter = None


def quote_python_path() -> None:
    """Snakemake leaves Python's path unquoted, and a user's folder often has a space in it.

    Both bash and cmd.exe read double quotes.
    """

    def execute(script: Any, command: str, **options: Any) -> Any:
        quoted = command.replace("{py_exec}", '"{py_exec}"')
        return ScriptBase._execute_cmd(script, quoted, **options)

    PythonScript._execute_cmd = execute


class History:
    """What Snakemake knows of this run and of earlier ones, once the run has started."""

    def __init__(self, workflow: Any) -> None:
        self._workflow = workflow

    def planned_files(self) -> set[str]:
        """The outputs of every job that the targets lead to, whether it must run or not."""
        return {str(file) for job in self._workflow.dag.jobs for file in job.output}

    def files_to_write(self) -> list[str]:
        return [str(file) for job in self._workflow.dag.needrun_jobs() for file in job.output]

    def outputs_by_rule(self) -> dict[str, list[str]]:
        return {rule.name: list(map(str, rule.output)) for rule in self._workflow.rules}

    def was_built(self, file: str) -> bool:
        return bool(self._workflow.persistence.rule(IOFile(file)))

    def was_built_with(self, file: str, text: str) -> bool:
        """Whether the text was among the parameters of the job that wrote the file."""
        return repr(text) in "".join(self._workflow.persistence.params(IOFile(file)) or [])

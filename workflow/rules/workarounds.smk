# What Snakemake has no setting for. These use its internals, so pyproject.toml caps its version.

from snakemake.script import PythonScript, ScriptBase


def lift_default_rate_limit():
    """Snakemake's limiter sets a new timer at each wake-up, so its wake-ups multiply.

    No flag turns it off, and no run comes near its default of 100 jobs a second.
    """
    limiter = workflow.scheduler.job_rate_limiter
    if limiter and (limiter.max_jobs, limiter.timespan) == (100, 1):
        workflow.scheduler.job_rate_limiter = None


def run_with_python_quoted(script, command, **options):
    """Snakemake leaves Python's path unquoted, and a user's folder often has a space in it.

    Both bash and cmd.exe read double quotes.
    """
    return ScriptBase._execute_cmd(script, command.replace("{py_exec}", '"{py_exec}"'), **options)


PythonScript._execute_cmd = run_with_python_quoted

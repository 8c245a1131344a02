"""`snakemake --executor gadid`: the local executor, with scripts run by `gadid.runner.warm`.

Snakemake finds a plugin by its package's name, which is why this stands beside `gadid`.
"""

from concurrent.futures import Future
from pathlib import Path
from typing import Any

from snakemake.exceptions import SpawnedJobError
from snakemake.executors import local
from snakemake.iocontainers import Snakemake
from snakemake.logging import logger

from gadid.runner import warm

common_settings = local.common_settings


class Executor(local.Executor):
    """Any job that a warm fork cannot run faithfully goes to the local executor as it is."""

    def __post_init__(self) -> None:
        super().__post_init__()
        own_software = self.workflow.deployment_settings.deployment_method
        self.is_warm = warm.can_fork() and not own_software
        self.idle: list[warm.Worker] = []

    def run_single_job(self, job: Any) -> Future[None]:
        plain = job.threads == 1 and not (job.is_shadow or job.benchmark)
        if not (self.is_warm and plain and str(job.rule.script).endswith(".py")):
            return super().run_single_job(job)
        self.workflow.async_run(job.prepare())
        script = job.rule.basedir.join(job.format_wildcards(job.rule.script))
        rule = Snakemake(
            input_=job.input,
            output=job.output,
            params=job.params,
            wildcards=job.wildcards,
            threads=job.threads,
            resources=job.resources,
            log=job.log,
            config=self.workflow.config,
            rulename=job.rule.name,
            bench_iteration=None,
        )
        return self.pool.submit(self._run, Path(script.get_path_or_uri(secret_free=True)), rule)

    def shutdown(self) -> None:
        super().shutdown()
        while self.idle:
            self.idle.pop().close()

    def _run(self, script: Path, rule: Any) -> None:
        try:
            worker = self.idle.pop()
        except IndexError:
            worker = warm.Worker()
        code = worker.run(script, rule)
        if worker.process.poll() is None:
            self.idle.append(worker)
        if code < 0:
            logger.error(f"A job of {rule.rule} was killed by signal {-code}. Is memory short?")
        if code:
            raise SpawnedJobError

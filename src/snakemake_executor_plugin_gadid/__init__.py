"""`snakemake --executor gadid`: the local executor, with scripts run by gadid's warm server.

Snakemake finds a plugin by its package's name, which is why this stands beside `gadid`.
"""

import os
from concurrent.futures import Future
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from snakemake.exceptions import SpawnedJobError
from snakemake.executors import local
from snakemake.iocontainers import Snakemake
from snakemake.logging import logger

common_settings = local.common_settings


class Executor(local.Executor):
    """Any job that a fork cannot run faithfully goes to the local executor as it is."""

    def __post_init__(self) -> None:
        # Not at the top: Snakemake imports every installed plugin, for any workflow.
        from gadid.runner.warm_client import INHERITED, Client, can_fork, warm_server

        super().__post_init__()
        self.own_server, self.client = ExitStack(), None
        own_software = self.workflow.deployment_settings.deployment_method
        if len(self.dag) and can_fork() and not own_software:
            descriptor = os.environ.pop(INHERITED, None) or self.own_server.enter_context(
                warm_server(dict(os.environ))
            )
            self.client = Client(int(descriptor))

    def run_single_job(self, job: Any) -> Future[None]:
        is_plain = job.threads == 1 and not (job.is_shadow or job.benchmark)
        is_warm = self.client and self.client.is_open
        if not (is_warm and is_plain and str(job.rule.script).endswith(".py")):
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
            config=job.rule.module_globals["config"],
            rulename=job.rule.name,
            bench_iteration=None,
        )
        return self.pool.submit(self._run, Path(script.get_path_or_uri(secret_free=True)), rule)

    def shutdown(self) -> None:
        super().shutdown()
        self.own_server.close()

    def _run(self, script: Path, rule: Any) -> None:
        assert self.client
        try:
            code = self.client.run(script, rule)
        except ConnectionError:
            logger.error(f"The server that ran {rule.rule} was stopped. Run again to go on.")
            raise SpawnedJobError from None
        if code < 0:
            logger.error(f"{rule.rule} was stopped by signal {-code}, perhaps for want of memory.")
        if code:
            raise SpawnedJobError

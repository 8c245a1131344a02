import os
from pathlib import Path

from gadid.report.summary import verified
from gadid.report.verify import verify
from gadid.runner.job import running

with running(snakemake) as job:
    job.write(table=verify(job.read("estimates"), job.read("baseline_files"), job.params.remedy))
    # `gadid run` says it itself, also when this job need not run.
    if "GADID_CLI" not in os.environ:
        print(verified(Path(job.outputs.table).parent), file=job.console)

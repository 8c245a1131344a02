import json
from pathlib import Path

from gadid.report.provenance import provenance
from gadid.runner.job import running
from gadid.runner.stamps import hashes

with running(snakemake) as job:
    inputs = [*job.inputs.files, *job.params.own_table]
    as_read = hashes(job.params.planned | job.params.own_table)
    record = provenance(inputs, job.params.config, job.params.code, as_read)
    Path(job.outputs.record).write_text(json.dumps(record, indent=1), encoding="utf-8")

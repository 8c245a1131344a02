import json
from pathlib import Path

from gadid.report.provenance import provenance
from gadid.runner.job import running

with running(snakemake) as job:
    inputs = [*job.inputs.files, *job.params.own_table]
    record = provenance(inputs, job.params.config, job.params.code)
    Path(job.outputs.record).write_text(json.dumps(record, indent=1), encoding="utf-8")

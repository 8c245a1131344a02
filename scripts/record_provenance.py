import json
from pathlib import Path

from gadid.job import running
from gadid.report.provenance import provenance

with running(snakemake) as job:
    record = provenance([*job.inputs.files, *job.params.own_table], job.params.config)
    Path(job.outputs.record).write_text(json.dumps(record, indent=1), encoding="utf-8")

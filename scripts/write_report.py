from pathlib import Path

from gadid.report.page import render
from gadid.runner.job import running

with running(snakemake) as job:
    templates = Path(job.inputs.page).parent
    page = render(
        templates,
        job.params.contents,
        lambda file: job.load(Path(file)),
        job.notes,
        **job.params.context,
    )
    Path(job.outputs.report).write_text(page, encoding="utf-8")

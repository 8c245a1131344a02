from gadid.fitting.analysis import Analysis
from gadid.fitting.settings import FitSettings
from gadid.runner.job import running

with running(snakemake) as job:
    rows = job.read("rows")
    rows = rows[rows.species == snakemake.wildcards.species]
    analysis = Analysis(rows, FitSettings.of(job.params.settings))
    job.write(bands=analysis.bands, **{name: getattr(analysis, name) for name in job.params.tables})
    if job.outputs.get("warmed"):
        job.write(warmed=analysis.warmed_curves(job.params.warming_c))

from gadid.panel.user_stocks import pooled_rows
from gadid.runner.job import running

with running(snakemake) as job:
    panel = job.read("panel")
    own = panel[panel.species == snakemake.wildcards.species]
    if job.params.is_pooled:
        own = pooled_rows(own, job.params.with_temperature)
    if not job.params.with_temperature:
        own = own.assign(temperature_c=float("nan"))
    if own.spr0_kg.isna().any():
        job.note("Where no SPR is given, it is taken as 1 kg")
    job.write(panel=own.reset_index(drop=True))

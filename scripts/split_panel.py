from gadid.runner.job import running

with running(snakemake) as job:
    panel = job.read("panel")
    own = panel[panel.species == snakemake.wildcards.species].reset_index(drop=True)
    if own.spr0_kg.isna().any():
        job.note("Where no SPR is given, it is taken as 1 kg")
    job.write(panel=own)

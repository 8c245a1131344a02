from gadid.job import running

with running(snakemake) as job:
    panel = job.read("panel")
    job.write(panel=panel[panel.species == snakemake.wildcards.species].reset_index(drop=True))

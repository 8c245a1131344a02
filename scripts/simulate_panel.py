from gadid.panel.simulate import example_truth, simulate_panel
from gadid.runner.job import running

with running(snakemake) as job:
    truth = example_truth(job.read("stocks"), job.read("published"), job.params.seed)
    job.write(panel=simulate_panel(truth, job.params.seed), truth=truth)

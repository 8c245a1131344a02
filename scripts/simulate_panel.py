from gadid.job import running
from gadid.recruitment.simulate import example_truth, simulate_panel

with running(snakemake) as job:
    truth = example_truth(job.read("stocks"), job.read("published"), job.params.seed)
    job.write(panel=simulate_panel(truth, job.params.seed), truth=truth)

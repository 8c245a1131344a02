from gadid.runner.job import running

with running(snakemake) as job:
    from gadid.figures.style import save

    figure = job.call(job.params.function)
    save(figure, [job.outputs.png, job.outputs.pdf], job.notes)

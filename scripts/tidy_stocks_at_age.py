from gadid.panel.notices import notice_table
from gadid.panel.ocean_columns import with_yearly_temperature
from gadid.runner.job import running
from gadid.sources.stocks_at_age import read_built_in

with running(snakemake) as job:
    assessments = job.params.assessments
    files = job.read("flr_file"), job.read("folder_files")
    rows, official, notices = read_built_in(assessments, *files)
    seas = {stock: about.get("temperature_of", stock) for stock, about in assessments.items()}
    ocean = map(job.read, ["temperature", "measured", "habitat", "subsurface"])
    rows = with_yearly_temperature(rows, seas, *ocean)
    job.write(stocks=rows, official=official, notices=notice_table(notices))

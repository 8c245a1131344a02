from pathlib import Path

from gadid.panel.notices import notice_table
from gadid.panel.ocean_columns import add_ocean
from gadid.panel.user_stocks import own_panel, read_own
from gadid.runner.job import running

with running(snakemake) as job:
    rows, notices = read_own(Path(job.params.table[0]), job.params.decimal)
    if job.inputs.get("habitat"):
        rows = add_ocean(rows, *map(job.read, ["temperature", "measured", "habitat"]), "computed")
    own = own_panel(rows, notices)
    job.write(panel=own.panel, dropped=own.dropped, notices=notice_table(own.notices))

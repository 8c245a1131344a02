from pathlib import Path

from gadid.fitting.selection import select_series
from gadid.fitting.settings import FitSettings
from gadid.intake.options import ReadOptions
from gadid.panel.notices import notice_table
from gadid.panel.ocean_columns import add_ocean
from gadid.panel.user_stocks import own_panel, read_own, units_note
from gadid.runner.job import running

with running(snakemake) as job:
    (file,) = job.params.stamps
    settings = job.params.settings
    rows, notices = read_own(Path(file), options=ReadOptions.of(settings))
    if job.inputs.get("habitat"):
        ocean = map(job.read, ["temperature", "measured", "habitat"])
        rows = add_ocean(rows, *ocean, "computed", job.read("subsurface"))
    own = own_panel(rows, notices)
    _, of_fits = select_series(rows, FitSettings.of(settings))
    job.write(all_years=rows, notices=notice_table([*own.notices, *of_fits]))
    job.note(units_note(own.panel))
    job.write(panel=own.panel, dropped=own.dropped)

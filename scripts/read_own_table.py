from gadid.fitting.selection import select_series
from gadid.fitting.settings import FitSettings
from gadid.panel.notices import notice_table
from gadid.panel.ocean_columns import add_ocean
from gadid.panel.run_table import table_of_run
from gadid.panel.stock_areas import with_assumptions
from gadid.panel.user_stocks import own_panel, units_note
from gadid.runner.job import running

with running(snakemake) as job:
    settings = job.params.settings
    table = table_of_run(settings | {"download": snakemake.config["download"]})
    rows, notices = table.rows, table.notices
    if job.inputs.get("habitat"):
        ocean = map(job.read, ["temperature", "measured", "habitat"])
        rows = add_ocean(rows, *ocean, "computed", job.read("subsurface"))
        notices = with_assumptions(notices, rows, table.mapped, settings["temperature"])
    own = own_panel(rows, notices)
    _, of_fits = select_series(rows, FitSettings.of(settings))
    job.write(all_years=rows, notices=notice_table([*own.notices, *of_fits]))
    job.note(units_note(own.panel))
    job.write(panel=own.panel, dropped=own.dropped)

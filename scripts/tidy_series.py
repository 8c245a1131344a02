from functools import partial
from pathlib import Path

from gadid.core.layout import DOWNLOADS
from gadid.panel.notices import notice_table
from gadid.panel.series import tidy_series
from gadid.runner.job import running
from gadid.sources.assessments import stock_series
from gadid.sources.live import failures
from gadid.sources.live_series import read_live
from gadid.sources.store import Store

with running(snakemake) as job:
    stocks, until_year = job.params.stocks, job.params.spr["until_year"]
    read = partial(stock_series, sources=snakemake.config["sources"], folder=DOWNLOADS)
    store = Store.open(Path(job.inputs.live[0])) if job.inputs.live else None
    live = read_live(store, stocks) if store else ({}, {})
    series = tidy_series(stocks, read, job.read("at_age"), until_year, *live)
    notices = [*(failures(store) if store else []), *series.notices]
    job.write(series=series.rows, spr=series.spr, notices=notice_table(notices))

"""The clients, against loopback servers that answer as the services are documented to."""

import hashlib
import io
import json
import re
import zipfile
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from helpers import ROOT, gadid, reply

from gadid.core.errors import GadidError
from gadid.panel.linking import best_shift, linked_spr
from gadid.sources.download import Retries
from gadid.sources.live import YEARS_BACK, ensure_store, read_live, update_store
from gadid.sources.services import fetch_stations
from gadid.sources.store import Store

QUICK = {"timeout_s": 5, "attempts": 5, "backoff_s": 0}
SERIES = pd.DataFrame({"year": range(2000, 2010), "ssb": 1.1e6, "recruits": np.arange(1.0, 11)})
FAULTS = [reply(status=429), reply(status=502), reply(b""), reply(b"[{", length=99)]


def stock(code, **where):
    return {
        "stock": code,
        "source": "x",
        "merged_into": None,
        "ices_key": None,
        "ram_id": None,
    } | where


def as_json(content):
    return reply(json.dumps(content).encode())


def publish(server, key, series, age=1, assessments=1, components=False, **fields):
    """ICES' replies for one stock, last assessed a year ago."""
    entries = [
        {
            "AssessmentKey": f"{key}{n}",
            "Purpose": "Advice",
            "AssessmentComponent": f"part {n}" if components else None,
        }
        for n in range(assessments)
    ]
    entries = [
        e | {"Status": " Published "} for e in [*entries, {"AssessmentKey": 9, "Purpose": "Bench"}]
    ]
    for back in range(YEARS_BACK):
        path = f"/StockList?year={date.today().year - back}&fishStock={key}"
        server.replies[path] = [as_json(entries if back == 1 else [])]
    common = {
        "StockSizeUnits": "tonnes",
        "UnitOfRecruitment": "thousands",
        "RecruitmentAge": str(age),
    }
    common |= {"StockSizeDescription": "SSB", "AssessmentYear": str(series.year.max())}
    rows = [
        common | {"YEAR": str(year), "StockSize": f"{ssb:e}", "Recruitment": f"{recruits}"} | fields
        for year, ssb, recruits in series.itertuples(index=False)
    ]
    for n in range(assessments):
        server.replies[f"/StockDownload?assessmentKey={key}{n}"] = [as_json(rows[n:])]


def ersst(usual_c=20.0, first="1975-01", last="2024-12"):
    time = pd.date_range(first, last, freq="MS")
    sst = xr.DataArray(usual_c + (time.year == 2015), {"time": time})
    grid = sst.expand_dims(lat=[60, 40], lon=[0, 300]).transpose("time", ...)
    return reply(bytes(grid.to_dataset(name="sst").to_netcdf(engine="scipy")))


def services(server, ram_series=SERIES, ram_id="CODX"):
    """RAM Legacy with an old and a new assessment, and ERSST with a warm 2015."""
    rows = [
        (assessment, ram_id, tsid, year, value)
        for assessment, series in [("old", ram_series[:-2] * [1, 7, 7]), ("new", ram_series)]
        for year, ssb, recruits in series.itertuples(index=False)
        for tsid, value in [("SSB-MT", ssb), ("R-E00", recruits * 1e3), ("F-1/T", 0.3)]
    ]
    book, archive = io.BytesIO(), io.BytesIO()
    with pd.ExcelWriter(book, engine="openpyxl") as writer:
        columns = ["assessid", "stockid", "tsid", "tsyear", "tsvalue"]
        for n in range(3):
            pd.DataFrame(rows[n::3], columns=columns).to_excel(
                writer, sheet_name=f"timeseries.{n + 1}"
            )
        ages = pd.DataFrame({"assessid": ["old", "new"], "bioid": "REC-AGE-yr", "biovalue": "1"})
        ages.to_excel(writer, sheet_name="bioparams")
    with zipfile.ZipFile(archive, "w") as files:
        files.writestr(
            "RAMLDB v4.66/Excel/RAMLDB v4.66 (assessment data only).xlsx", book.getvalue()
        )
    server.replies |= {"/ram": [reply(archive.getvalue())], "/ersst": [ersst()]}
    urls = {"sag": server.url, "ram": f"{server.url}/ram", "ersst": f"{server.url}/ersst"}
    return urls | {"ram_md5": hashlib.md5(archive.getvalue()).hexdigest()}


@pytest.fixture
def live(server, tmp_path):
    publish(server, "a", SERIES)
    stocks = [stock("a", ices_key="a"), stock("nafo", ram_id="CODX")]
    return tmp_path / "manifest.json", {
        "stocks": stocks,
        "services": services(server),
        "download": QUICK,
    }


def test_series_come_through_passing_faults_by_year_class(server, live):
    for queue in server.replies.values():
        queue[:0] = FAULTS
    update_store(*live)
    series, reasons = read_live(Store.open(live[0]), live[1]["stocks"])
    assert not reasons
    for code, last in [("a", 2007), ("nafo", 2008)]:  # ICES' last recruitment is an assumption
        rows = series[code].dropna()
        assert rows.to_numpy().tolist() == [[y, 1.1e6, y - 1998] for y in range(2000, last + 1)]


def test_an_update_tells_what_changed_and_touches_nothing_else(server, live):
    def files():
        return {path: path.stat().st_mtime_ns for path in live[0].parent.iterdir()}

    update_store(*live)
    before = files()
    assert update_store(*live) == ["No stock has changed."]
    assert files() == before
    assert server.asked.count("/ram") == 1
    longer = pd.concat([SERIES, SERIES[-1:].assign(year=2010)]).replace({"recruits": {3: 4}})
    publish(server, "a", longer)
    assert update_store(*live) == ["a: year classes gained 1 (2008-2008), revised 1 (2001-2001)"]
    assert sum(files()[path] != time for path, time in before.items()) == 1  # the manifest


@pytest.mark.parametrize(
    "fault", [*FAULTS, as_json([]), as_json({"error": 1}), as_json([{"Message": "x"}])]
)
def test_a_failed_service_keeps_its_earlier_reply_and_says_so(server, live, fault):
    update_store(*live)
    server.replies["/StockDownload?assessmentKey=a0"] = [fault]
    unchanged, warning = update_store(*live)
    assert unchanged == "No stock has changed."
    assert re.match(r"Warning: Cannot fetch .*StockDownload.*earlier update is kept", warning)
    assert len(read_live(Store.open(live[0]), live[1]["stocks"])[0]) == 2


def test_a_service_that_is_down_freezes_only_its_stocks_and_a_retry_fetches_no_other(server, live):
    live[1]["stocks"] += [stock(f"s{n}", ices_key=f"k{n}") for n in range(5)]
    live[1]["services"]["sag"] += "/down"
    told = update_store(*live)
    assert "nafo: year classes gained" in told[0]
    assert "a keeps its frozen series: its service failed at the last update." in told
    assert sum(path.startswith("/down") for path in server.asked) == 3
    server.asked.clear()
    ensure_store(*live)
    assert not server.asked
    live[1]["services"]["sag"] = server.url
    assert "a: year classes gained" in update_store(*live)[0]
    assert not {"/ram", "/ersst"} & set(server.asked)
    del live[1]["stocks"][2:]  # The server has no reply for these.
    update_store(*live)
    update_store(*live)
    assert server.asked.count("/ersst") == 1


def test_an_old_failure_does_not_keep_the_other_services_from_being_asked(server, live):
    live[1]["services"]["ram"] += "/down"
    update_store(*live)
    assert "Only what failed at the last update was asked for." in update_store(*live)
    store = Store.open(live[0])
    store.unfinished_since -= timedelta(hours=25)
    store.save()
    update_store(*live)
    assert server.asked.count("/ersst") == 2


def test_a_host_that_limits_its_rate_is_waited_for_once_and_not_for_each_stock(server, live):
    live[1]["stocks"] += [stock("b", ices_key="b")]
    server.replies[f"/StockList?year={date.today().year}&fishStock=a"] = [reply(status=429)]
    assert "what was fetched is kept" in " ".join(update_store(*live))
    assert not [path for path in server.asked if path.endswith("fishStock=b")]


def test_a_reply_that_has_lost_data_does_not_displace_the_one_that_is_held(server, live):
    publish(server, "b", SERIES)
    live[1]["stocks"] += [stock("b", ices_key="b")]
    update_store(*live)
    held = Store.open(live[0]).entries
    publish(server, "a", SERIES, assessments=0)
    server.replies["/ersst"] = [ersst(last="2020-12")]
    told = " ".join(update_store(*live))
    assert "no longer lists an assessment of a" in told and "ends earlier than the file" in told
    assert Store.open(live[0]).entries == held


@pytest.mark.parametrize("text", ["[]", '{"version": 1}', '{"version": 1, "fi'])
def test_a_damaged_manifest_is_named(live, text):
    live[0].write_text(text)
    with pytest.raises(GadidError, match="is damaged"):
        update_store(*live)


@pytest.mark.parametrize(
    ("fault", "words"),
    [({"usual_c": -99.0}, "temperature of -99"), ({"first": "2015-01"}, "does not cover 1981")],
)
def test_a_sea_temperature_file_that_cannot_serve_is_not_kept(server, live, fault, words):
    server.replies["/ersst"] = [ersst(**fault)]
    assert re.search(f"{words}.*Temperature ends in 2020", update_store(*live)[-1])
    assert "ersst.nc" not in Store.open(live[0]).entries


def test_if_every_service_is_down_it_is_an_error_and_nothing_is_stored(server, live):
    working, server.replies = server.replies, {}
    with pytest.raises(GadidError, match="No service answered"):
        update_store(*live)
    assert not live[0].exists()
    server.replies = working
    update_store(*live)
    server.replies = {}
    with pytest.raises(GadidError, match="No service answered"):
        update_store(*live)


def test_components_are_summed_over_the_years_that_all_have(server, live):
    publish(server, "a", SERIES, assessments=3, components=True, UnitOfRecruitment="N")
    update_store(*live)
    rows = read_live(Store.open(live[0]), live[1]["stocks"])[0]["a"].dropna()
    np.testing.assert_allclose(rows, [[y, 3.3e6, 3e-3 * (y - 1998)] for y in range(2002, 2008)])


@pytest.mark.parametrize(
    ("published", "reason"),
    [
        ({"StockSizeDescription": "Stock Size: Relative"}, "relative"),
        ({"StockSizeUnits": "Kilograms per hour"}, "unclear units"),
        ({"UnitOfRecruitment": "tonnes"}, "unclear units"),
        ({"age": ""}, "recruitment age"),
        ({"StockSize": "-999"}, "negative amount"),
        ({"assessments": 3}, "3 recent assessments"),
        ({"assessments": 0}, "no recent assessments"),
    ],
)
def test_an_unusable_stock_keeps_its_frozen_series(server, live, published, reason):
    publish(server, "a", SERIES, **published)
    assert reason in update_store(*live)[-1]


def test_merged_stocks_and_altered_files_are_noticed(live):
    live[1]["stocks"].append(stock("b", ices_key="a"))
    assert "b keeps its frozen series: it is merged" in update_store(*live)[-1]
    store = Store.open(live[0])
    store.path("ram.csv").write_text("altered")
    with pytest.raises(GadidError, match="gadid update"):
        read_live(store, live[1]["stocks"])


def test_linking_undoes_a_change_of_scale_and_a_wrong_year_is_seen():
    recruits = np.random.default_rng(0).lognormal(size=20)
    old = pd.DataFrame({"year_class": range(20), "ssb_t": 5.0, "recruits_thousands": recruits})
    new = old.assign(recruits_thousands=22 * recruits, ssb_t=10.0)[5:]
    assert linked_spr(new, old.assign(spr0_kg=11)) == pytest.approx(1)
    assert best_shift(new, old) == 0
    assert best_shift(new.assign(year_class=new.year_class + 2), old) == -2


@pytest.mark.parametrize("ending", ["Completed", "FAILED", "NotFound"])
def test_profiles_are_ordered_awaited_and_kept(server, tmp_path, ending):
    archive = io.BytesIO()
    zipfile.ZipFile(archive, "w").close()
    server.replies |= {
        "/Download/GetStationData": [*FAULTS, as_json({"id": 7})],
        "/Download/GetStationDataStatus/7": [as_json({"status": s}) for s in ("Running", ending)],
        "/Download/GetStationDataFile/7": [*FAULTS, reply(archive.getvalue())],
    }
    store = Store(tmp_path / "manifest.json")
    order = store, "CTD.zip", server.url, {"dataset": "CTD"}, Retries(**QUICK), 0
    if ending == "FAILED":
        with pytest.raises(GadidError, match="ended as 'failed'"):
            fetch_stations(*order)
    elif ending == "NotFound":
        fetch_stations(*order)
        assert not store.entries
    else:
        fetch_stations(*order)
        assert store.path("CTD.zip").read_bytes() == archive.getvalue()
    assert json.loads(server.posted[-1])["criteria"]["dataset"] == "CTD"


@pytest.mark.built
def test_an_update_with_a_service_down_builds_all_of_live_which_then_repeats_offline(
    server, paper, shared, reference_panel, tmp_path
):
    """Every shipped ICES key is answered. RAM Legacy is down at first, and then comes back."""

    def by_recruitment_year(code, age):
        """The frozen series with twice its recruits, which goes on by repeating itself."""
        rows = reference_panel[reference_panel.stock == code].set_index("year_class")
        years = np.arange(rows.index.min(), 2026)
        rows = rows.iloc[(years - years[0]) % len(rows)].set_axis(years)
        series = {"ssb": rows.ssb_t, "recruits": 2 * rows.recruits_thousands.shift(age)}
        return pd.DataFrame(series).reset_index(names="year").dropna()

    # Without their newer files, the stocks' frozen series are those of the reference panel.
    keys = pd.read_csv(ROOT / "config/assessments.csv")[["stock", "ices_key", "ram_id"]]
    for stock, key in keys.dropna(subset="ices_key")[["stock", "ices_key"]].to_numpy():
        publish(server, key, by_recruitment_year(stock, 3), age=1 if stock == "cod-arct" else 3)
    urls = services(server, by_recruitment_year("codgb", 1), "CODGB")
    working, server.replies["/ram"] = server.replies["/ram"], [reply(status=503)]
    (tmp_path / "config").mkdir()
    (tmp_path / "config/sources.yaml").write_text(json.dumps({"services": urls}))
    (tmp_path / "config/config.yaml").write_text(json.dumps({"download": QUICK}))
    keys.to_csv(tmp_path / "config/assessments.csv", index=False)
    (tmp_path / "resources").symlink_to(paper / "resources")
    online = {"GADID_OFFLINE": "0", "NO_PROXY": "127.0.0.1", "GADID_MIRROR": str(shared / "mirror")}
    results = tmp_path / "results/live"

    def live_stocks():
        spr = pd.read_csv(results / "data/spr.csv", index_col="stock").query("source == 'live'")
        np.testing.assert_allclose(spr.factor_on_paper, 0.5, atol=1e-4)
        return set(spr.index)

    printed = gadid(tmp_path, "update", **online)
    assert "cod-iceg: year classes gained" in printed and "Its stocks stay frozen" in printed
    from_ices = set(keys.stock[keys.ices_key.notna()]) - {"cod-arct", "cod-347d", "codvia"}
    assert live_stocks() == from_ices
    report = (results / "report.html").read_text("utf-8")
    assert re.search("Northeast Arctic cod keeps its frozen series: .*shift of -2", report)
    assert "Georges Bank cod keeps its frozen series: its service failed" in report
    assert len(pd.read_csv(results / "replication.csv")) == 88
    panel = pd.read_parquet(results / "data/panel.parquet").query("stock == 'cod-farp'")
    warmth = panel.set_index("year_class").proxy_temperature_c
    assert warmth[2015] - warmth[2014] == pytest.approx(1, abs=1e-3)
    assert "Nothing to be done" in gadid(tmp_path, "run", "--dataset", "live")

    server.replies["/ram"] = working
    assert "codgb: year classes gained" in gadid(tmp_path, "update", "data", **online)
    assert live_stocks() == from_ices | {"codgb"}

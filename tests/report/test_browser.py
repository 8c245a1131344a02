"""The report in Chromium: what a reader sees, against the tables that it was made from."""

import re
import shutil
from contextlib import contextmanager

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, gadid, skip_outside_ci
from playwright.sync_api import sync_playwright
from stocks_at_age import at_age

pytestmark = pytest.mark.built
PAPER = ROOT / "results" / "paper"
PHONE = {"width": 375, "height": 740}
HOSTILE = [
    "</script><script>window.pwned=1</script>",
    '"><img src=x onerror="window.pwned=1">',
    "$$x$$ {{7*7}} <!-- <gadid-picture 0> \\u0041 & Færø",
]
PLOT = '(chart => plots.get(document.querySelector(`.stock:target [data-chart="${chart}"]`)))'


@pytest.fixture(scope="module")
def browser():
    found = filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"]))
    if not (path := next(found, None)):
        skip_outside_ci("needs Chromium on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    """Three stocks at age, with names that would run as code if they were not escaped."""
    folder = tmp_path_factory.mktemp("own")
    tables = [at_age(seed=seed, slope=-0.4).assign(stock=name) for seed, name in enumerate(HOSTILE)]
    pd.concat(tables).to_csv(folder / "ages.csv", index=False)
    (folder / "config").mkdir()
    (folder / "config/config.yaml").write_text("advice: {draws: 100, f_grid: [0, 1.6, 0.1]}")
    gadid(folder, "run", "--data", "ages.csv", "--fbar", "3-5")
    return folder / "results" / "ages"


@contextmanager
def reading(browser, results, **options):
    """The open report. Nothing may fail in it, and it may ask for nothing but itself."""
    address, asked, faults = (results / "report.html").as_uri(), [], []
    with browser.new_context(offline=True, **options) as context:
        page = context.new_page()
        page.on("request", lambda request: asked.append(request.url.partition("#")[0]))
        page.on("pageerror", faults.append)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.goto(address)
        yield page
    assert not faults
    assert {url for url in asked if not url.startswith("data:")} == {address}


def choose(page, name, among=".stock-list"):
    page.locator(f"{among} a").filter(has_text=name).click()
    page.wait_for_selector(".stock.drawn:target")
    return page.locator(".stock:visible")


def layer(page, chart, name):
    return pd.DataFrame(
        page.evaluate(f"{PLOT}('{chart}').document.get_model_by_name('{name}').data"), dtype=float
    )


def shown_row(stock, heading):
    """The cells of a row of the warming table that can be seen."""
    row = stock.locator(".levels tr").filter(has=stock.page.get_by_text(heading, exact=True))
    return row.locator("td:visible").all_inner_texts()


def assert_shows(text, *values):
    """The numbers in the text are these, to within half of their last significant digit."""
    written = re.findall(r"-?\d[\d,]*\.?\d*", text.replace("−", "-"))
    assert len(written) == len(values), text
    for figures, value in zip(written, values, strict=True):
        whole, _, decimals = figures.replace(",", "").partition(".")
        zeros = len(whole) - len(whole.rstrip("0")) if float(whole) else 0
        step = 10.0 ** (-len(decimals) if decimals else zeros)
        assert abs(float(figures.replace(",", "")) - value) <= 0.5001 * step, (text, values)


def rows_of(file, stock):
    table = (pd.read_csv if file.suffix == ".csv" else pd.read_parquet)(file)
    return table[table.stock == stock]


def test_a_stock_from_the_map_shows_its_own_series_curves_and_forecast(browser):
    with reading(browser, PAPER) as page:
        assert not page.locator(".stock:visible").count()
        stock = choose(page, "Iceland cod", among=".map")
        rows = rows_of(PAPER / "data/all_years.parquet", "cod-iceg")
        charts = {"ssb": "ssb_t", "recruits": "recruits_thousands", "temperature": "temperature_c"}
        for chart, column in charts.items():
            np.testing.assert_allclose(
                layer(page, chart, "line"), rows[["year_class", column]], 1e-3
            )
        fit = (
            rows_of(PAPER / "cod/tables/curves.csv", "cod-iceg").query("curve == 'ricker'").iloc[0]
        )
        ricker = layer(page, "curves", "ricker")
        np.testing.assert_allclose(ricker.y, fit.a * ricker.x * np.exp(-fit.b * ricker.x), 2e-3)
        assert page.evaluate(f"{PLOT}('curves').y_range.end") == pytest.approx(
            1.1 * rows.recruits_thousands.max()
        )
        issued = rows_of(PAPER / "forecast/tables/next_years.csv", "cod-iceg").iloc[0]
        columns = ["year_class", "median_thousands", "lower90_thousands", "upper90_thousands"]
        cells = stock.locator(".forecast tbody tr").first.locator("td").all_inner_texts()
        assert_shows(" ".join(cells[:3]), *issued[columns])
        estimated = (rows.temperature_source != "measured").sum()
        assert f"in {estimated} of {len(rows)} years" in stock.locator(".cautions").inner_text()


def test_the_control_moves_the_curve_and_the_points_to_those_of_the_tables(browser):
    curves = rows_of(PAPER / "cod/tables/warmed_curves.csv", "cod-347d")
    points = rows_of(PAPER / "forecast/tables/reference_points.csv", "cod-347d")
    with reading(browser, PAPER) as page:
        choose(page, "North Sea haddock")
        stock = choose(page, "North Sea cod")
        pictures = []
        for key, (_, level) in zip(["Home", "End"], points.iterrows(), strict=True):
            stock.get_by_role("slider").press(key)
            curve = curves[curves.warming_c == level.warming_c][["ssb_t", "recruits_thousands"]]
            np.testing.assert_allclose(layer(page, "warming", "warmed")[["x", "y"]], curve, 1e-3)
            for heading, name in [
                ("Harvest rate at MSY", "harvest_rate"),
                ("SSB at MSY (t)", "s_msy_t"),
            ]:
                assert_shows(
                    shown_row(stock, heading)[-1], *level[[name, f"{name}_lower", f"{name}_upper"]]
                )
            pictures.append(stock.locator('[data-chart="warming"]').screenshot())
        assert pictures[0] != pictures[1]
        assert stock.locator("output").inner_text() == "+3 °C"
        assert shown_row(stock, "Temperature")[1].endswith("beyond the data")
        assert layer(page, "warming", "warmed").within.isna().all()


def test_hostile_names_stay_text_and_the_control_gives_the_advice_of_the_tables(browser, own):
    with reading(browser, own) as page:
        for name in HOSTILE:
            stock = choose(page, name)
            assert stock.locator("h2").inner_text() == f"{name} All stocks"
            points = rows_of(own / "advice/tables/reference_points.csv", name)
            assert len(points) == 4 and points.msy_t.is_monotonic_decreasing
            for position, level in enumerate(points.itertuples()):
                stock.get_by_role("slider").fill(str(position))
                assert_shows(shown_row(stock, "F_MSY")[-1], level.f_msy)
                assert_shows(shown_row(stock, "MSY")[-1], level.msy_t)
                warmed, today = (layer(page, "warming", curve).y for curve in ("warmed", "today"))
                np.testing.assert_allclose(warmed / today, level.recruit_factor, rtol=0.25)
        assert page.evaluate("window.pwned") is None
    # The page's policy would stop them too, so it is checked that they never became markup.
    text = (own / "report.html").read_text("utf-8")
    assert "<script>window.pwned" not in text and "<img src=x" not in text


def test_with_no_script_a_stock_still_opens_with_every_level_of_warming(browser):
    points = rows_of(PAPER / "cod/tables/warmed_points.csv", "codgb")
    with reading(browser, PAPER, java_script_enabled=False) as page:
        page.get_by_role("link", name="Georges Bank cod").last.click()
        stock = page.locator(".stock:visible")
        assert not stock.get_by_role("slider").count()
        for text, row in zip(shown_row(stock, "Steepness"), points.itertuples(), strict=True):
            assert_shows(text, row.steepness, row.steepness_lower, row.steepness_upper)


@pytest.mark.parametrize("size", [PHONE, {"width": 1280, "height": 720}])
def test_the_first_screen_has_a_picture_and_a_few_sentences_and_nothing_is_too_wide(browser, size):
    with reading(browser, PAPER, viewport=size) as page:
        for part in (".opening img", ".findings"):
            box = page.locator(part).bounding_box()
            assert box["y"] + box["height"] <= size["height"]
        assert len(page.locator(".findings").inner_text().split()) < 110
        choose(page, "Rockall haddock")
        page.locator("details").evaluate_all("all => all.forEach(one => one.open = true)")
        assert page.evaluate("document.documentElement.scrollWidth") <= size["width"]


def test_the_page_is_under_8_mb_with_every_figure_and_claim(browser):
    assert (PAPER / "report.html").stat().st_size < 8e6
    with reading(browser, PAPER) as page:
        widths = page.locator("img").evaluate_all("all => all.map(image => image.naturalWidth)")
        assert len(widths) == len(list(PAPER.rglob("*.png"))) and min(widths) > 500
        claims = page.locator(".scorecard tbody tr")
        assert claims.count() == len(pd.read_csv(PAPER / "replication.csv"))
        assert not claims.first.is_visible()

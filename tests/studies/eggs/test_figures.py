from itertools import product

import pandas as pd
import plotted
from plotted import same

from gadid.studies.eggs import figures


def test_each_scenarios_recruits_are_spread_over_days_and_totalled_by_window():
    scenarios = list(product((0.2, 0.6, 1.0), ("poor", "average", "good"), ("constant", "quality")))
    keys = ["z", "condition", "egg_survival"]
    windows = {"late": (64, 6), "early": (60, 2), "middle": (62, 4)}
    season = pd.DataFrame(
        [
            (*scenario, window, day, number * share)
            for number, scenario in enumerate(scenarios)
            for window, (day, share) in windows.items()
        ],
        columns=[*keys, "window", "day", "potential_recruits"],
    ).assign(age=4, interval_h=48)
    figure = figures.windows(season.sort_values("day"), season)
    names = [tick.get_text() for tick in figure.axes[-1].get_xticklabels()]
    assert names == ["early", "middle", "late"]
    for z, daily, totals in zip((0.2, 0.6, 1.0), figure.axes[::2], figure.axes[1::2], strict=True):
        assert plotted.title(totals) == f"Z = {z}"
        same(sorted(plotted.rules(daily, "x")), [62, 64])
        for condition, bars in zip(("poor", "average", "good"), totals.containers, strict=True):
            n = scenarios.index((z, condition, "quality"))
            same([bar.get_height() for bar in bars], [2 * n, 4 * n, 6 * n])
            x, y = plotted.line(daily, f"{condition.capitalize()} condition")
            same([x[y > 0], y[y > 0]], [range(60, 66), [n, n, 2 * n, 2 * n, 3 * n, 3 * n]])


def test_a_real_stocks_eggs_and_recruits_are_in_the_units_of_their_axes():
    # The table counts eggs in millions.
    yearly = {"lengths": "own", "year_class": [1990, 1991], "ssb_t": [1e4, 3e4]}
    yearly |= {"viable_eggs": [2e6, 3e6], "recruits_thousands": [5e3, 7e3]}
    _, quality, on_ssb, on_eggs = figures.history(pd.DataFrame(yearly)).axes
    for ax, labels, values in [
        (quality, ("Year", "Viable eggs per g of SSB"), [[1990, 1991], [200, 100]]),
        (on_ssb, ("SSB (thousand t)", "Recruits (millions)"), [[10, 30], [5, 7]]),
        (on_eggs, ("Viable eggs (10¹²)", "Recruits (millions)"), [[2, 3], [5, 7]]),
    ]:
        assert (ax.get_xlabel(), ax.get_ylabel()) == labels
        same(ax.lines[0].get_xydata().T, values)

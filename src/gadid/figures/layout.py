"""Settle where everything on a figure goes, measuring its text as few times as will do.

Measuring tick labels is most of the cost of a figure. Left to itself, Matplotlib does it again to
place each title, axis label and spine, in each pass of the layout and for each file.
"""

from typing import Any

import numpy as np
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import Locator, LogLocator, MaxNLocator
from matplotlib.transforms import Bbox

MARGIN_IN = 0.1


class _InView(Locator):
    """Another locator's ticks, less those beyond the limits, which would be made but not drawn."""

    def __init__(self, locator: Locator) -> None:
        self.locator = locator
        self.by_view: dict[tuple[float, float, int], Any] = {}

    def __call__(self) -> Any:
        assert isinstance(self.axis, Axis)
        low, high = sorted(self.axis.get_view_interval())
        if (view := (low, high, self.axis.get_tick_space())) not in self.by_view:
            ticks, slack = np.asarray(self.locator()), 1e-9 * (high - low)
            self.by_view[view] = ticks[(low - slack <= ticks) & (ticks <= high + slack)]
        return self.by_view[view]


def trim(figure: Figure) -> None:
    """Drop the work on what will not be seen. The figure is then fit to save, but not to edit."""
    for ax in figure.axes:
        ax.get_xlim()  # Limits that are still pending need the locators as they were.
        for axis in (ax.xaxis, ax.yaxis):
            if isinstance(locator := axis.get_major_locator(), MaxNLocator | LogLocator):
                axis.set_major_locator(_InView(locator))
            if not axis.get_label_text():
                axis.set_label_coords(0.5, 0.5)


def lay_out(figure: Figure) -> None:
    """Give the axes their final places, unless they have them."""
    for ax in figure.axes:
        # A height for one title fixes that of all three. A power of ten then makes way for them.
        ax.set_title(ax.get_title("right"), loc="right", y=1)
        ax.yaxis.get_offset_text().set_horizontalalignment("right")
        for spine in ax.spines.values():
            spine.set_in_layout(False)
    if engine := figure.get_layout_engine():
        engine.execute(figure)
        figure.set_layout_engine(None)


def settle(figure: Figure) -> Bbox:
    """Fix every part in its place, and return the frame around them all, in inches."""
    lay_out(figure)
    frame = figure.get_tightbbox().padded(MARGIN_IN)
    for ax in figure.axes:
        for axis in (ax.xaxis, ax.yaxis):
            _pin_label(axis)
    return frame


def _pin_label(axis: Axis) -> None:
    to_axes = axis.label.get_transform() - axis.axes.transAxes
    axis.set_label_coords(*to_axes.transform(axis.label.get_position()))
    # Only a power of ten still needs the tick labels to be measured.
    if not axis.get_offset_text().get_text():
        for tick in axis.majorTicks:
            tick.label1.set_in_layout(False)

"""One look for every figure, and the marks that none may lose."""

import math
import textwrap
from collections.abc import Iterable, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
from cycler import cycler
from fontTools import subset
from matplotlib.axes import Axes
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from gadid.core.errors import GadidError
from gadid.core.notes import is_warning
from gadid.core.palette import BLUE, GREEN, GREY, ORANGE, PINK, RED, SKY
from gadid.core.palette import PALE as PALE
from gadid.core.stored_fits import interval

PALETTE = [BLUE, ORANGE, GREEN, RED, SKY, PINK, "#333333"]
WIDTH_IN = 9.0
MOST_PANELS = 48

ALPHA = "Alpha, log(R·SPR/S) at low SSB"
SSB = "SSB (thousand t)"
TEMPERATURE = "Temperature (°C)"

# A PDF holds glyphs that are already placed. Cutting these tables of a font down to those glyphs
# would take a fifth of the time to save a figure.
getattr(subset.Options, "_drop_tables_default", []).extend(["GDEF", "GPOS", "GSUB", "MATH", "kern"])
mpl.rcParams.update(
    {
        "axes.formatter.useoffset": False,
        "axes.prop_cycle": cycler(color=PALETTE),
        "axes.spines.right": False,
        "axes.spines.top": False,
        "axes.titlelocation": "left",
        "axes.titlesize": 9.5,
        # The same as the PNG's, so that text is measured once for the layout and that file.
        "figure.dpi": 150,
        "figure.labelsize": 9.5,
        "font.size": 9,
        "legend.frameon": False,
        "lines.linewidth": 1.4,
        "lines.markersize": 4,
        "pdf.fonttype": 42,
        "savefig.dpi": 150,
        "text.hinting": "none",
        # Names come from users' files, and a $ in one is not mathematics.
        "text.parse_math": False,
    }
)


def panels(
    rows: int = 1,
    columns: int = 1,
    height_in: float = 4.0,
    width_in: float = WIDTH_IN,
    **options: Any,
) -> tuple[Figure, list[Axes]]:
    """A figure, and its axes in reading order."""
    figure = Figure(figsize=(width_in, height_in), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False, **options).flat)


def message(text: str) -> Figure:
    """In place of a figure that the data do not support."""
    figure, (ax,) = panels(height_in=1)
    ax.set_axis_off()
    ax.text(0, 0.5, text)
    return figure


def small_multiples(
    titles: Sequence[str],
    xlabel: str,
    ylabel: str,
    columns: int = 4,
    width_in: float = WIDTH_IN,
    **options: Any,
) -> tuple[Figure, list[Axes]]:
    """A titled panel for each stock, up to MOST_PANELS."""
    if len(titles) > MOST_PANELS:
        xlabel += f" (the first {MOST_PANELS} of {len(titles)} stocks)"
        titles = titles[:MOST_PANELS]
    columns = min(columns, math.ceil(math.sqrt(len(titles))))
    rows = math.ceil(len(titles) / columns)
    figure, axes = panels(rows, columns, max(3.6, 0.9 + 1.65 * rows), width_in, **options)
    for ax, title in zip(axes, titles, strict=False):
        ax.set_title(
            textwrap.fill(title, int(12.3 * width_in) // columns, max_lines=2), fontsize=8.5
        )
        ax.tick_params(labelsize=7.5, labelbottom=True)
        ax.locator_params(nbins=4)
    for ax in axes[len(titles) :]:
        ax.remove()
    figure.supxlabel(xlabel)
    figure.supylabel(ylabel)
    return figure, axes[: len(titles)]


def band(ax: Axes, x: np.ndarray, draws: np.ndarray, colour: str = BLUE, **line: Any) -> None:
    """The median of the draws, in their 95% interval."""
    middle, lower, upper = interval(draws).values()
    ribbon(ax, x, middle, lower, upper, colour, **line)


def ribbon(
    ax: Axes, x: Any, middle: Any, lower: Any, upper: Any, colour: str = BLUE, **line: Any
) -> None:
    ax.fill_between(x, lower, upper, color=colour, alpha=0.2, linewidth=0)
    ax.plot(x, middle, color=colour, **line)


def legend_above(figure: Figure, ax: Axes, columns: int = 4) -> None:
    """One legend for all panels, from the labelled lines of `ax`."""
    figure.legend(*ax.get_legend_handles_labels(), loc="outside upper center", ncols=columns)


def lay_out(figure: Figure) -> None:
    """Give the axes their final places, unless they have them. It is the slow part of drawing."""
    if engine := figure.get_layout_engine():
        engine.execute(figure)
        figure.set_layout_engine(None)


def save(figure: Figure, paths: Sequence[str], notes: Sequence[str]) -> None:
    """Write the figure, with warnings stamped above it and other notes below."""
    if warnings := [note for note in notes if is_warning(note)]:
        text = textwrap.fill(" · ".join(warnings), round(10 * figure.get_figwidth()))
        figure.text(0.5, 1.005, text, ha="center", va="bottom", color=RED, weight="bold", size=11)
    if others := [note for note in notes if not is_warning(note)]:
        text = textwrap.fill(". ".join(others) + ".", round(19 * figure.get_figwidth()))
        figure.text(0.005, -0.005, text, va="top", color=GREY, size=7)
    lay_out(figure)
    if warnings:
        # Or a legend would keep to the top of the saved frame, where the warning is.
        for legend in figure.legends:
            legend.set_bbox_to_anchor((0, 0, 1, 1), figure.transFigure)
    frame = figure.get_tightbbox().padded(0.1)
    _pin_axis_labels(figure)
    for path in paths:
        # With no date in it, a redrawn PDF is the same file.
        metadata = {"CreationDate": None} if path.endswith(".pdf") else {}
        figure.savefig(path, bbox_inches=frame, metadata=metadata | {"Subject": " · ".join(notes)})


def check_suffix(file: str | Path | None) -> None:
    if file is not None and Path(file).suffix.lower() not in (".png", ".pdf", ".svg"):
        raise GadidError(f"Cannot save {file}. End its name in .png, .pdf or .svg.")


def save_pages(figure: Figure, more: Iterable[Figure], path: Path) -> None:
    """Write the figure and, if the file is a PDF, a page for each of the others."""
    try:
        if path.suffix.lower() != ".pdf":
            figure.savefig(path, bbox_inches="tight")
            return
        with PdfPages(path) as pages:
            for page in chain([figure], more):
                pages.savefig(page, bbox_inches="tight")
    except OSError as error:
        raise GadidError(f"Cannot save {path}: {error.strerror}. Check its folder.") from None


def _pin_axis_labels(figure: Figure) -> None:
    """Or each file would place them again, by measuring every tick label."""
    for ax in figure.axes:
        for axis in (ax.xaxis, ax.yaxis):
            to_axes = axis.label.get_transform() - ax.transAxes
            axis.set_label_coords(*to_axes.transform(axis.label.get_position()))

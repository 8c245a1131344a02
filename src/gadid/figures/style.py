"""One look for every figure, and the marks that none may lose."""

import math
import sys
import textwrap
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import matplotlib as mpl
import numpy as np
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from gadid.core.errors import GadidError, GadidWarning
from gadid.core.notes import SIMULATED, is_warning
from gadid.core.palette import BLUE, GREEN, GREY, ORANGE, PINK, RED, SKY
from gadid.core.palette import PALE as PALE
from gadid.core.stored_fits import interval
from gadid.core.whole_files import replacing
from gadid.figures import fonts, layout
from gadid.figures.sheet import OpaqueCanvas, Sheet

PALETTE = [BLUE, ORANGE, GREEN, RED, SKY, PINK, "#333333"]
WIDTH_IN = 9.0
JOURNAL_WIDTH_IN = 6.7  # 170 mm
MOST_PANELS = 48

ALPHA = "Alpha, log(R·SPR/S) at low SSB"
SSB = "SSB (thousand t)"
TEMPERATURE = "Temperature (°C)"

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
    figure = Sheet(figsize=(width_in, height_in), layout="constrained")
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


def stamp(figure: Figure, notes: Sequence[str]) -> None:
    """Put warnings above the figure, and other notes below."""
    if alerts := [note for note in notes if is_warning(note)]:
        text = textwrap.fill(" · ".join(alerts), round(10 * figure.get_figwidth()))
        figure.text(0.5, 1.005, text, ha="center", va="bottom", color=RED, weight="bold", size=11)
    if others := [note for note in notes if not is_warning(note)]:
        text = textwrap.fill(". ".join(others) + ".", round(19 * figure.get_figwidth()))
        figure.text(0.005, -0.005, text, va="top", color=GREY, size=7)


def save(figure: Figure, paths: Sequence[str], notes: Sequence[str]) -> None:
    """Write the figure, stamped with its notes."""
    stamp(figure, notes)
    OpaqueCanvas(figure)
    layout.trim(figure)
    with _lettered(figure) as missing:
        layout.lay_out(figure)
        if any(map(is_warning, notes)):
            # Or a legend would keep to the top of the saved frame, where the warning is.
            for legend in figure.legends:
                legend.set_bbox_to_anchor((0, 0, 1, 1), figure.transFigure)
        frame = layout.settle(figure)
        for path in paths:
            # With no date in it, a redrawn PDF is the same file.
            metadata = {"CreationDate": None} if path.endswith(".pdf") else {}
            figure.savefig(
                path, bbox_inches=frame, metadata=metadata | {"Subject": " · ".join(notes)}
            )
    if missing:
        print(fonts.notice_of(missing), file=sys.stderr)


def check_suffix(file: str | Path | None) -> None:
    if file is not None and Path(file).suffix.lower() not in (".png", ".pdf", ".svg"):
        raise GadidError(f"Cannot save {file}. End its name in .png, .pdf or .svg.")


def save_pages(figure: Figure, more: Iterable[Figure], path: Path) -> None:
    """Write the figure and, if the file is a PDF, a page for each of the others.

    The figure can still be edited afterwards. Letters that no font has give one GadidWarning.
    """
    # In memory first, because a PDF whose writing fails cannot be closed cleanly.
    content, file_format = BytesIO(), path.suffix.lower().removeprefix(".")
    if file_format != "pdf":
        with _lettered(figure) as missing:
            figure.savefig(content, format=file_format or None, bbox_inches="tight")
    else:
        with PdfPages(content) as pages:
            with _lettered(figure) as missing:
                pages.savefig(figure, bbox_inches="tight")
            for page in more:
                layout.trim(page)
                with _lettered(page) as also_missing:
                    pages.savefig(page, bbox_inches=layout.settle(page))
                missing |= also_missing
    with replacing(path) as draft:
        draft.write_bytes(content.getvalue())
    if missing:
        warnings.warn(fonts.notice_of(missing), GadidWarning, stacklevel=3)


def warm_up() -> None:
    """Do what Matplotlib leaves until a first figure, so that forks of this process need not.

    It imports its writers then, and searches the installed fonts for each size of text.
    """
    figure, (ax,) = panels(height_in=2, width_in=3)
    ribbon(ax, [0, 1], [1, 2], [0, 1], [2, 3], label="A line")
    ax.errorbar([0, 1], [1, 2], 1, fmt="o")
    ax.scatter([0, 1], [1, 2], c=[0, 1])
    legend_above(figure, ax)
    for size in (6.5, 7, 7.5, 8, 8.5, 9.5):
        ax.annotate("A name", (0, 1), size=size)
    with TemporaryDirectory() as folder:
        save(figure, [f"{folder}/figure.png", f"{folder}/figure.pdf"], [SIMULATED])


@contextmanager
def _lettered(figure: Figure) -> Iterator[set[str]]:
    """Measure and draw in the fonts that suit the figure. Gives the letters that no font has."""
    texts = fonts.texts_of(figure)
    if isinstance(figure, Sheet):
        figure.has_fonts = True
    with fonts.quietly(), fonts.lean(texts):
        yield fonts.supply(texts)

"""Put names beside points so that they overlap neither each other nor the points."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.transforms import Bbox

from gadid.figures import fonts
from gadid.figures.layout import lay_out
from gadid.figures.style import GREY

MOST_LABELS = 40
DISTANCES_PT = (4, 10, 18, 28, 40, 55)
DIRECTIONS = np.radians([0, 180, 45, -45, 135, -135, 90, -90, 22, -22, 158, -158])


@fonts.quietly()
def label_points(ax: Axes, x: Any, y: Any, names: Any, colours: Sequence[str] = ()) -> None:
    """Give each name the nearest free place. Call it last, once the figure's layout is settled."""
    if len(names) > MOST_LABELS:
        return
    figure = ax.get_figure(root=True)
    assert figure is not None
    lay_out(figure)
    ax.get_xlim()  # This settles limits that are still pending.
    ax.apply_aspect()
    pixels = figure.dpi / 72
    spots = np.column_stack([x, y]).astype(float)
    centres = ax.transData.transform(spots)
    taken = [Bbox([centre - 2.5 * pixels, centre + 2.5 * pixels]) for centre in centres]
    if legend := ax.get_legend():
        taken.append(legend.get_window_extent())
    curves = [line for line in ax.lines if line.get_linestyle() != "None"]
    traces = [line.get_transform().transform(line.get_xydata()) for line in curves]
    drawn = np.concatenate([centres, *traces])
    for spot, centre, name, colour in zip(spots, centres, names, cycle(colours or [GREY])):
        if not np.isfinite(centre).all():
            continue
        probe = ax.text(0, 0, name, size=7)
        fonts.supply([probe])
        half = np.array(probe.get_window_extent().size) / 2 + pixels / 2
        probe.remove()
        distance, offset = _free_place(centre, half, pixels, taken, drawn, ax.bbox)
        taken.append(Bbox([centre + offset - half, centre + offset + half]))
        leader = {"arrowstyle": "-", "color": colour, "lw": 0.6, "shrinkA": 0, "shrinkB": 2}
        ax.annotate(
            name,
            tuple(spot),
            tuple(offset / pixels),
            textcoords="offset points",
            ha="center",
            va="center",
            size=7,
            color=colour,
            bbox={"boxstyle": "square,pad=0", "fc": "white", "ec": "none", "alpha": 0.6},
            arrowprops=leader if distance > DISTANCES_PT[0] else None,
            in_layout=False,
        )


def _free_place(
    centre: np.ndarray,
    half: np.ndarray,
    pixels: float,
    taken: list[Bbox],
    drawn: np.ndarray,
    frame: Bbox,
) -> tuple[float, np.ndarray]:
    """The distance and offset of the nearest place with the fewest clashes."""
    places = []
    for distance in DISTANCES_PT:
        for angle in DIRECTIONS:
            unit = np.array([np.cos(angle), np.sin(angle)])
            offset = unit * distance * pixels + np.clip(1.5 * unit, -1, 1) * half
            box = Bbox([centre + offset - half, centre + offset + half])
            outside = not (frame.contains(*box.p0) and frame.contains(*box.p1))
            clashes = box.count_overlaps(taken) + box.count_contains(drawn) / 10 + 10 * outside
            if not clashes:
                return distance, offset
            places.append((clashes, distance, offset))
    return min(places, key=lambda place: place[0])[1:]

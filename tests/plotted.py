"""Read back what a figure shows, in the units of its axes."""

import numpy as np
from matplotlib.collections import PathCollection, PolyCollection
from matplotlib.container import ErrorbarContainer


def same(shown, expected, tolerance=1e-9):
    shown, expected = np.asarray(shown, float), np.asarray(expected, float)
    assert shown.shape == expected.shape
    np.testing.assert_allclose(shown, expected, rtol=tolerance, atol=1e-12)


def title(ax):
    return ax.get_title("left")


def panel(figure, words):
    """The one panel that has these words in its title."""
    (ax,) = (ax for ax in figure.axes if words in title(ax))
    return ax


def line(ax, label):
    """The x and y of the one line, or set of markers, that has this label."""
    (found,) = (each for each in ax.lines if each.get_label() == label)
    return found.get_xydata().T


def points(ax):
    """The x and y of the panel's first scatter."""
    scatters = [each for each in ax.collections if isinstance(each, PathCollection)]
    return np.asarray(scatters[0].get_offsets()).T


def bands(ax):
    """The x, lower edge and upper edge of each shaded band.

    Its outline runs out along the first edge and back along the second, so a swap shows.
    """
    found = []
    for shape in (each for each in ax.collections if isinstance(each, PolyCollection)):
        corners = shape.get_paths()[0].vertices
        count = (len(corners) - 3) // 2
        out, back = corners[1 : count + 1], corners[count + 2 : -1][::-1]
        found.append(np.array([out[:, 0], out[:, 1], back[:, 1]]))
    return found


def bars(ax, along, label=None):
    """A row for each point with an error bar `along` "x" or "y": its x, y, and the bar's ends."""
    rows = []
    for marks in ax.containers:
        if isinstance(marks, ErrorbarContainer) and label in (None, marks.get_label()):
            segments = marks[2][0 if along == "x" else -1].get_segments()
            for point, ends in zip(marks[0].get_xydata(), segments, strict=True):
                rows.append([*point, *ends[:, "xy".index(along)]])
    return np.array(rows).reshape(-1, 4)


def row_names(ax):
    """The names beside the rows by their y, from the top of the page down."""
    named = ax.get_shared_y_axes().get_siblings(ax)
    (first,) = (each for each in named if each.yaxis.get_tick_params()["labelleft"])
    labels = sorted(first.get_yticklabels(), key=lambda label: label.get_position()[1])
    labels = labels if ax.yaxis_inverted() else labels[::-1]
    return {round(label.get_position()[1]): label.get_text() for label in labels}


def forest(ax, label=None):
    """The estimate and interval that stand beside each row's name, from the top down."""
    by_row = {round(y): [x, lower, upper] for x, y, lower, upper in bars(ax, "x", label)}
    return {name: by_row[y] for y, name in row_names(ax).items() if y in by_row}


def same_rows(shown, expected):
    """The same names in the same order, beside the same values."""
    assert list(shown) == list(expected)
    same(list(shown.values()), list(expected.values()))


def named_points(ax):
    """The point that each name on the panel belongs to."""
    return {text.get_text(): getattr(text, "xy", text.get_position()) for text in ax.texts}


def rules(ax, along):
    """Where the lines that span the panel cross its "x" or "y" axis."""
    across = ax.get_xaxis_transform() if along == "x" else ax.get_yaxis_transform()
    spanning = [each for each in ax.lines if each.get_transform() == across]
    return [each.get_xydata()[0, "xy".index(along)] for each in spanning]

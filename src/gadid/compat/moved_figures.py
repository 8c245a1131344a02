"""The part of `moved` for the figures."""

MOVED: dict[str, list[str]] = {
    "figures.marks": ["compat.curve_labels"],
    "figures.stocks": ["figures.profiles"],
    "figures.style": ["figures.layout"],
}

"""The part of `moved` for the figures."""

MOVED: dict[str, list[str]] = {}

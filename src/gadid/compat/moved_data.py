"""The part of `moved` for the readers and the panel."""

MOVED: dict[str, list[str]] = {}

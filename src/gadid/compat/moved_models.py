"""The part of `moved` for the models."""

MOVED: dict[str, list[str]] = {}

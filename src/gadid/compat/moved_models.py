"""The part of `moved` for the models, forecasts and advice."""

MOVED: dict[str, list[str]] = {}

"""The part of `moved` for the advice, the forecasts and the everyday fit."""

MOVED: dict[str, list[str]] = {"advice.simulation": ["compat.red_noise"]}

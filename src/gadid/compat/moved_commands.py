"""The part of `moved` for the commands and settings."""

MOVED: dict[str, list[str]] = {}

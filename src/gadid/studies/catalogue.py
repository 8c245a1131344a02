"""The studies that this gadid has: each package here that holds a study.yaml.

That file gives the study's `position` in the report (by default, last), the captions of its
`tables` and `figures`, and the estimates that are `watched` by `verify`.
"""

from functools import cache
from math import inf
from pathlib import Path
from typing import Any

import yaml

FOLDER = Path(__file__).parent


def packages() -> list[str]:
    found = (file.parent.name for file in FOLDER.glob("*/study.yaml"))
    return sorted(found, key=lambda name: (description(name).get("position", inf), name))


def of_the_panel() -> list[str]:
    """All but `world`, which has a dataset to itself."""
    return [name for name in packages() if name != "world"]


def description(package: str) -> dict[str, Any]:
    """Empty if there is no such study."""
    file = FOLDER / package / "study.yaml"
    return read_description(file) if file.is_file() else {}


@cache
def read_description(file: Path) -> dict[str, Any]:
    return yaml.load(file.read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))

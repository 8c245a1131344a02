"""The settings of a whole run."""

from pathlib import Path
from typing import Any, Literal

from gadid.settings.declaration import Group, setting

Dataset = Literal["paper", "recent", "live", "world", "example"]


class General(Group):
    version: Any = setting(1, "The format of this file, and of the CSV files beside it.", const=1)
    dataset: Dataset = setting(
        "paper", "Which data: paper, recent, live, world or example.", "NAME"
    )
    data: str | Path | None = setting(None, "Your own table of stocks.", "FILE")
    species: str | None = setting(
        None, "Every ICES stock of this species, by its common or Latin name, or its code.", "NAME"
    )
    seed: int = setting(2010, "Seeds all sampling and simulation.", "N", minimum=0)

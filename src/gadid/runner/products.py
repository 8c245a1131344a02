"""A product is a data file, fit, table or figure that a study has declared."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from gadid.runner.progress import Stage


def needs(memory_gb: float = 1, minutes: int = 5) -> dict[str, int]:
    """What a rule asks of a cluster, with room for a slow node."""
    return {"mem_mb": int(1000 * memory_gb), "runtime": minutes}


@dataclass(frozen=True)
class Kind:
    """How a kind of product is stored and run. `suffixes` are by the name of the rule's output.

    The long jobs, and those that they wait for, have a higher `priority`, so that no core is left
    idle at the end.
    """

    folder: str
    verb: str
    stage: Stage
    script: str
    suffixes: Mapping[str, str]
    priority: int
    needs: Mapping[str, int]


DATA = Kind("data", "tidy", Stage.TIDY, "write_table", {"table": "parquet"}, 2, needs(2, 30))
FIT = Kind("fits", "fit", Stage.FIT, "fit_model", {"fit": "nc"}, 3, needs(4, 60))
TABLE = Kind("tables", "tabulate", Stage.TABULATE, "write_table", {"table": "csv"}, 1, needs(2, 30))
FIGURE = Kind(
    "figures", "draw", Stage.DRAW, "draw_figure", {"png": "png", "pdf": "pdf"}, 0, needs(2, 30)
)


@dataclass(frozen=True)
class Caption:
    """The report shows a section's exhibits in the order of their `rank`."""

    title: str
    text: str
    rank: int


@dataclass(frozen=True)
class Product:
    """`function`, given the `inputs` as read and the `settings`, makes it.

    With no function, a rule of its own does. With no `section` the report does not list it, and
    with `on_request` only the target of that name builds it.
    """

    kind: Kind
    study: str
    name: str
    rule: str
    message: str
    outputs: Mapping[str, str]
    log: str
    function: str | None
    settings: Mapping[str, Any]
    inputs: Mapping[str, str | list[str]]
    caption: Caption | None
    section: str | None
    on_request: str | None

    @property
    def files(self) -> list[str]:
        return list(self.outputs.values())

    @property
    def file(self) -> str:
        """The one that other products and the report read."""
        return self.files[0]

    @property
    def input_files(self) -> list[str]:
        lists = ([paths] if isinstance(paths, str) else paths for paths in self.inputs.values())
        return [path for paths in lists for path in paths]

"""Which stocks of a dataset get reference points, and the files of each one's own job."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from gadid.advice.settings import ADVICE_KEYS, AdviceSettings
from gadid.core.names import safe_names
from gadid.runner.dataset import Dataset
from gadid.runner.source_files import SourceFiles

TABLES = (
    *("reference_points", "b_lim", "curves", "effects", "path", "history"),
    *("profile", "per_recruit", "recruitment", "warmed_curves"),
)
# Of a stock whose assessment is a folder of the source `mgwg`.
WESTERN_TABLES = ("natage", "fatage", "natmort", "maturity", "wstock", "wcatch")


@dataclass(frozen=True)
class AdvicePlan:
    """Each stock's job writes its part of each of `tables`."""

    dataset: Dataset
    tables: tuple[str, ...] = TABLES

    @cached_property
    def settings(self) -> dict[str, Any]:
        chosen = {key: self.dataset.config["advice"][key] for key in ADVICE_KEYS}
        # Two western stocks lack a weight or two.
        chosen["fill_weights"] |= not self.dataset.is_own
        return self.dataset.settings("curve", "years", "seed") | chosen

    @cached_property
    def stocks(self) -> dict[str, str]:
        """Each stock, by a name that is safe for its files."""
        return {f"stock_{name}": code for code, name in safe_names(self.dataset.at_age).items()}

    @property
    def own_files(self) -> list[str]:
        """The user's tables of past or future temperatures."""
        return list(map(str, AdviceSettings.of(self.settings).files))

    @property
    def stocks_at_age(self) -> dict[str, str]:
        folder = f"{self.dataset.results}/advice/data"
        return {name: f"{folder}/{name}.parquet" for name in ("stocks", "notices")}

    def part(self, stock: str, table: str) -> str:
        return f"{self.dataset.results}/advice/data/by_stock/{stock}/{table}.parquet"

    def parts(self, table: str) -> list[str]:
        return [self.part(stock, table) for stock in self.stocks]

    def western_files(self, sources: SourceFiles) -> list[str]:
        config = self.dataset.config
        return [
            sources.download("mgwg", f"{about['id']}/{name}.csv")
            for about in config["advice"]["assessments"].values()
            for name in WESTERN_TABLES
            if f"{about['id']}/fatage.csv" in config["sources"]["mgwg"]["files"]
        ]

"""The dataset of a run: its checked configuration, its stocks, and each species' models."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from gadid.core.errors import GadidError
from gadid.core.layout import BUNDLE, LOGS, RESULTS
from gadid.fitting.settings import FITTING_KEYS
from gadid.intake.options import READING_KEYS, ReadOptions
from gadid.panel.available import Available
from gadid.runner.own_models import own_models
from gadid.runner.plan import Plan, plan_species
from gadid.runner.stamps import Stamps
from gadid.sources.stocks import Stock, sag_sources


@dataclass(frozen=True)
class Dataset:
    """`mapped` are the stocks whose areas are known, and `at_age` those that are given by age.
    `available` is what each species' data hold. `joined` are the files of `--join`.

    Paths are text with forward slashes on every system, because Snakemake matches them as text.
    """

    config: Mapping[str, Any]
    stocks: list[Stock] = field(default_factory=list)
    mapped: list[Stock] = field(default_factory=list)
    available: dict[str, Available] = field(default_factory=dict)
    at_age: list[str] = field(default_factory=list)
    stamps: Stamps = field(default_factory=Stamps)
    joined: list[str] = field(default_factory=list)
    months_by_stock: dict[str, list[int]] = field(default_factory=dict)

    @classmethod
    def of(cls, config: Mapping[str, Any]) -> "Dataset":
        if config["data"] or config["species"]:
            return _own(config)
        return cls(config) if config["dataset"] == "world" else _built_in(config)

    @property
    def name(self) -> str:
        return self.config["dataset"]

    @property
    def is_own(self) -> bool:
        """Whether its stocks are the user's choice: their own table, or one species of ICES'."""
        return bool(self.config["data"] or self.config["species"])

    @property
    def is_simulated(self) -> bool:
        return self.name == "example"

    @property
    def is_world(self) -> bool:
        return self.name == "world"

    @property
    def has_ocean(self) -> bool:
        """Whether temperature and habitat are computed for any stock."""
        return bool(self.mapped) and not self.is_simulated

    @property
    def results(self) -> str:
        return f"{RESULTS}/{self.name}"

    @property
    def logs(self) -> str:
        return f"{LOGS}/{self.name}"

    @property
    def panel(self) -> str:
        return f"{self.results}/data/panel.parquet"

    @property
    def all_years(self) -> str:
        """The panel with the years that lack recruits, of which simulated stocks have none."""
        return self.panel if self.is_simulated else f"{self.results}/data/all_years.parquet"

    @cached_property
    def plans(self) -> dict[str, Plan]:
        return {name: plan_species(self.config, name, has) for name, has in self.available.items()}

    @property
    def own_table(self) -> dict[str, str]:
        """The user's file and its stamp. As an input, braces in its name would be wildcards."""
        return self.stamps.of_any([self.config["data"]] if self.config["data"] else [])

    @property
    def own_files(self) -> dict[str, str]:
        """The same, and the files that are joined to it."""
        return self.own_table | self.stamps.of_any(self.joined)

    @property
    def table_settings(self) -> dict[str, Any]:
        """What `panel.run_table.table_of_run` reads of the configuration, but for `download`."""
        sources = self.config["sources"]
        return {
            **self.settings("data", "species"),
            **self.reading,
            **self.fitting,
            "temperature": self.season,
            "stocks": [stock for stock in self.config["stocks"] if not stock["source"]],
            "sources": {name: sources[name] for name in self.assessment_sources},
        }

    @property
    def assessment_sources(self) -> list[str]:
        """Those in which a species' stocks are found."""
        return sag_sources(self.config["sources"]) if self.config["species"] else []

    @cached_property
    def own_models(self) -> dict[str, dict[str, Any]]:
        return own_models(self.config, self.plans)

    @property
    def curve_tables(self) -> list[str]:
        """The user's own stocks get every table of `gadid fit`."""
        more = ["effects", "shifts", "productivity", "pooled", "pooled_effects"]
        return ["curves", "residuals", *(more if self.is_own else [])]

    @property
    def own_baseline(self) -> Path:
        return Path("baseline", f"{self.name}.csv")

    @property
    def baseline(self) -> list[Path]:
        """The user's own, or else the one that gadid ships, as a list of at most one."""
        places = [self.own_baseline, BUNDLE / "resources" / self.own_baseline]
        return [path for path in places if path.exists()][:1]

    def species_panel(self, species: str) -> str:
        return f"{self.results}/{species}/panel.parquet"

    def bayesian_fit(self, species: str, model: str) -> str:
        return f"{self.results}/{species}/fits/{model}.nc"

    def settings(self, *keys: str) -> dict[str, Any]:
        """Only what a rule needs of the configuration, so that other edits do not rerun it."""
        return {key: self.config[key] for key in keys}

    @property
    def reading(self) -> dict[str, Any]:
        return self.settings(*READING_KEYS)

    @property
    def fitting(self) -> dict[str, Any]:
        return self.settings(*FITTING_KEYS, "column", "seed")

    @property
    def season(self) -> dict[str, Any]:
        keys = ("months", "layer_m", "shelf_depth_m")
        return {key: self.config["temperature"][key] for key in keys}

    def measured_season(self, stocks: Iterable[str]) -> dict[str, Any]:
        """The one season over which these stocks' measured temperatures are averaged."""
        usual = self.season["months"]
        months = {stock: self.months_by_stock.get(stock, usual) for stock in stocks}
        if len(set(map(tuple, months.values()))) > 1:
            raise GadidError(
                f"{', '.join(months)} have measured temperatures, which share one season. "
                "Give them the same --months."
            )
        return self.season | {"months": next(iter(months.values()), usual)}

    @property
    def stock_areas(self) -> list[dict[str, Any]]:
        keys = ("stock", "areas", "min_lat", "max_lat", "min_depth_m", "max_depth_m")
        return [{key: stock[key] for key in keys} for stock in self.mapped]

    @property
    def hierarchy_priors(self) -> dict[str, Any]:
        """Without those that single studies have for their own models."""
        return {k: v for k, v in self.config["priors"].items() if not isinstance(v, dict)}

    def codes(self, species: str | None = None) -> list[str]:
        return [stock["stock"] for stock in self.stocks if species in (None, stock["species"])]

    def published_years(self, species: str) -> dict[str, list[int]]:
        """In dataset `paper`, the first and last year class that the paper had of each stock."""
        if self.name != "paper":
            return {}
        own = (stock for stock in self.stocks if stock["species"] == species)
        spans = {stock["stock"]: [stock["first_year"], stock["last_year"]] for stock in own}
        return {stock: span for stock, span in spans.items() if all(span)}

    def names(self, codes: Iterable[str]) -> dict[str, str]:
        """For a figure. A built-in stock is named for its sea alone, so it needs its species."""
        wanted = set(codes)
        return {
            stock["stock"]: stock["name"] if self.is_own else f"{stock['name']} {stock['species']}"
            for stock in self.stocks
            if stock["stock"] in wanted
        }


def _built_in(config: Mapping[str, Any]) -> Dataset:
    stocks = [stock for stock in config["stocks"] if stock["source"] and not stock["merged_into"]]
    unplaced = {stock["species"] for stock in stocks if not stock["region"]}
    available = {
        species: Available(count, regions=species not in unplaced)
        for species, count in Counter(stock["species"] for stock in stocks).items()
    }
    at_age = list(config["advice"]["assessments"]) if config["dataset"] == "recent" else []
    return Dataset(config, stocks, stocks, available, at_age)


def _own(config: Mapping[str, Any]) -> Dataset:
    # These load pandas, which a run on a built-in dataset does not need in order to plan.
    from gadid.panel.joining import joined_files
    from gadid.panel.run_table import table_of_run
    from gadid.panel.stock_areas import habitat_keys, months_by_stock
    from gadid.panel.user_stocks import own_panel, survey

    stamps, joined = Stamps(), list(map(str, joined_files(ReadOptions.of(config))))
    stamps.of_any([*filter(None, [config["data"]]), *joined])
    table = table_of_run(config)
    panel = own_panel(table.rows, table.notices).panel
    stocks = panel[["species", "stock", "name"]].drop_duplicates("stock").to_dict("records")
    mapped = [stock for stock in table.mapped if stock["stock"] in set(panel.stock)]
    months = months_by_stock(mapped, config["temperature"])
    available = survey(table.rows, panel, habitat_keys(mapped))
    # Not only those of the panel: once its weights are filled in, a stock can have more years.
    return Dataset(config, stocks, mapped, available, table.at_age, stamps, joined, months)

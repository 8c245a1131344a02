"""Keep the import paths of release 0.1.0 working."""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

# Each released module, and the modules that hold its contents now. A package lists none.
MOVED: dict[str, list[str]] = {
    "compiling": ["models.bayes.compiling"],
    "config": ["runner.config"],
    "csv_files": ["core.csv_files"],
    "eggs": [],
    "eggs.conclusions": ["studies.eggs.conclusions"],
    "eggs.female": ["studies.eggs.female"],
    "eggs.history": ["studies.eggs.history"],
    "eggs.population": ["studies.eggs.population"],
    "errors": ["core.errors"],
    "fingerprint": ["runner.fingerprint"],
    "fits": ["core.stored_fits"],
    "job": ["runner.job"],
    "layout": ["core.layout"],
    "lifecycle": [],
    "lifecycle.dynamics": ["studies.barents.dynamics"],
    "lifecycle.estimates": ["studies.barents.estimates"],
    "lifecycle.findings": ["studies.barents.findings"],
    "lifecycle.gams": ["studies.barents.gams"],
    "lifecycle.hindcast": ["studies.barents.hindcast"],
    "lifecycle.model": ["studies.barents.model"],
    "lifecycle.observing": ["studies.barents.observing"],
    "lifecycle.setup": ["studies.barents.stock_data"],
    "lifecycle.simulate": ["studies.barents.simulate"],
    "notes": ["core.notes"],
    "ocean.seasons": ["core.seasons"],
    "plankton": [],
    "plankton.bayes": ["studies.plankton.bayes"],
    "plankton.curve": ["studies.plankton.curve"],
    "plankton.likelihood": ["studies.plankton.likelihood"],
    "recruitment": [],
    "recruitment.advice": ["advice.replacement_units", "forecast.from_fit", "panel.present"],
    "recruitment.agreement": ["studies.species.agreement"],
    "recruitment.bayes": ["models.bayes.hierarchy"],
    "recruitment.beta_space": ["models.bayes.beta_space"],
    "recruitment.capacity": ["studies.species.capacity"],
    "recruitment.checks": ["models.bayes.predictive_checks"],
    "recruitment.collapsed": ["models.bayes.collapsed"],
    "recruitment.columns": ["core.columns"],
    "recruitment.criteria": ["models.bayes.criteria", "studies.species.model_comparison"],
    "recruitment.curves": ["models.curves"],
    "recruitment.derived": ["studies.species.parameters"],
    "recruitment.describe": [
        "studies.species.stock_summary",
        "panel.notices",
        "models.single.results",
    ],
    "recruitment.design": ["models.mixed.design"],
    "recruitment.findings": ["studies.species.findings"],
    "recruitment.joint": ["studies.comparison.joint"],
    "recruitment.ladder": ["models.mixed.ladder"],
    "recruitment.latent": ["models.bayes.time_series"],
    "recruitment.likelihood": ["models.mixed.likelihood"],
    "recruitment.linking": ["panel.linking"],
    "recruitment.mixed": ["models.mixed.fitting"],
    "recruitment.model": ["models.description"],
    "recruitment.new_stock": ["advice.new_stock"],
    "recruitment.own": ["panel.user_stocks"],
    "recruitment.panel": ["panel.assembly", "panel.ocean_columns"],
    "recruitment.plan": ["runner.plan", "panel.available"],
    "recruitment.pooling": ["studies.species.pooling"],
    "recruitment.posterior": ["models.bayes.posterior"],
    "recruitment.rows": ["models.observations"],
    "recruitment.sensitivity": ["studies.species.sensitivity"],
    "recruitment.serial": ["models.mixed.time_series"],
    "recruitment.series": ["panel.series"],
    "recruitment.simulate": ["panel.simulate"],
    "recruitment.single": ["models.single.least_squares"],
    "recruitment.spr": ["panel.spr"],
    "recruitment.survival": ["models.survival"],
    "recruitment.sympatry": ["studies.comparison.sympatry", "studies.comparison.findings"],
    "recruitment.trust": ["studies.species.recovery"],
    "report.keys": ["report.watched_estimates"],
    "report.progress": ["runner.progress"],
    "resampling": ["core.resampling"],
    "sampling": ["models.bayes.sampling"],
    "schemas": ["runner.schemas"],
    "sources.barents": ["studies.barents.readers"],
    "sources.cells": ["intake.cells"],
    "sources.headers": ["intake.headers"],
    "sources.lowestoft": ["intake.lowestoft"],
    "sources.numbers": ["intake.numbers"],
    "sources.r_files": ["intake.r_files"],
    "sources.stock_table": ["intake.stock_table"],
    "sources.text": ["core.text"],
    "sources.user_table": ["intake.number_table"],
    "stocks": ["sources.stocks", "runner.stock_list"],
    "tables": ["core.estimates"],
}


class _MovedModules(MetaPathFinder, Loader):
    """Makes a released module, when it is imported, from the names in its successors."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        package, _dot, module = name.partition(".")
        if package != "gadid" or module not in MOVED:
            return None
        return ModuleSpec(name, self, is_package=not MOVED[module])

    def exec_module(self, module: ModuleType) -> None:
        for successor in MOVED[module.__name__.removeprefix("gadid.")]:
            contents = vars(import_module(f"gadid.{successor}"))
            vars(module).update(
                {name: value for name, value in contents.items() if not name.startswith("__")}
            )


def install() -> None:
    sys.meta_path.append(_MovedModules())

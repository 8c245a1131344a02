"""Temperature, habitat and fishing in the recruitment of North Atlantic cod and haddock.

The Python interface is this module and `gadid.api`. Every other module is internal.
Editors read __init__.pyi, which is made from this module by `python -m gadid.cli.regenerate`.
"""

from importlib import import_module
from typing import Any

from gadid.compat import finder, moved
from gadid.core.errors import GadidError, GadidWarning
from gadid.core.layout import BUNDLE

# For `module gadid: snakefile: gadid.SNAKEFILE` in another workflow.
SNAKEFILE = str(BUNDLE / "Snakefile")
# Each name, and its module of `api`. They load pandas, which a download or a run with nothing to
# do would pay for.
_ON_FIRST_USE = {
    "Advice": "advise",
    "RecruitForecast": "forecast",
    "StockRecruitFit": "fit",
    "advise": "advise",
    "fit": "fit",
    "forecast_recruits": "forecast",
    "read": "read",
}
__all__ = ["SNAKEFILE", "GadidError", "GadidWarning", *_ON_FIRST_USE]

finder.install()


def __getattr__(name: str) -> Any:
    if name in _ON_FIRST_USE:
        return getattr(import_module(f"gadid.api.{_ON_FIRST_USE[name]}"), name)
    # A released module, such as `gadid.errors`, for a program that never imported it by name.
    if name in moved.MOVED:
        return import_module(f"gadid.{name}")
    raise AttributeError(f"module 'gadid' has no attribute '{name}'")


def __dir__() -> list[str]:
    return __all__

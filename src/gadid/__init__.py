"""Temperature, habitat and fishing in the recruitment of North Atlantic cod and haddock.

The Python interface is this module and `gadid.api`. Every other module is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from gadid.compat import finder, moved
from gadid.core.errors import GadidError, GadidWarning
from gadid.core.layout import BUNDLE

if TYPE_CHECKING:
    from gadid.advice_result import Advice
    from gadid.everyday import advise, fit, forecast_recruits, read
    from gadid.forecast_result import RecruitForecast
    from gadid.result import StockRecruitFit

__all__ = [
    "SNAKEFILE",
    "Advice",
    "GadidError",
    "GadidWarning",
    "RecruitForecast",
    "StockRecruitFit",
    "advise",
    "fit",
    "forecast_recruits",
    "read",
]
# For `module gadid: snakefile: gadid.SNAKEFILE` in another workflow.
SNAKEFILE = str(BUNDLE / "Snakefile")
# These load pandas, which a download or a run with nothing to do would pay for.
_ON_FIRST_USE = {
    **dict.fromkeys(["advise", "fit", "forecast_recruits", "read"], "everyday"),
    "Advice": "advice_result",
    "RecruitForecast": "forecast_result",
    "StockRecruitFit": "result",
}

finder.install()


def __getattr__(name: str) -> Any:
    if name in _ON_FIRST_USE:
        return getattr(import_module(f"gadid.{_ON_FIRST_USE[name]}"), name)
    # A released module, such as `gadid.errors`, for a program that never imported it by name.
    if name in moved.MOVED:
        return import_module(f"gadid.{name}")
    raise AttributeError(f"module 'gadid' has no attribute '{name}'")


def __dir__() -> list[str]:
    return __all__

"""Temperature, habitat and fishing in the recruitment of North Atlantic cod and haddock.

The Python interface is this module and `gadid.api`. Every other module is internal.
Editors read __init__.pyi, which is made from this module by `python -m gadid.cli.regenerate`.
"""

from importlib import import_module

from gadid.compat import finder, moved

# Each public name, and its module. None is loaded until it is used: the command cannot handle
# Ctrl-C before this module is in, and a run with nothing to do would pay for pandas.
_HOMES = {
    "Advice": "api.advise",
    "GadidError": "core.errors",
    "GadidWarning": "core.errors",
    "HierarchyFit": "api.hierarchy",
    "RecruitForecast": "api.forecast",
    "StockRecruitFit": "api.fit",
    "WindowSearch": "api.windows",
    "advise": "api.advise",
    "compare": "api.hierarchy",
    "fit": "api.fit",
    "fit_hierarchy": "api.hierarchy",
    "forecast_recruits": "api.forecast",
    "read": "api.read",
    "search_windows": "api.windows",
}
__all__ = ["SNAKEFILE", *_HOMES]

finder.install()


def __getattr__(name: str) -> object:
    if name in _HOMES:
        return getattr(import_module(f"gadid.{_HOMES[name]}"), name)
    # For `module gadid: snakefile: gadid.SNAKEFILE` in another workflow.
    if name == "SNAKEFILE":
        return str(import_module("gadid.core.layout").BUNDLE / "Snakefile")
    # A released module, such as `gadid.errors`, for a program that never imported it by name.
    if name in moved.MOVED:
        return import_module(f"gadid.{name}")
    raise AttributeError(f"module 'gadid' has no attribute '{name}'")


def __dir__() -> list[str]:
    return __all__

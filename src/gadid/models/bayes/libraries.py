"""PyMC and ArviZ, imported without the work that no fit needs. Take them from here.

Importing them takes longer than most fits do.
"""

import gc
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

# ArviZ works without these. It loads all of Bokeh only to copy three docstrings.
UNUSED = ("bokeh.plotting", "bokeh.models")


@contextmanager
def without_collection() -> Iterator[None]:
    """For work that makes many objects that last, among which to look for garbage is a waste."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_collecting:
            gc.enable()


@contextmanager
def _hidden(names: tuple[str, ...]) -> Iterator[None]:
    """Python takes a module that is None to be missing. One that is already loaded stays."""
    absent: dict[str, Any] = {name: None for name in names if name not in sys.modules}
    sys.modules.update(absent)
    try:
        yield
    finally:
        for name in absent:
            del sys.modules[name]


with without_collection(), _hidden(UNUSED), warnings.catch_warnings():
    warnings.simplefilter("ignore", FutureWarning)  # ArviZ announces its next release on import
    import arviz as az

with without_collection():
    import pymc as pm
    from pymc.model.transform.optimization import freeze_dims_and_data

__all__ = ["az", "freeze_dims_and_data", "pm", "without_collection"]

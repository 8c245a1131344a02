"""A module for each command: its Python call, and the object that it returns.

The package itself offers advice from a stored fit. docs/stored-fits.md has examples.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from gadid.core.errors import GadidError

if TYPE_CHECKING:
    from gadid.api.predict import inference_data, load_fit, new_stock, recruitment, reference_points

__all__ = [
    "GadidError",
    "inference_data",
    "load_fit",
    "new_stock",
    "recruitment",
    "reference_points",
]


def __getattr__(name: str) -> Any:
    """These load xarray, which the other commands would pay for."""
    if name in __all__:
        return getattr(import_module("gadid.api.predict"), name)
    raise AttributeError(f"module 'gadid.api' has no attribute '{name}'")


def __dir__() -> list[str]:
    return __all__

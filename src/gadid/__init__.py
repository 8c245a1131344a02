"""Temperature, habitat and fishing in the recruitment of North Atlantic cod and haddock.

The Python interface is this module and `gadid.api`. Every other module is internal.
"""

from importlib import import_module
from types import ModuleType

from gadid import released

released.install()


def __getattr__(name: str) -> ModuleType:
    """A released module, such as `gadid.errors`, for a program that never imported it by name."""
    if name in released.MOVED:
        return import_module(f"gadid.{name}")
    raise AttributeError(f"module 'gadid' has no attribute '{name}'")

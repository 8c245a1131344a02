"""Keep the import paths of each release working."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

from gadid.compat.moved import MOVED


class _ReleasedModules(MetaPathFinder):
    def find_spec(self, name: str, path: Sequence[str] | None, *_: object) -> ModuleSpec | None:
        package, _dot, module = name.partition(".")
        if package != "gadid" or module not in MOVED:
            return None
        spec = PathFinder.find_spec(name, path)
        if not (spec and spec.origin):
            return ModuleSpec(name, _GoneModule(), is_package=not MOVED[module])
        spec.loader = _ShrunkModule(name, spec.origin)
        return spec


class _GoneModule(Loader):
    """Makes a module that is no longer there from the names in its successors."""

    def exec_module(self, module: ModuleType) -> None:
        vars(module).update(_moved_names(module))


class _ShrunkModule(SourceFileLoader):
    """Loads a module as usual. Its successors are imported only if it is asked for a lost name."""

    def exec_module(self, module: ModuleType) -> None:
        def lost(name: str) -> Any:
            if not name.startswith("__") and name in (names := _moved_names(module)):
                return names[name]
            raise AttributeError(f"module '{module.__name__}' has no attribute '{name}'")

        super().exec_module(module)
        vars(module).setdefault("__getattr__", lost)


def _moved_names(module: ModuleType) -> dict[str, Any]:
    """Where two successors have a name, the later one's counts."""
    return {
        name: value
        for successor in MOVED[module.__name__.removeprefix("gadid.")]
        for name, value in vars(import_module(f"gadid.{successor}")).items()
        if not name.startswith("__")
    }


def install() -> None:
    sys.meta_path.insert(0, _ReleasedModules())

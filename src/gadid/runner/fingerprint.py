"""Hash the code that a rule runs, so that a change to an imported module reruns the rule."""

import hashlib
import re
from functools import cache
from pathlib import Path

from gadid.core.layout import BUNDLE, PACKAGE

# Patterns are ten times quicker than parsing, which every run would pay for. A test compares them.
PLAIN_IMPORT = re.compile(rb"^ *import (gadid[\w.]*)", re.MULTILINE)
FROM_IMPORT = re.compile(rb"^ *from (gadid[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


def code(script: str, *functions: str) -> str:
    """A hash of a rule's script, the functions that it is told to call, and all that they import.

    As a parameter, it reruns the rule when any of that code changes.
    """
    modules = [module_file(function.rpartition(".")[0]) for function in functions]
    return fingerprint(BUNDLE / "scripts" / f"{script}.py", *modules)


def fingerprint(*files: Path) -> str:
    """A hash of the files and of every gadid module that they import, at any remove."""
    digests = sorted(_scan(file)[0] for file in dependencies(*files))
    return hashlib.sha256("".join(digests).encode()).hexdigest()[:16]


def dependencies(*files: Path) -> set[Path]:
    """The files, and every gadid module that they import."""
    found: set[Path] = set()
    pending = list(files)
    while pending:
        if (file := pending.pop()) not in found:
            found.add(file)
            pending.extend(_scan(file)[1])
    return found


def module_file(name: str) -> Path:
    """The source file of a module such as `gadid.ocean.habitat`."""
    return PACKAGE.joinpath(*name.split(".")[1:]).with_suffix(".py")


def module_name(file: Path) -> str:
    return ".".join(["gadid", *file.relative_to(PACKAGE).with_suffix("").parts])


@cache
def _scan(file: Path) -> tuple[str, list[Path]]:
    source = file.read_bytes()
    names = [module.decode() for module in PLAIN_IMPORT.findall(source)]
    for package, imported in FROM_IMPORT.findall(source):
        members = re.findall(r"\w+", imported.decode())
        names += [package.decode(), *(f"{package.decode()}.{member}" for member in members)]
    modules = [module_file(name) for name in names if name.startswith("gadid.")]
    return hashlib.sha256(source).hexdigest(), [path for path in modules if path.is_file()]

"""What a dataset's results were made from."""

import platform
from collections.abc import Mapping, Sequence
from importlib.metadata import distributions
from pathlib import Path
from typing import Any

from gadid.core.hashes import sha256_of
from gadid.core.layout import BUNDLE

FORMAT_VERSION = 1


def provenance(
    inputs: Sequence[str],
    config: Mapping[str, Any],
    code: str,
    as_read: Mapping[str, str] | None = None,
) -> dict[str, Any]:
    """It holds no time, so the same build gives the same file.

    `as_read` has the hashes of inputs that may have changed since the run read them.
    """
    shipped = f"{BUNDLE.as_posix()}/"
    hashes = {
        Path(name).as_posix().removeprefix(shipped): (as_read or {}).get(name)
        or sha256_of(Path(name))
        for name in inputs
    }
    return {
        "version": FORMAT_VERSION,
        "dataset": config["dataset"],
        "seed": config["seed"],
        "code": code,
        "inputs": dict(sorted(hashes.items())),
        "python": platform.python_version(),
        "platform": f"{platform.system()} {platform.machine()}",
        "packages": dict(sorted((package.name, package.version) for package in distributions())),
        "config": config,
    }

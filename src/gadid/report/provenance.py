"""What a dataset's results were made from."""

import platform
from collections.abc import Mapping, Sequence
from importlib.metadata import distributions
from pathlib import Path
from typing import Any

from gadid.core.layout import BUNDLE
from gadid.sources.download import sha256_of

FORMAT_VERSION = 1


def provenance(inputs: Sequence[str], config: Mapping[str, Any], code: str) -> dict[str, Any]:
    """It holds no time, so the same build gives the same file."""
    shipped = f"{BUNDLE.as_posix()}/"
    hashes = {path.as_posix().removeprefix(shipped): sha256_of(path) for path in map(Path, inputs)}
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

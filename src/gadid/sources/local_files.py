"""The files of sources.yaml, for code that reads them outside the workflow's rule `fetch`."""

import sys
from collections.abc import Mapping
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

from gadid.core.hashes import sha256_of
from gadid.core.layout import DOWNLOADS
from gadid.sources.download import Retries, fetch, mirrored


def local_files(config: Mapping[str, Any], source: str) -> list[Path]:
    """Each matches its hash. One in neither the downloads nor the mirror is downloaded."""
    described, files = config["sources"][source], []
    for name, sha256 in described["files"].items():
        url, target = described["url"] + name, DOWNLOADS / source / name
        places = filter(None, [target, mirrored(url)])
        sound = next(
            (path for path in places if path.is_file() and sha256_of(path) == sha256), None
        )
        if not sound:
            # A command's table may be going down a pipe.
            with redirect_stdout(sys.stderr):
                fetch(url, sha256, target, Retries(**config["download"]), sys.stderr)
        files.append(sound or target)
    return files

"""Where the libraries keep what they compile, so that later jobs and runs reuse it."""

import os
import shlex
from pathlib import Path

from gadid.core.layout import CACHE


def cache_folder() -> Path:
    """In the run's folder, unless GADID_CACHE names one for several folders to share."""
    return Path(os.environ.get("GADID_CACHE") or CACHE).expanduser().resolve()


def use_run_caches() -> None:
    """Call this before the libraries are imported, which is when they read their settings."""
    folder = cache_folder()
    os.environ.update(
        JAX_COMPILATION_CACHE_DIR=str(folder / "jax"),
        # With a limit, JAX also locks its cache against parallel jobs.
        JAX_COMPILATION_CACHE_MAX_SIZE=str(100 * 2**20),
        MPLCONFIGDIR=str(folder / "matplotlib"),
        NUMBA_CACHE_DIR=str(folder / "numba"),
        # PyTensor splits its flags as a shell does. Nothing here needs its C compiler.
        PYTENSOR_FLAGS=f"base_compiledir={shlex.quote(str(folder / 'pytensor'))},cxx=",
        XDG_CACHE_HOME=str(folder),
    )

"""Users' names, made fit for files and targets."""

import re
import unicodedata
from collections.abc import Callable, Iterable

# Names of targets and folders, which a species or a model cannot take.
RESERVED = (
    *("all", "data", "report", "verify", "replication", "diagnostics", "comparison"),
    *("plankton", "eggs", "barents", "forecast", "profiles", "trust", "joint", "advice"),
    *("overview", "notices", "calibration", "hierarchy"),
)


def safe_names(names: Iterable[str], adjust: Callable[[str], str] = str) -> dict[str, str]:
    """Each name in a-z, digits and underscores, after `adjust`, and still distinct."""
    codes: dict[str, str] = {}
    for name in sorted(names):
        plain = unicodedata.normalize("NFKD", name.casefold()).encode("ascii", "ignore").decode()
        code = adjust(re.sub(r"[^a-z0-9]+", "_", plain)[:40].strip("_"))
        while code in codes.values():
            code += f"_{len(codes)}"
        codes[name] = code
    return codes

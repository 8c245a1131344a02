"""Tell gadid's configuration from that of another project which shares its folder.

Most Snakemake workflows have a config/config.yaml. Whatever is passed over gets a notice.
"""

import re
from collections.abc import Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from gadid.core.errors import GadidError
from gadid.core.notices import Level, Notice
from gadid.runner.schemas import Config, is_valid, schema_of
from gadid.runner.yaml_files import MOST_BYTES, read_yaml

# Any project may have these keys, so they do not show that a file is gadid's.
COMMONPLACE = (
    *("version", "data", "dataset", "species", "seed"),
    *("years", "months", "area", "encoding", "download"),
)
# Two letters swapped in a word of four are this alike.
ALIKE = 0.75


def foreign_file(path: Path) -> Notice | None:
    """Why the file is another project's, if more of its keys or columns speak for that than not."""
    is_table = path.suffix == ".csv"
    schema = schema_of("stocks" if is_table else path.stem)
    known = schema["properties"]
    content, has_values = (dict.fromkeys(_header(path)), False) if is_table else _top_level(path)
    if content is None:
        return _not_read(path, "it has no lines of `key: value`", Level.INFO)
    shared = [key for key in content if key in known]
    sound = [key for key in shared if not has_values or is_valid({key: content[key]}, schema)]
    ours = [key for key in sound if is_table or key not in COMMONPLACE]
    theirs = [key for key, near in unknown_keys(content, schema).items() if not near]
    theirs += [key for key in shared if key in COMMONPLACE and key not in sound]
    if len(theirs) <= len(ours):
        return None
    reason = f"gadid cannot use its {_listed(theirs)}"
    if shared and not is_table:
        reason += f". So nothing is taken from its {_listed(shared)}"
    # With a key of gadid's in it, the file may be meant for gadid after all.
    return _not_read(path, reason, Level.WARNING if shared else Level.INFO)


def foreign_keys(content: Mapping[Any, Any], name: str) -> list[Notice]:
    """What to say of the top-level keys that the schema of this name does not have."""
    meant = unknown_keys(content, schema_of(name))
    notices = [
        Notice.warning("key_misspelt", f"The key '{key}' is passed over. Did you mean '{near}'?")
        for key, near in meant.items()
        if near
    ]
    if others := [key for key, near in meant.items() if not near]:
        text = f"These keys are not gadid's, and are passed over: {_listed(others)}."
        notices.append(Notice("keys_passed_over", text))
    return notices


def unknown_keys(content: Mapping[Any, Any], schema: Config) -> dict[Any, str | None]:
    """Each, with the known key that it nearly is. Its value must suit that key too.

    So `samples: a.tsv` is no slip for `sampler`, and nor is `samples: {A: a.fastq}`.
    """
    known, found = schema["properties"], {}
    for key in (key for key in content if key not in known):
        alike = get_close_matches(str(key).lower(), known, cutoff=ALIKE)
        found[key] = next((name for name in alike if is_valid({name: content[key]}, schema)), None)
    return found


def _not_read(path: Path, reason: str, level: Level) -> Notice:
    text = f"{path} is not read, because it seems to be another project's: {reason}."
    return Notice("file_passed_over", text, level=level)


def _listed(keys: list[Any], most: int = 8) -> str:
    return ", ".join(f"'{key}'" for key in keys[:most]) + ", …" * (len(keys) > most)


def _top_level(path: Path) -> tuple[dict[str, Any] | None, bool]:
    """Its keys, and whether their values could be read too."""
    try:
        return read_yaml(path), True
    except GadidError:
        # Another project's file may have tags or templates that only that project can read.
        keys = re.findall(r"""(?m)^[{"']*(\w[\w-]*)["']? *:""", _start(path))
        return dict.fromkeys(keys) or None, False


def _header(path: Path) -> list[str]:
    cells = re.split("[,;\t]", _start(path).partition("\n")[0])
    return [name for cell in cells if (name := cell.strip('" \r').lower())]


def _start(path: Path) -> str:
    """Enough to find names in, which are ASCII in any encoding."""
    with path.open("rb") as file:
        return file.read(MOST_BYTES).replace(b"\0", b"").decode("ascii", "ignore")

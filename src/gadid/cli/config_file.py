"""What a command that starts no workflow takes from the folder's config.yaml."""

import json
from collections.abc import Mapping
from typing import Any

from gadid.cli.printing import tell
from gadid.core.layout import CONFIG
from gadid.core.notices import Notice
from gadid.settings.commands import COMMANDS

FILE = CONFIG / "config.yaml"


def over_config(command: str, given: Mapping[str, Any]) -> dict[str, Any]:
    """The given flags, laid over the file. Each setting that the file changes is named."""
    if not FILE.exists():
        return dict(given)
    from gadid.runner.config import merge, read_settings

    config, notices = read_settings()
    taken = {}
    for one in (one for one in COMMANDS[command] if one.section is not None):
        value = (config[one.section] if one.section else config)[one.key]
        # As in a run, a flag replaces only its own role.
        if isinstance(value, dict) and isinstance(given.get(one.key, {}), dict):
            value = {
                role: item for role, item in value.items() if role not in given.get(one.key, ())
            }
        elif one.key in given:
            continue
        if value != one.default:
            taken[one.key] = value
            name = ".".join(filter(None, [one.section, one.key]))
            text = f"From {FILE}: {name} is {json.dumps(value, ensure_ascii=False, default=str)}."
            notices.append(Notice("setting_from_file", text))
    tell(notices)
    return merge(taken, given)

"""Raw replies of the live services, kept with their date and hash so that a run repeats offline.

A file is named by its content and never rewritten. The manifest says which are current and is
replaced last, so an update that fails loses nothing.
"""

import json
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from gadid.core.errors import GadidError
from gadid.sources.download import replacing, sha256_of

FORMAT_VERSION = 1


@dataclass
class Store:
    """`failed` says why each reply that the last update asked for did not come.

    `unfinished_since` is when the others were asked for.
    """

    manifest: Path
    entries: dict[str, dict[str, Any]] = field(default_factory=dict)
    failed: dict[str, str] = field(default_factory=dict)
    unfinished_since: datetime | None = None

    @classmethod
    def open(cls, manifest: Path) -> "Store":
        if not manifest.exists():
            return cls(manifest)
        try:
            content = json.loads(manifest.read_text(encoding="utf-8"))
            if content["version"] != FORMAT_VERSION:
                raise GadidError(
                    f"{manifest} has a format that this gadid does not read. Upgrade gadid."
                )
            since = content.get("unfinished_since")
            since = since and datetime.fromisoformat(since)
            return cls(manifest, dict(content["files"]), content.get("failed", {}), since)
        except (KeyError, TypeError, ValueError):
            raise GadidError(f"{manifest} is damaged. Delete it and run `gadid update`.") from None

    def path(self, name: str) -> Path:
        """The current file of that name, checked against its hash."""
        if not self.holds(name):
            raise GadidError(
                f"{name} is missing or altered in {self.manifest.parent}. Run `gadid update`."
            )
        return self.manifest.with_name(self.entries[name]["file"])

    def holds(self, name: str) -> bool:
        if name not in self.entries:
            return False
        path = self.manifest.with_name(self.entries[name]["file"])
        return path.is_file() and sha256_of(path) == self.entries[name]["sha256"]

    def put(self, name: str, url: str, write: Callable[[Path], object]) -> None:
        """Keep what `write` writes. If nothing changed, the file and its date stay as they are."""
        self.manifest.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=self.manifest.parent, prefix=".partial-") as folder:
            fresh = Path(folder) / name
            write(fresh)
            sha256 = sha256_of(fresh)
            if not (self.holds(name) and self.entries[name]["sha256"] == sha256):
                file = fresh.replace(self.manifest.with_name(f"{sha256[:12]}-{name}")).name
                fetched = datetime.now(UTC).isoformat(timespec="seconds")
                self.entries[name] = {
                    "file": file,
                    "url": url,
                    "sha256": sha256,
                    "fetched": fetched,
                }

    def save(self) -> None:
        content = {"version": FORMAT_VERSION, "files": self.entries}
        content |= {"failed": self.failed} if self.failed else {}
        if self.unfinished_since:
            content["unfinished_since"] = self.unfinished_since.isoformat(timespec="seconds")
        text = json.dumps(content, indent=1, sort_keys=True)
        if not self.manifest.exists() or self.manifest.read_text(encoding="utf-8") != text:
            with replacing(self.manifest) as partial:
                partial.write_text(text, encoding="utf-8")

"""What a file holds, in short."""

import hashlib
from pathlib import Path


def sha256_of(path: Path) -> str:
    """Of a file, or of the names and contents of a folder's files."""
    if path.is_dir():
        files = sorted((file.name, sha256_of(file)) for file in path.iterdir() if file.is_file())
        return hashlib.sha256(ascii(files).encode()).hexdigest()
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()

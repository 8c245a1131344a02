"""Write a file whole or not at all."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4

from gadid.core.errors import GadidError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a draft to write to, which takes the place of `path` once the block has ended well.

    After a full disk or Ctrl-C, an earlier file is still as it was. The draft has the same suffix.
    """
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".partial-{uuid4().hex}{path.suffix}")
    try:
        if target.exists() and not target.is_file():  # A device or a pipe cannot be replaced.
            yield path
            return
        yield draft
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        if error.errno is None:  # Not the system's, but a library's, such as a failed request.
            raise
        raise GadidError(
            f"Cannot save {path}: {error.strerror}. Check its folder, and that the disk "
            "has room."
        ) from None
    finally:
        with suppress(OSError):
            draft.unlink()

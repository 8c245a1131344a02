"""Write a file whole or not at all."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4

from gadid.core.errors import GadidError


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """Give a draft to write to, which takes the place of `target` once the block has ended well.

    After a full disk or Ctrl-C, an earlier file is still as it was. The draft has the same suffix.
    """
    real = Path(os.path.realpath(target))
    draft = real.with_name(f".partial-{uuid4().hex}{target.suffix}")
    try:
        if real.exists() and not real.is_file():  # A device or a pipe cannot be replaced.
            yield target
            return
        yield draft
        if real.exists():
            shutil.copymode(real, draft)
        draft.replace(real)
    except OSError as error:
        if error.errno is None:  # Not the system's, but a library's, such as a failed request.
            raise
        raise GadidError(
            f"Cannot save {target}: {error.strerror}. Check its folder, and that the disk has room."
        ) from None
    finally:
        with suppress(OSError):
            draft.unlink()

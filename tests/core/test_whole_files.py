import errno

import pytest

from gadid.core.errors import GadidError
from gadid.core.whole_files import replacing


@pytest.mark.parametrize(
    ("fault", "raised"),
    [
        (OSError(errno.ENOSPC, "No space left"), GadidError),
        (KeyboardInterrupt(), KeyboardInterrupt),
    ],
)
def test_a_failed_write_leaves_the_earlier_file_and_no_other(tmp_path, fault, raised):
    file = tmp_path / "table.csv"
    file.write_text("earlier")
    with pytest.raises(raised), replacing(file) as draft:
        draft.write_text("hal")
        raise fault
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"table.csv": "earlier"}


def test_a_link_stays_a_link(tmp_path):
    (tmp_path / "link.csv").symlink_to("table.csv")
    with replacing(tmp_path / "link.csv") as draft:
        draft.write_text("new")
    assert (tmp_path / "link.csv").is_symlink()
    assert (tmp_path / "table.csv").read_text() == "new"

import copy
import pickle

import pandas as pd
import yaml

from gadid.core.csv_files import read_csv, write_csv
from gadid.core.notices import Level, Notice, from_table, to_table

DOUBT = Notice.warning("unit_doubt", "007: a unit may be wrong.", "007")
PLAIN = Notice("priors", "Priors are learned.")


def parts(notice):
    return str(notice), notice.code, notice.level, notice.stock, notice.text


def test_a_notice_is_the_string_that_the_releases_gave():
    assert DOUBT == "Warning: 007: a unit may be wrong."
    assert "\n".join([DOUBT, PLAIN]) == "Warning: 007: a unit may be wrong.\nPriors are learned."
    assert yaml.safe_dump([DOUBT]) == yaml.dump([DOUBT]) == yaml.dump([str(DOUBT)])
    assert Notice("x", "No year of no has SSB.", "no").renamed("A") == "No year of A has SSB."
    assert DOUBT.detail == "a unit may be wrong."
    assert DOUBT.renamed("Faroe cod") == "Warning: Faroe cod: a unit may be wrong."


def test_it_keeps_its_parts_through_copies_and_files(tmp_path):
    assert parts(pickle.loads(pickle.dumps(DOUBT))) == parts(copy.deepcopy(DOUBT)) == parts(DOUBT)
    write_csv(to_table([DOUBT, PLAIN]), tmp_path / "notices.csv")
    found = from_table(read_csv(tmp_path / "notices.csv"))
    assert list(map(parts, found)) == [parts(DOUBT), parts(PLAIN)]


def test_a_released_table_of_sentences_still_opens():
    (found,) = from_table(pd.DataFrame({"notice": ["Warning: too few years."]}))
    assert parts(found) == (
        "Warning: too few years.",
        "other",
        Level.WARNING,
        None,
        "too few years.",
    )

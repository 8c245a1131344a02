import copy

from gadid.core.folding import ColumnRole, fold_routine
from gadid.core.notices import Level, Notice

READINGS = [
    ColumnRole("year", "year"),
    ColumnRole("R", "recruits", "in millions", "at age 2"),
]


def test_routine_lines_become_one_that_keeps_headers_units_and_ages():
    warning = Notice.warning("doubtful_unit", "a: check the unit.", "a")
    notices = [READINGS[0], warning, Notice.routine("seed", "The seed is 1."), READINGS[1], "Old."]
    folded = fold_routine(copy.deepcopy(notices))
    assert folded == [
        "Columns read: year; 'R' as recruits, in millions, at age 2. The seed is 1.",
        "Warning: a: check the unit.",
        "Old.",
    ]
    assert [notice.level for notice in folded] == [Level.ROUTINE, Level.WARNING, Level.INFO]


def test_a_lone_routine_line_keeps_its_words():
    assert fold_routine(READINGS[1:]) == ["Column 'R' is read as recruits, in millions, at age 2."]

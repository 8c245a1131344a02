"""Names in any script, with the installed fonts replaced by Matplotlib's own and one made here."""

import io

import matplotlib as mpl
import numpy as np
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from helpers import CASES
from matplotlib.font_manager import fontManager
from PIL import Image

import gadid
from gadid.figures import fonts, marks, style
from gadid.figures.labels import label_points

NAME = "真鱈"
pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture(autouse=True)
def installed(monkeypatch):
    """The paths of the machine's own fonts: none, until a test adds one."""
    paths = []
    bundled = [e for e in fontManager.ttflist if e.fname.startswith(mpl.get_data_path())]
    monkeypatch.setattr(fontManager, "ttflist", bundled)
    monkeypatch.setattr(fonts, "findSystemFonts", lambda: paths)
    for remembered in (caches := (fonts._installed, fonts._family_with, fonts._has_lean_font)):
        remembered.cache_clear()
    yield paths
    for remembered in caches:
        remembered.cache_clear()


def font_of_squares(path, letters):
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    for corner in ((0, 800), (800, 800), (800, 0)):
        pen.lineTo(corner)
    pen.closePath()
    font, glyphs = FontBuilder(1000), [".notdef", "square"]
    font.setupGlyphOrder(glyphs)
    font.setupCharacterMap(dict.fromkeys(map(ord, letters), "square"))
    font.setupGlyf(dict.fromkeys(glyphs, pen.glyph()))
    font.setupHorizontalMetrics(dict.fromkeys(glyphs, (1000, 0)))
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": "Squares", "styleName": "Regular", "psName": "Squares"})
    font.setupOS2()
    font.setupPost()
    font.save(path)
    return str(path)


def named(name):
    """A name as a bold title, beside a row, and beside a point."""
    figure, (ax,) = style.panels(height_in=1.5, width_in=3)
    figure.suptitle(name, weight="bold")
    marks.forest(ax, [name], {"": [[1], [0], [2]]})
    label_points(ax, [1], [0], [name])
    return figure


def test_a_font_that_has_the_letters_is_used_though_installed_late(tmp_path, installed, caplog):
    installed.append(font_of_squares(tmp_path / "squares.ttf", NAME))
    style.save_pages(named(NAME), [named(NAME)], tmp_path / "pages.pdf")
    style.save(named(NAME), [str(tmp_path / "one.png"), str(tmp_path / "one.pdf")], [])
    for name in ("pages.pdf", "one.pdf"):
        content = (tmp_path / name).read_bytes()
        assert b"+Squares" in content and b"LastResort" not in content
    assert not caplog.records


def test_letters_that_no_font_has_give_one_warning(tmp_path):
    result = gadid.fit(CASES / "runs" / "japanese_name.csv", curve="ricker")
    with pytest.warns(gadid.GadidWarning, match="No installed font has the letters 真 鱈,") as told:
        result.plot(file=tmp_path / "plot.png")
    assert len(told) == 1 and (tmp_path / "plot.png").exists()


def test_the_pages_of_a_pdf_share_one_warning(tmp_path):
    with pytest.warns(gadid.GadidWarning, match="letters 真 鯖 鱈,") as told:
        style.save_pages(named(NAME), [named("鯖"), named("Cod")], tmp_path / "pages.pdf")
    assert len(told) == 1


def test_a_figure_that_a_notebook_shows_warns_once():
    figure = named(NAME)
    with pytest.warns(gadid.GadidWarning) as told:
        figure.savefig(io.BytesIO(), bbox_inches="tight")
    assert len(told) == 1


def test_a_figure_of_the_workflow_logs_one_plain_line(tmp_path, capsys):
    style.save(named(NAME), [str(tmp_path / "one.png"), str(tmp_path / "one.pdf")], [])
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("No installed font has the letters 真 鱈,")


@pytest.mark.parametrize("name", ["AVALON Tórshavn, 7 °C −1…", "Треска", "Łeba"])
def test_the_lean_font_changes_nothing_to_see(tmp_path, monkeypatch, name):
    def pixels_and_fonts():
        style.save(named(name), [str(tmp_path / "one.png"), str(tmp_path / "one.pdf")], [])
        with Image.open(tmp_path / "one.png") as image:
            return np.asarray(image, int), (tmp_path / "one.pdf").stat().st_size

    pixels, size = pixels_and_fonts()
    monkeypatch.setattr(fonts, "_has_lean_font", lambda: False)
    whole_pixels, whole_size = pixels_and_fonts()
    assert np.abs(pixels - whole_pixels).mean() < 0.1
    assert (size < whole_size) == name.startswith("AVALON")
    assert fonts.LEAN not in mpl.rcParams["font.sans-serif"]


def test_a_cache_that_cannot_be_written_costs_only_time(tmp_path, monkeypatch):
    monkeypatch.setattr(mpl, "get_cachedir", lambda: str(tmp_path / "absent"))
    style.save_pages(named("Cod"), [], tmp_path / "plot.pdf")
    assert b"+DejaVuSans" in (tmp_path / "plot.pdf").read_bytes()

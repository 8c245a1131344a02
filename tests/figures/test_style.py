import numpy as np
import pytest
from PIL import Image

from gadid.core.errors import GadidError
from gadid.core.notes import SIMULATED
from gadid.figures import style


def test_no_legend_hides_the_warning_on_a_saved_figure(tmp_path):
    figure, (ax,) = style.panels()
    ax.plot([0, 1], label="A line with a long name")
    style.legend_above(figure, ax)
    overlaps = []

    def note_overlap(event):
        (warning,) = (text for text in figure.texts if text.get_text() == SIMULATED)
        boxes = [artist.get_window_extent(event.renderer) for artist in (warning, *figure.legends)]
        overlaps.append(boxes[0].overlaps(boxes[1]))

    figure.canvas.mpl_connect("draw_event", note_overlap)
    style.save(figure, [str(tmp_path / "figure.png")], [SIMULATED])
    assert overlaps and not any(overlaps)


def long_labels():
    figure, (ax,) = style.panels(height_in=2, width_in=3)
    ax.plot([0, 3e7], [0, 4e7])
    ax.set(title="A title that is far wider than the figure that it heads", xlabel="x", ylabel="y")
    return figure


def test_a_saved_figure_has_its_warning_and_a_clear_margin_all_round(tmp_path):
    style.save(long_labels(), [str(tmp_path / "figure.png")], [SIMULATED, "A note"])
    with Image.open(tmp_path / "figure.png") as image:
        pixels = np.asarray(image)
        assert image.text["Subject"] == f"{SIMULATED} · A note"
    is_ink = (pixels < 255).any(axis=2)
    assert is_ink.sum() == is_ink[10:-10, 10:-10].sum()
    assert (pixels[:50] == (0xD5, 0x5E, 0x00)).all(axis=2).any()


def test_powers_of_ten_keep_clear_of_the_title_and_the_ticks(tmp_path):
    figure, clashes = long_labels(), []
    (ax,) = figure.axes

    def note_clashes(event):
        powers = [axis.get_offset_text() for axis in (ax.xaxis, ax.yaxis)]
        (title,) = figure.findobj(
            lambda part: str(part).startswith("Text") and "wider" in str(part)
        )
        others = [title, *ax.get_xticklabels(), *ax.get_yticklabels()]
        boxes = [text.get_window_extent(event.renderer) for text in others]
        assert [power.get_text() for power in powers] == ["1e7", "1e7"]
        clashes.extend(p.get_window_extent(event.renderer).count_overlaps(boxes) for p in powers)

    figure.canvas.mpl_connect("draw_event", note_clashes)
    style.save(figure, [str(tmp_path / "figure.png")], [])
    assert clashes == [0, 0]


@pytest.mark.parametrize(
    ("name", "pages"), [("a.png", 0), ("a.svg", 0), ("a.pdf", 0), ("a.PDF", 2)]
)
def test_a_full_disk_leaves_the_earlier_file_and_gives_a_sentence(tmp_path, name, pages):
    resource = pytest.importorskip("resource")
    path = tmp_path / name
    style.save_pages(style.message("Earlier"), [], path)
    earlier = path.read_bytes()
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    # A write then fails part of the way through a file, as on a full disk.
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, limits[1]))
    try:
        with pytest.raises(GadidError, match=f"Cannot save .*{name}: .* the disk has room"):
            style.save_pages(
                style.message("Later"), [style.message("More") for _ in range(pages)], path
            )
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert list(tmp_path.iterdir()) == [path] and path.read_bytes() == earlier


def test_an_interrupt_between_pages_leaves_the_earlier_file(tmp_path):
    def pages():
        yield style.message("Second")
        raise KeyboardInterrupt

    (path := tmp_path / "pages.pdf").write_text("Earlier")
    with pytest.raises(KeyboardInterrupt):
        style.save_pages(style.message("First"), pages(), path)
    assert path.read_text() == "Earlier"


def test_warming_up_leaves_no_trace(tmp_path, monkeypatch, capsys):
    def saved():
        style.save(long_labels(), [str(tmp_path / "figure.pdf")], [])
        return (tmp_path / "figure.pdf").read_bytes()

    monkeypatch.chdir(tmp_path)
    before = saved()
    style.warm_up()
    assert saved() == before
    assert len(list(tmp_path.iterdir())) == 1 and capsys.readouterr() == ("", "")

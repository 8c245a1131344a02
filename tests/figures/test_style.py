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

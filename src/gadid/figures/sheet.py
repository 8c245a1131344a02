"""The figure that gadid draws on, and the canvas that writes its PNG."""

import warnings
from typing import Any

from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image
from PIL.PngImagePlugin import PngInfo

from gadid.core.errors import GadidWarning
from gadid.figures import fonts


class Sheet(Figure):
    """A figure that finds fonts for its letters, even where a notebook shows it unsaved."""

    has_fonts = False

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        # With no canvas, every measurement of text would make a renderer of its own.
        FigureCanvasAgg(self)

    def draw(self, renderer: RendererBase) -> None:
        with fonts.quietly():
            if not self.has_fonts:
                self.has_fonts = True
                if missing := fonts.supply(fonts.texts_of(self)):
                    warnings.warn(fonts.notice_of(missing), GadidWarning, stacklevel=2)
            super().draw(renderer)


class OpaqueCanvas(FigureCanvasAgg):
    """Opaque and lightly compressed, a PNG is no larger, and takes a third as long to write."""

    def print_png(self, filename_or_obj: Any, *, metadata: Any = None, **_: Any) -> None:
        self.draw()
        pixels, about = self.buffer_rgba(), PngInfo()
        for key, text in (metadata or {}).items():
            about.add_text(key, text)
        height, width, _channels = pixels.shape
        image = Image.frombytes("RGB", (width, height), pixels, "raw", "RGBX")
        image.save(
            filename_or_obj, "png", compress_level=1, dpi=(self.figure.dpi,) * 2, pnginfo=about
        )

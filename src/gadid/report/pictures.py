"""Put the figures in the page, as many as leave it small enough to send by email."""

import base64
import io
import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from markupsafe import Markup, escape
from PIL import Image

MOST_BYTES = 7_800_000
# No user's text can look like this, because its angle brackets are escaped.
PLACE = re.compile(r"<gadid-picture (\d+)>")
COLOURS = 128
# In the page, a PNG with a palette takes about half the bytes of its file, and at most this share.
PNG_SHARE = 0.7


@dataclass(frozen=True)
class Picture:
    """A spare one is the first to be left out."""

    file: str
    description: str
    is_spare: bool


@dataclass
class Pictures:
    """A template calls `place` for each figure, and `fill` then finishes the page."""

    placed: list[Picture] = field(default_factory=list)

    def place(self, file: str, description: str, is_spare: bool = False) -> Markup:
        self.placed.append(Picture(file, description, is_spare))
        return Markup(f"<gadid-picture {len(self.placed) - 1}>")

    def fill(self, page: str, most_bytes: int = MOST_BYTES) -> str:
        tags = [_stand_in(picture) for picture in self.placed]
        room = most_bytes - len("".join([page, *tags]).encode())
        order = sorted(range(len(tags)), key=lambda position: self.placed[position].is_spare)
        has_room = PNG_SHARE * sum(Path(p.file).stat().st_size for p in self.placed) < room
        image = partial(_image, is_compact=not has_room)
        # The report is a run's last job, so another core is free.
        with ThreadPoolExecutor(2) as pool:
            images = pool.map(image, [self.placed[position] for position in order])
            for position, tag in zip(order, images, strict=True):
                if (room := room - len(tag.encode())) < 0:
                    pool.shutdown(cancel_futures=True)
                    break
                tags[position] = tag
        return PLACE.sub(lambda place: tags[int(place[1])], page)


def _image(picture: Picture, is_compact: bool) -> str:
    """Plots have few colours, so a palette keeps their lines and text sharp.

    A compact picture is in lossless WebP. It is two fifths smaller than in PNG, and far slower.
    """
    encoded = io.BytesIO()
    with Image.open(picture.file) as image:
        few_colours = image.convert("RGB").quantize(COLOURS, Image.Quantize.FASTOCTREE)
    # The palette's white is a mean over pale pixels, and would show as a grey box.
    palette = few_colours.getpalette() or []
    few_colours.putpalette([255 if level > 250 else level for level in palette])
    kind = "webp" if is_compact else "png"
    effort = {"lossless": True, "method": 1, "quality": 25} if is_compact else {"compress_level": 3}
    few_colours.save(encoded, kind, **effort)
    return (
        f'<img alt="{escape(picture.description)}" width="{image.width}" height="{image.height}" '
        f'src="data:image/{kind};base64,{base64.b64encode(encoded.getvalue()).decode()}">'
    )


def _stand_in(picture: Picture) -> str:
    return f'<p class="left-out">To keep this page small, open {escape(picture.file)}.</p>'

"""Paints a picture and its overlays into an image, with no display."""

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont

from analyzer.overlays.drawing import LABEL_PIXELS, SHADOW, Drawing
from codec.errors import InputError
from codec.picture import PictureFormat

MAX_PIXELS = 1 << 28


def render(
    rgb: NDArray[np.uint8], drawing: Drawing, picture_format: PictureFormat, scale: float
) -> Image.Image:
    """The conformance window of the uncropped `rgb`, with `scale` pixels to a sample."""
    left, _, top, _ = picture_format.crop
    width, height = picture_format.cropped_size
    size = (max(round(width * scale), 1), max(round(height * scale), 1))
    if size[0] * size[1] > MAX_PIXELS:
        raise InputError(f"an image of {size[0]}x{size[1]} is too large; choose a smaller --scale")
    window = np.array([left, top, left + width, top + height])
    resampling = Image.Resampling.NEAREST if scale >= 1 else Image.Resampling.BOX
    image = Image.fromarray(rgb).crop(tuple(window)).resize(size, resampling)
    if fill := drawing.fill:
        layer = Image.fromarray(fill.rgba).resize(
            size, Image.Resampling.NEAREST, tuple(window / fill.cell)
        )
        image.paste(layer, mask=layer)

    pen = ImageDraw.Draw(image, "RGBA")
    for offset, shadow in ((1, SHADOW), (0, None)):
        for lines in drawing.lines:
            ink = (*(shadow or lines.colour), round(255 * lines.opacity(scale)))
            for segment in ((lines.placed(scale) - (left, top) * 2) * scale + offset).tolist():
                pen.line(segment, ink, lines.width)
    font = ImageFont.load_default(LABEL_PIXELS)
    for labels in drawing.labels:
        centres, texts = labels.placed(scale)
        for centre, text in zip(
            ((centres - (left, top)) * scale).round().tolist(), texts, strict=True
        ):
            pen.text(centre, text, "white", font, "mm", stroke_width=1, stroke_fill="black")
    return image

"""Sample values as text, for a picture that is zoomed in far enough."""

import math

import numpy as np

from analyzer.overlays.drawing import (
    LABEL_CHARACTER_PIXELS,
    LABEL_LINE_PIXELS,
    Area,
    Drawing,
    Labels,
    Lines,
    columns,
    worded,
)
from codec.picture import PictureFormat, Planes

LEAST_ZOOM = 28
GRID_COLOUR = (128, 128, 128)


def sample_values(
    planes: Planes, picture_format: PictureFormat, component: int | None, zoom: float, area: Area
) -> Drawing:
    """One plane's, or luma's and then, with more room, all three stacked in each luma sample."""
    digits = len(str(1 << max(picture_format.bit_depths)))
    shown = [component if component is not None and component < len(planes) else 0]
    shift_x, shift_y = picture_format.subsampling(shown[0])
    if zoom * (1 << shift_x) < max(LEAST_ZOOM, digits * LABEL_CHARACTER_PIXELS + 5):
        return Drawing()
    if zoom * (1 << shift_y) < LEAST_ZOOM / 2:
        return Drawing()
    if component is None and zoom >= 3 * LABEL_LINE_PIXELS + 8:
        shown = list(range(len(planes)))
    width, height = 1 << shift_x, 1 << shift_y
    xs = np.arange(int(area[0]) // width * width, math.ceil(area[2]), width)
    ys = np.arange(int(area[1]) // height * height, math.ceil(area[3]), height)
    x, y = (part.ravel() for part in np.meshgrid(xs, ys))
    boxes, labels = columns(x, y, width, height), []
    for line, each in enumerate(shown):
        across, down = picture_format.subsampling(each)
        texts = worded(planes[each][y >> down, x >> across], str)
        labels.append(Labels(boxes, texts, line=line, line_count=len(shown), always=True))
    grid = [columns(xs, area[1], xs, area[3]), columns(area[0], ys, area[2], ys)]
    return Drawing(lines=[Lines(GRID_COLOUR, np.concatenate(grid), 0)], labels=labels)

"""Turns decoded planes into 8-bit RGB for display."""

import numpy as np
from numpy.typing import NDArray

from codec.picture import Planes, SequenceInfo

BT601, BT709, BT2020 = (0.299, 0.114), (0.2126, 0.0722), (0.2627, 0.0593)
# Kr and Kb, by matrix_coeffs.
LUMA_WEIGHTS = {1: BT709, 4: (0.30, 0.11), 5: BT601, 6: BT601, 7: (0.212, 0.087), 9: BT2020}


def to_rgb(planes: Planes, sequence: SequenceInfo, grey: bool = False) -> NDArray[np.uint8]:
    """Chroma samples are repeated, not interpolated, so each pixel shows real sample values."""
    picture_format, colour = sequence.format, sequence.colour
    # Players take an unspecified matrix to be BT.709 for high definition, and BT.601 below.
    kr, kb = LUMA_WEIGHTS.get(colour.matrix, BT709 if picture_format.height > 576 else BT601)
    depths = picture_format.bit_depths
    luma = _to_display_range(planes[0], depths[0], colour.full_range, is_chroma=False)
    if grey:
        return np.dstack([(luma + 0.5).clip(0, 255).astype(np.uint8)] * 3)
    cb, cr = (_to_display_range(plane, depths[1], colour.full_range, True) for plane in planes[1:])
    red, blue = cr * (2 - 2 * kr), cb * (2 - 2 * kb)
    green = (kr * red + kb * blue) / (kr + kb - 1)
    shift_x, shift_y = picture_format.subsampling(1)
    rgb = np.empty((*luma.shape, 3), np.uint8)
    for channel, difference in enumerate((red, green, blue)):
        values = (difference + 0.5).repeat(1 << shift_x, 1).repeat(1 << shift_y, 0)
        values += luma
        rgb[..., channel] = values.clip(0, 255, out=values)
    return rgb


def _to_display_range(
    plane: NDArray[np.uint8 | np.uint16], depth: int, full_range: bool, is_chroma: bool
) -> NDArray[np.float32]:
    """Luma becomes 0 to 255, and chroma -127.5 to 127.5."""
    step = 1 << (depth - 8)
    zero = 128 * step if is_chroma else 0 if full_range else 16 * step
    extent = (1 << depth) - 1 if full_range else (224 if is_chroma else 219) * step
    values = plane.astype(np.float32)
    values -= zero
    values *= 255 / extent
    return values

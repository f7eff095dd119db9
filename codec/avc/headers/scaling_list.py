"""Scaling matrices (clauses 7.3.2.1.1.1 and 8.5.9)."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from codec.avc.scan import zig_zag
from codec.syntax import SyntaxReader, structure

# Six 4x4 lists (intra Y, Cb, Cr, then inter) and six 8x8 ones (Y intra, Y inter, Cb, Cr).
ScalingLists = tuple[tuple[int, ...], ...]

# Tables 7-3 and 7-4, in zig-zag order.
# fmt: off
INTRA_4X4 = (6, 13, 13, 20, 20, 20, 28, 28, 28, 28, 32, 32, 32, 37, 37, 42)
INTER_4X4 = (10, 14, 14, 20, 20, 20, 24, 24, 24, 24, 27, 27, 27, 30, 30, 34)
INTRA_8X8 = (
    6, 10, 10, 13, 11, 13, 16, 16, 16, 16, 18, 18, 18, 18, 18, 23, 23, 23, 23, 23, 23, 25,
    25, 25, 25, 25, 25, 25, 27, 27, 27, 27, 27, 27, 27, 27, 29, 29, 29, 29, 29, 29, 29, 31,
    31, 31, 31, 31, 31, 33, 33, 33, 33, 33, 36, 36, 36, 36, 38, 38, 38, 40, 40, 42,
)
INTER_8X8 = (
    9, 13, 13, 15, 13, 15, 17, 17, 17, 17, 19, 19, 19, 19, 19, 21, 21, 21, 21, 21, 21, 22,
    22, 22, 22, 22, 22, 22, 24, 24, 24, 24, 24, 24, 24, 24, 25, 25, 25, 25, 25, 25, 25, 27,
    27, 27, 27, 27, 27, 28, 28, 28, 28, 28, 30, 30, 30, 30, 32, 32, 32, 33, 33, 35,
)
# normAdjust by qP % 6: for 4x4 by the number of odd coordinates, for 8x8 by class.
NORMS_4X4 = ((10, 13, 16), (11, 14, 18), (13, 16, 20), (14, 18, 23), (16, 20, 25), (18, 23, 29))
NORMS_8X8 = (
    (20, 18, 32, 19, 25, 24), (22, 19, 35, 21, 28, 26), (26, 23, 42, 24, 33, 31),
    (28, 25, 45, 26, 35, 33), (32, 28, 51, 30, 40, 38), (36, 32, 58, 34, 46, 43),
)
# fmt: on
CLASSES_8X8 = ((0, 3, 4, 3), (3, 1, 5, 1), (4, 5, 2, 5), (3, 1, 5, 1))  # by y % 4 and x % 4
DEFAULT_LISTS: ScalingLists = (*[INTRA_4X4] * 3, *[INTER_4X4] * 3, *[INTRA_8X8, INTER_8X8] * 3)
FLAT_LISTS: ScalingLists = tuple((16,) * len(values) for values in DEFAULT_LISTS)


@structure("scaling_matrix")
def read_scaling_matrix(
    r: SyntaxReader, prefix: str, count: int, fall_back: ScalingLists
) -> ScalingLists:
    """Table 7-2: an absent list is the one before it of its kind, or else that of `fall_back`."""
    lists: list[tuple[int, ...]] = []
    for i, default in enumerate(DEFAULT_LISTS):
        if i < count and r.flag(prefix + "_scaling_list_present_flag", (i,)):
            with r.structure("scaling_list", (i,)):
                lists.append(_read_scaling_list(r, default))
                r.summarise(" ".join(map(str, lists[i])))
        else:
            lists.append(fall_back[i] if i in (0, 3, 6, 7) else lists[i - (1 if i < 6 else 2)])
    return tuple(lists)


def _read_scaling_list(r: SyntaxReader, default: tuple[int, ...]) -> tuple[int, ...]:
    values: list[int] = []
    scale = 8
    while len(values) < len(default):
        scale = (scale + r.se("delta_scale", -128, 127, at=(len(values),))) % 256
        if not scale:
            break
        values.append(scale)
    return (*values, *values[-1:] * (len(default) - len(values))) or default


@lru_cache(maxsize=64)
def level_scales(lists: ScalingLists) -> NDArray[np.int32]:
    """LevelScale4x4 and LevelScale8x8 by list, qP % 6 and position in raster order."""
    y, x = np.mgrid[:8, :8]
    norms = {
        4: np.array(NORMS_4X4)[:, (x % 2 + y % 2)[:4, :4]],
        8: np.array(NORMS_8X8)[:, np.array(CLASSES_8X8)[y % 4, x % 4]],
    }
    scales = []
    for size, of_size in ((4, lists[:6]), (8, lists[6:])):
        columns, rows = np.array(zig_zag(size)).T
        weights = np.empty((6, size, size), np.int32)
        weights[:, rows, columns] = of_size
        scales.append((weights[:, None] * norms[size]).ravel())
    return np.concatenate(scales).astype(np.int32)

"""Where two frames first differ."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analyzer.compare.frame import Frame, common_depths
from analyzer.samples import COMPONENT_NAMES
from codec.fields import as_tabled
from codec.picture import CU_GRID, ParsedPicture


@dataclass(frozen=True, slots=True)
class SampleDifference:
    frame: int  # in output order
    plane: int = 0
    x: int = 0  # in that plane, cropped
    y: int = 0
    a: int | None = None  # the two samples, at the greater of the two depths
    b: int | None = None
    reason: str | None = None  # why the frames cannot be held against each other at all

    def __str__(self) -> str:
        if self.reason:
            return f"frame {self.frame}: {self.reason}"
        place = f"{COMPONENT_NAMES[self.plane]} at {self.x},{self.y}"
        return f"frame {self.frame}, {place}: {self.a} against {self.b}"


@dataclass(frozen=True, slots=True)
class BlockDifference:
    """A differing sample, with its place in the stream."""

    sample: SampleDifference
    picture: int
    position: tuple[int, int]  # in uncropped luma samples, as the tables place its block
    cu: tuple[int, int, int] | None  # x, y and size; None where nothing was decoded

    def __str__(self) -> str:
        block = "block {2}×{2} at {0},{1}".format(*self.cu) if self.cu else "not decoded"
        return f"picture {self.picture}, {block} ({self.sample})"


class FrameDifference:
    def __init__(self, index: int, a: Frame, b: Frame) -> None:
        depths = common_depths(a, b)
        self._index = index
        self._planes = list(zip(a.at_depths(depths), b.at_depths(depths), strict=True))
        self._masks = [x != y for x, y in self._planes]

    def first(self) -> SampleDifference | None:
        """As in a file: plane by plane, row by row."""
        for plane, mask in enumerate(self._masks):
            y, x = divmod(int(mask.argmax()), mask.shape[1])
            if mask[y, x]:
                return self._at(plane, x, y)
        return None

    def first_decoded(self, parsed: ParsedPicture) -> BlockDifference:
        """In the first CU that has one, and there in z order. The frames must differ."""
        picture_format, tables = parsed.coded.sequence.format, parsed.tables
        left = picture_format.crop[0]
        # Each differing sample holds its row, counted from 1, as field macroblocks move rows.
        marks = tuple(np.zeros_like(plane, np.int32) for plane in picture_format.new_planes(False))
        for mask, shown in zip(self._masks, picture_format.cropped(marks), strict=False):
            shown[:] = mask * np.arange(1, len(mask) + 1, dtype=np.int32)[:, None]
        candidates = []
        for plane, rows in enumerate(as_tabled(parsed, marks)):
            ys, xs = np.nonzero(rows)
            if not len(xs):
                continue
            shift_x, shift_y = picture_format.subsampling(plane)
            luma_x, luma_y = xs << shift_x, ys << shift_y
            # As unsigned, the -1 of undecoded places comes last.
            cus = tables.cu_at[luma_y // CU_GRID, luma_x // CU_GRID].astype(np.uint32)
            inside = np.flatnonzero(cus == cus.min())
            order = _z_order(luma_x[inside] >> 2, luma_y[inside] >> 2)
            at = inside[order.argmin()]
            x, y = int(xs[at]) - (left >> shift_x), int(rows[ys[at], xs[at]]) - 1
            position = int(luma_x[at]), int(luma_y[at])
            candidates.append((int(cus[at]), order.min(), plane, x, y, position))
        row, _, plane, x, y, position = min(candidates)
        cu = tables.cus[["x", "y", "size"]][row].item() if row < len(tables.cus) else None
        return BlockDifference(self._at(plane, x, y), parsed.coded.number, position, cu)

    def _at(self, plane: int, x: int, y: int) -> SampleDifference:
        a, b = self._planes[plane]
        return SampleDifference(self._index, plane, x, y, int(a[y, x]), int(b[y, x]))


def _z_order(x: NDArray[Any], y: NDArray[Any]) -> NDArray[Any]:
    order = np.zeros_like(x)
    for bit in range(16):
        order |= (x >> bit & 1) << 2 * bit | (y >> bit & 1) << 2 * bit + 1
    return order

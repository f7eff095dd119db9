"""Where the samples of a picture lie in its reference layer (clause H.8.1.4.1)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from codec.errors import StreamError
from codec.hevc.layers.pps_extension import ColourMapping, Location
from codec.hevc.picture import CodedHevcPicture
from codec.picture import CHROMA_SHIFTS, CodedPicture

ONE = 1 << 16


class Axis(NamedTuple):
    """The region of `size` from `start` is made from that of `ref_size` from `ref_start`."""

    start: int
    size: int
    ref_start: int
    ref_size: int

    @property
    def scale(self) -> int:
        return ((self.ref_size << 16) + (self.size >> 1)) // self.size

    @property
    def vector_scale(self) -> int:
        return min(((self.size << 8) + (self.ref_size >> 1)) // self.ref_size, 4095)

    def subsampled(self, shift: int, ref_shift: int) -> "Axis":
        start, size, ref_start, ref_size = self
        return Axis(start >> shift, size >> shift, ref_start >> ref_shift, ref_size >> ref_shift)

    def sixteenths(self, count: int, phase: int) -> NDArray[np.int64]:
        """The reference position of each of a plane's columns or rows, in 1/16 samples."""
        distances = (np.arange(count, dtype=np.int64) - self.start) * self.scale
        shift = (self.scale * phase + 8) >> 4
        places: NDArray[np.int64] = (distances - shift + (1 << 11)) >> 12
        return places + (self.ref_start << 4)

    def motion_units(self, count: int) -> NDArray[np.int64]:
        """The reference layer's 16x16 unit that each of ours takes its motion from."""
        centres = 16 * np.arange(count, dtype=np.int64) + 8
        places: NDArray[np.int64] = ((centres - self.start) * self.scale + ONE // 2) >> 16
        return (places + self.ref_start + 4) >> 4


class Geometry(NamedTuple):
    axes: tuple[Axis, ...]  # x and y, in luma samples
    phases: tuple[int, int, int, int]  # luma x and y, chroma x and y
    colour_mapping: ColourMapping | None
    same_grid: bool  # equalPictureSizeAndOffsetFlag


def geometry_between(picture: CodedHevcPicture, lower: CodedPicture) -> Geometry:
    """Raises StreamError where the one cannot be predicted from the other."""
    own, other = picture.sequence.format, lower.sequence.format
    location = picture.pps.multilayer.locations.get(lower.layer, Location())
    axes = []
    for d, (size, ref_size) in enumerate(((own.width, other.width), (own.height, other.height))):
        shift = CHROMA_SHIFTS[own.chroma_format_idc][d]
        ref_shift = CHROMA_SHIFTS[other.chroma_format_idc][d]
        start, end = (offset << shift for offset in location.scaled[d::2])
        ref_start, ref_end = (offset << ref_shift for offset in location.region[d::2])
        axes.append(Axis(start, size - start - end, ref_start, ref_size - ref_start - ref_end))
        if min(axes[-1].size, axes[-1].ref_size) < 2:
            raise StreamError("the offsets in the PPS leave no region of the picture")
    phases = location.phases
    if not phases:
        vertical = axes[1]
        drop = (4 * vertical.size + (vertical.ref_size >> 1)) // vertical.ref_size - 4
        phases = (0, 0, 0, 0 if own.chroma_format_idc == 3 else drop)
    mapping = picture.pps.multilayer.colour_mapping
    if mapping and lower.layer not in mapping.layers:
        mapping = None
    if mapping and mapping.input_depths != other.bit_depths[:2]:
        raise StreamError("the colour mapping table is for pictures of another depth")
    same_grid = (
        (own.width, own.height) == (other.width, other.height)
        and not any(location.scaled + location.region)
        and not any(phases)
    )
    return Geometry(tuple(axes), phases, mapping, same_grid)

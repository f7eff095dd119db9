"""One frame of any video, and what makes two of them comparable."""

from dataclasses import dataclass

import numpy as np

from analyzer.decoder import Decoded
from codec.picture import PictureFormat, Planes


@dataclass(frozen=True, slots=True)
class Frame:
    planes: Planes  # cropped
    format: PictureFormat
    decoded: Decoded | None = None  # if it comes from a stream

    @classmethod
    def of(cls, decoded: Decoded) -> "Frame":
        assert decoded.samples
        picture_format = decoded.parsed.coded.sequence.format
        return cls(picture_format.cropped(decoded.samples.planes), picture_format, decoded)

    def at_depths(self, depths: tuple[int, ...]) -> Planes:
        """Its first planes, scaled by shifting, as encoders scale their input."""
        planes = []
        for plane, own, depth in zip(self.planes, self.format.bit_depths, depths, strict=False):
            if depth > own:
                plane = plane.astype(np.uint16) << (depth - own)
            elif depth < own:
                halved = (plane >> (own - depth - 1)).astype(np.uint32)
                plane = np.minimum((halved + 1) >> 1, (1 << depth) - 1).astype(np.uint16)
            planes.append(plane)
        return tuple(planes)

    def uncropped(self, like: PictureFormat) -> Planes:
        """At the depths of `like`, and with the edges repeated up to its size."""
        left, right, top, bottom = like.crop
        planes = []
        for component, plane in enumerate(self.at_depths(like.bit_depths)):
            x, y = like.subsampling(component)
            margins = (top >> y, bottom >> y), (left >> x, right >> x)
            planes.append(np.pad(plane, margins, "edge").astype(like.sample_type))
        return tuple(planes)


def comparable(a: PictureFormat, b: PictureFormat) -> bool:
    """4:0:0 goes with any chroma format: luma alone is then compared."""
    chroma = {a.chroma_format_idc, b.chroma_format_idc} - {0}
    return a.cropped_size == b.cropped_size and len(chroma) < 2


def common_depths(a: Frame, b: Frame) -> tuple[int, ...]:
    """For each plane that both have, the greater depth."""
    return tuple(map(max, a.format.bit_depths, b.format.bit_depths))

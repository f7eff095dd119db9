"""Writes decoded pictures in output order, as raw planes or as Y4M."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import BinaryIO

import numpy as np

from analyzer.decoder import Decoded
from analyzer.reordering import reordered
from codec.errors import InputError
from codec.picture import CodedPicture, PictureFormat, Planes

Y4M_DEFAULT_RATE = Fraction(25)  # the format has no way to leave it open


def in_output_order(
    decoded: Iterable[Decoded], selection: Sequence[CodedPicture]
) -> Iterator[Planes]:
    """The cropped planes of those pictures of `selection` that are output."""
    for picture in reordered(decoded, selection):
        assert picture.samples
        yield _as_written(picture.samples.planes, picture.parsed.coded.sequence.format)


def _as_written(planes: Planes, picture_format: PictureFormat) -> Planes:
    cropped = picture_format.cropped(planes)
    if len(cropped) > 1 or not picture_format.grey_chroma:
        return cropped
    (luma,) = cropped
    grey = np.full_like(luma[::2, ::2], 1 << (picture_format.bit_depths[0] - 1))
    return luma, grey, grey


def _y4m_colour_space(picture_format: PictureFormat) -> str:
    depth, chroma = picture_format.bit_depths[0], picture_format.chroma_format.replace(":", "")
    if chroma == "400":
        if not picture_format.grey_chroma:
            return "mono" + str(depth) * (depth > 8)
        chroma = "420"
    return chroma + (f"p{depth}" if depth > 8 else "mpeg2" * (chroma == "420"))


def y4m_header(selection: Sequence[CodedPicture]) -> bytes:
    sequence = selection[0].sequence
    formats = {picture.sequence.format for picture in selection}
    if len({(f.cropped_size, f.chroma_format_idc, f.bit_depths) for f in formats}) > 1:
        raise InputError("Y4M cannot hold pictures of changing size or format; write .yuv instead")
    if len(set(sequence.format.bit_depths)) > 1:
        raise InputError("Y4M cannot hold luma and chroma of unequal depth; write .yuv instead")
    width, height = sequence.format.cropped_size
    rate, aspect = sequence.frame_rate or Y4M_DEFAULT_RATE, sequence.sample_aspect_ratio
    chroma = _y4m_colour_space(sequence.format)
    return (
        f"YUV4MPEG2 W{width} H{height} F{rate.numerator}:{rate.denominator} "
        f"I{'?' if sequence.field_pictures or sequence.field_coding else 'p'} "
        f"A{f'{aspect.numerator}:{aspect.denominator}' if aspect else '0:0'} C{chroma} "
        f"XCOLORRANGE={'FULL' if sequence.colour.full_range else 'LIMITED'}\n"
    ).encode()


def write_frames(frames: Iterable[Planes], file: BinaryIO, frame_header: bytes = b"") -> None:
    for planes in frames:
        file.write(frame_header)
        for plane in planes:
            file.write(np.ascontiguousarray(plane, plane.dtype.newbyteorder("<")).data)

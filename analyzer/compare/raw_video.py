"""Reads uncompressed video: Y4M, and raw planes."""

import os
from collections.abc import Generator, Sequence
from dataclasses import replace
from itertools import chain, repeat
from pathlib import Path
from typing import Self

import numpy as np

from analyzer.compare.frame import Frame
from analyzer.compare.naming import naming
from analyzer.compare.raw_format import (
    FORMAT_EXAMPLE,
    RawFormat,
    describe,
    format_in_name,
    plane_shapes,
)
from analyzer.source import FileSource
from codec.errors import InputError
from codec.picture import PictureFormat

Y4M_SIGNATURE = b"YUV4MPEG2 "
Y4M_MAX_HEADER = 4096
Layout = list[tuple[int, PictureFormat]]  # each frame's offset and format


def is_y4m(path: Path) -> bool:
    with naming(path):
        source = FileSource(path)
    try:
        return source.read(0, min(source.size, len(Y4M_SIGNATURE))) == Y4M_SIGNATURE
    finally:
        source.close()


class RawVideo:
    """`like` has the formats of the frames that it is compared with, which raw planes default to.

    `notes` says what was assumed beyond that.
    """

    def __init__(
        self,
        path: str | os.PathLike[str],
        like: Sequence[PictureFormat] = (),
        given: RawFormat | None = None,
    ) -> None:
        self.path = Path(path)
        self.notes: list[str] = []
        with naming(self.path):
            self._source = FileSource(self.path)
            try:
                if not self._source.size:
                    raise InputError("the file is empty")
                if is_y4m(self.path):
                    self._layout = self._y4m_layout()
                else:
                    self._layout = self._choose_layout(like, given or RawFormat())
            except BaseException:
                self.close()
                raise
        self.formats = [picture_format for _, picture_format in self._layout]

    def frame(self, index: int) -> Frame:
        with naming(self.path):
            if index >= len(self._layout):
                raise InputError(f"there is no frame {index}: it has 0 to {len(self._layout) - 1}")
            frame = self._read(*self._layout[index])
            if not _within_depth(frame):
                raise InputError(
                    f"frame {index} has samples too large for {describe(frame.format)}"
                )
        return frame

    def frames(self, indexes: Sequence[int]) -> Generator[Frame, None, None]:
        return (self.frame(index) for index in indexes)

    def close(self) -> None:
        self._source.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _read(self, offset: int, picture_format: PictureFormat) -> Frame:
        sample_type = np.dtype(picture_format.sample_type).newbyteorder("<")
        samples = np.frombuffer(self._source.read(offset, _bytes(picture_format)), sample_type)
        planes = []
        for rows, columns in plane_shapes(picture_format):
            plane, samples = np.split(samples, [rows * columns])
            planes.append(plane.reshape(rows, columns))
        return Frame(tuple(planes), picture_format)

    def _choose_layout(self, like: Sequence[PictureFormat], given: RawFormat) -> Layout:
        if not like:
            like = [format_in_name(self.path.name)]
            if not (given.size or like[0].width):
                raise InputError(f"raw video has no header: give its format, as {FORMAT_EXAMPLE}")
        expected = given.over(like[0])
        layout = self._fitting_layout(like, given)
        # Bytes of 8-bit video, taken in pairs, make samples that 10 or 12 bits cannot hold.
        if not (given.bit_depth or (layout and _within_depth(self._read(*layout[0])))):
            layout = self._fitting_layout(like, replace(given, bit_depth=8))
        if not layout:
            raise InputError(
                f"its size of {self._source.size:,} bytes does not fit {describe(expected)}, where "
                f"a frame has {_bytes(expected):,} bytes; give its format, as {FORMAT_EXAMPLE}"
            )
        if layout[0][1] != expected:
            taken = describe(layout[0][1])
            self.notes.append(f"taken as {taken}, as it does not fit {describe(expected)}")
        return layout

    def _fitting_layout(self, like: Sequence[PictureFormat], given: RawFormat) -> Layout:
        layout = self._raw_layout(like, given)
        if given.chroma_format_idc is None and not like[0].chroma_format_idc:
            # 4:0:0 is often stored as 4:2:0, with grey or unused chroma.
            with_chroma = self._raw_layout(like, replace(given, chroma_format_idc=1))
            is_usual = like[0].grey_chroma and len(layout) != len(like)
            if with_chroma and (not layout or is_usual or len(with_chroma) == len(like)):
                return with_chroma
        return layout

    def _raw_layout(self, like: Sequence[PictureFormat], given: RawFormat) -> Layout:
        """Empty unless the file ends with a frame."""
        formats = {other: given.over(other) for other in set(like)}
        sizes = {other: _bytes(own) for other, own in formats.items()}
        layout, offset = [], 0
        for other in chain(like, repeat(like[-1])):
            if offset >= self._source.size:
                break
            layout.append((offset, formats[other]))
            offset += sizes[other]
        return layout if offset == self._source.size else []

    def _y4m_layout(self) -> Layout:
        header = self._line(0)
        tags = {word[0]: word[1:] for word in header.decode("latin-1").split()[1:]}
        try:
            given = RawFormat.parse(f"{tags.get('W')}x{tags.get('H')} {tags.get('C', '420')}")
        except InputError as error:
            raise InputError(f"its Y4M header cannot be used: {error}") from error
        picture_format = given.over(format_in_name(""))
        layout: Layout = []
        offset, size = len(header), _bytes(picture_format)
        while offset < self._source.size:
            line = self._line(offset)
            if offset + len(line) + size > self._source.size:
                raise InputError(f"it ends inside frame {len(layout)}")
            if not line.startswith(b"FRAME"):
                raise InputError(f"frame {len(layout)} does not start with FRAME, at byte {offset}")
            layout.append((offset + len(line), picture_format))
            offset += len(line) + size
        if not layout:
            raise InputError("it has no frames")
        return layout

    def _line(self, offset: int) -> bytes:
        data = self._source.read(offset, min(Y4M_MAX_HEADER, self._source.size - offset))
        return b"".join(data.partition(b"\n")[:2])


def _bytes(picture_format: PictureFormat) -> int:
    samples = sum(rows * columns for rows, columns in plane_shapes(picture_format))
    return samples * np.dtype(picture_format.sample_type).itemsize


def _within_depth(frame: Frame) -> bool:
    return all(
        depth == 8 * plane.itemsize or int(plane.max()) < 1 << depth
        for plane, depth in zip(frame.planes, frame.format.bit_depths, strict=True)
    )

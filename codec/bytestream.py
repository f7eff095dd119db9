"""NAL units, and the byte stream format that both standards define in their Annex B."""

import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

from codec.errors import InputError
from codec.tally import Group, Tally

START_CODE = b"\0\0\1"
SCAN_CHUNK = 1 << 20
# Larger than the coded picture buffer of any level, so no valid NAL unit is cut.
MAX_NAL_SIZE = 128 << 20


class ByteSource(Protocol):
    """Random access to bytes, from any thread."""

    size: int

    def read(self, offset: int, size: int) -> bytes: ...


@dataclass(frozen=True, slots=True)
class NalUnit:
    """Where a NAL unit lies. Sizes are in bytes."""

    source: ByteSource
    offset: int  # of the NAL unit header
    size: int
    checksum: int
    start_code: int  # 3, or 4 with a zero_byte
    leading_zeros: int = 0
    trailing_zeros: int = 0
    junk: int = 0  # bytes beside it that belong to no NAL unit

    @property
    def span(self) -> int:
        """Its share of the byte stream. The spans of all units add up to the stream's size."""
        return self.size + self.start_code + self.leading_zeros + self.trailing_zeros + self.junk

    def read(self) -> bytes:
        data = self.source.read(self.offset, self.size)
        # Encoders under test overwrite their output; never mix the old index with new bytes.
        if zlib.crc32(data) != self.checksum:
            raise InputError("the file has changed since it was opened; open it again")
        return data

    def tally_framing(self, rbsp: bytes, tally: Tally) -> None:
        """Books every byte of the span that is not part of `rbsp`."""
        tally.add("start_code_prefix_one_3bytes", Group.FRAMING, 24)
        for element, count in (
            ("zero_byte", self.start_code - 3),
            ("leading_zero_8bits", self.leading_zeros),
            ("trailing_zero_8bits", self.trailing_zeros),
            ("emulation_prevention_three_byte", self.size - len(rbsp)),
        ):
            tally.add(element, Group.FRAMING, 8 * count, count)
        if self.junk:
            tally.add("unparsed", Group.UNPARSED, 8 * self.junk)


def remove_emulation_prevention(data: bytes) -> bytes:
    return data.replace(b"\0\0\3", b"\0\0")


def _start_code_offsets(source: ByteSource) -> Iterator[int]:
    overlap = len(START_CODE) - 1
    for base in range(0, source.size, SCAN_CHUNK):
        chunk = source.read(base, min(SCAN_CHUNK + overlap, source.size - base))
        found = chunk.find(START_CODE)
        while found >= 0:
            yield base + found
            found = chunk.find(START_CODE, found + len(START_CODE))


def scan_byte_stream(source: ByteSource) -> Iterator[tuple[NalUnit, bytes]]:
    """Yields each NAL unit with its bytes (clause B.2)."""
    offsets = _start_code_offsets(source)
    start = next(offsets, None)
    if start is None:
        return
    lead = source.read(max(0, start - SCAN_CHUNK), min(start, SCAN_CHUNK))
    zeros = len(lead) - len(lead.rstrip(b"\0"))
    zero_byte = min(zeros, 1)
    leading_zeros, junk = zeros - zero_byte, start - zeros

    while start is not None:
        following = next(offsets, None)
        offset = start + len(START_CODE)
        room = (source.size if following is None else following) - offset
        padded = source.read(offset, min(room, MAX_NAL_SIZE))
        data = padded.rstrip(b"\0")
        zeros = len(padded) - len(data)
        next_zero_byte = min(zeros, 1) if following is not None else 0
        unit = NalUnit(
            source,
            offset,
            len(data),
            zlib.crc32(data),
            start_code=3 + zero_byte,
            leading_zeros=leading_zeros,
            trailing_zeros=zeros - next_zero_byte,
            junk=junk + room - len(padded),
        )
        yield unit, data
        start, zero_byte, leading_zeros, junk = following, next_zero_byte, 0, 0

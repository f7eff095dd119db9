"""NAL units, and the byte stream format that both standards define in their Annex B."""

import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, Protocol

from codec.errors import InputError
from codec.tally import Group, Tally

START_CODE = b"\0\0\1"
SCAN_CHUNK = 1 << 20
# Larger than the coded picture buffer of any level of the 4:2:0 profiles.
MAX_NAL_SIZE = 128 << 20
KEPT_OF_OVERSIZED = 1 << 20


class ByteSource(Protocol):
    """Random access to bytes, from any thread."""

    @property
    def size(self) -> int: ...

    def read(self, offset: int, size: int) -> bytes: ...


class Packet(NamedTuple):
    """The sample, block, PES packet or image item in which a container carries NAL units."""

    number: int
    offset: int  # in the file
    pts: int | None = None  # in `time_base`, as stored: edit lists are not applied
    dts: int | None = None
    time_base: Fraction = Fraction(1)
    duration: int | None = None
    sync: bool | None = None  # whether the container marks it as a place to start decoding


@dataclass(frozen=True, slots=True)
class NalUnit:
    """Where a NAL unit lies. Sizes are in bytes."""

    source: ByteSource
    offset: int  # of the NAL unit header
    size: int
    checksum: int
    start_code: int  # 3, or 4 with a zero_byte; 0 where a length field stands for it
    leading_zeros: int = 0
    trailing_zeros: int = 0
    junk: int = 0  # bytes beside it that belong to no NAL unit
    length_field: int = 0  # the size of the length before it
    packet: Packet | None = None  # None outside a container, and in a configuration record
    damage: tuple[str, ...] = ()  # what is wrong with the framing or the container here

    @property
    def span(self) -> int:
        """Its share of the byte stream. The spans of all units add up to the stream's size."""
        padding = self.leading_zeros + self.trailing_zeros + self.junk
        return self.size + self.start_code + self.length_field + padding

    def read(self) -> bytes:
        data = self.source.read(self.offset, self.size)
        # Encoders under test overwrite their output; never mix the old index with new bytes.
        if zlib.crc32(data) != self.checksum:
            raise InputError("the file has changed since it was opened; open it again")
        return data

    def tally_framing(self, rbsp: bytes, tally: Tally) -> None:
        """Books every byte of the span that is not part of `rbsp`."""
        if self.start_code:
            tally.add("start_code_prefix_one_3bytes", Group.FRAMING, 24)
        if self.length_field:
            tally.add("NALUnitLength", Group.FRAMING, 8 * self.length_field)
        for element, count in (
            ("zero_byte", max(self.start_code - 3, 0)),
            ("leading_zero_8bits", self.leading_zeros),
            ("trailing_zero_8bits", self.trailing_zeros),
            ("emulation_prevention_three_byte", self.size - len(rbsp)),
        ):
            tally.add(element, Group.FRAMING, 8 * count, count)
        if self.junk:
            tally.add("unparsed", Group.UNPARSED, 8 * self.junk)


def remove_emulation_prevention(data: bytes) -> bytes:
    return data.replace(b"\0\0\3", b"\0\0")


def oversized(size: int) -> str:
    return (
        f"a NAL unit of {size:,} bytes is above Bitloupe's limit of {MAX_NAL_SIZE >> 20} MiB; "
        "only its start is read"
    )


def chunks_of(source: ByteSource, start: int, end: int) -> Iterator[bytes]:
    for base in range(start, end, SCAN_CHUNK):
        yield source.read(base, min(SCAN_CHUNK, end - base))


def scan_byte_stream(source: ByteSource) -> Iterator[tuple[NalUnit, bytes]]:
    """Yields each NAL unit with its bytes (clause B.2)."""
    return split_byte_stream(source, chunks_of(source, 0, source.size))


def split_byte_stream(
    source: ByteSource, chunks: Iterable[bytes], base: int = 0
) -> Iterator[tuple[NalUnit, bytes]]:
    """The same for a byte stream that comes in pieces, and whose first byte counts as `base`."""
    stretches = _between_start_codes(chunks)
    lead = next(stretches)
    zero_byte = min(lead.zeros, 1)
    leading_zeros, junk = lead.zeros - zero_byte, lead.size
    offset = base + lead.size + lead.zeros + len(START_CODE)
    for data, size, zeros, is_last in stretches:
        next_zero_byte = 0 if is_last else min(zeros, 1)
        unit = NalUnit(
            source,
            offset,
            len(data),
            zlib.crc32(data),
            start_code=3 + zero_byte,
            leading_zeros=leading_zeros,
            trailing_zeros=zeros - next_zero_byte,
            junk=junk + size - len(data),
            damage=(oversized(size),) if size > len(data) else (),
        )
        yield unit, data
        offset += size + zeros + len(START_CODE)
        zero_byte, leading_zeros, junk = next_zero_byte, 0, 0


class _Stretch(NamedTuple):
    data: bytes  # only the start, if `size` is above the limit
    size: int
    zeros: int  # that follow
    is_last: bool


def _between_start_codes(chunks: Iterable[bytes]) -> Iterator[_Stretch]:
    """Zeros are counted and not held, as a recorder may have reserved gigabytes of them."""
    parts: list[bytes] = []
    size = zeros = 0
    for chunk in chunks:
        if chunk == bytes(len(chunk)):  # Searching zeros for start codes is slow.
            zeros += len(chunk)
            continue
        carried = min(zeros, 2)  # A start code may lie across two chunks.
        zeros -= carried
        for place, piece in enumerate((bytes(carried) + chunk).split(START_CODE)):
            if place:
                yield _Stretch(b"".join(parts), size, zeros, False)
                parts, size, zeros = [], 0, 0
            if content := piece.rstrip(b"\0"):
                size += zeros + len(content)
                if size > MAX_NAL_SIZE:
                    parts = [_start_of(parts or [bytes(min(zeros, KEPT_OF_OVERSIZED))])]
                else:
                    parts += (bytes(zeros), content) if zeros else (content,)
                zeros = 0
            zeros += len(piece) - len(content)
    yield _Stretch(b"".join(parts), size, zeros, True)


def _start_of(parts: list[bytes]) -> bytes:
    start = bytearray()
    for part in parts:
        start += part[: KEPT_OF_OVERSIZED - len(start)]
    return bytes(start)

"""NAL units that each follow their length: a container's samples, and raw dumps of them."""

import re
import zlib
from collections.abc import Iterator
from dataclasses import replace

from codec.bytestream import (
    KEPT_OF_OVERSIZED,
    MAX_NAL_SIZE,
    SCAN_CHUNK,
    START_CODE,
    ByteSource,
    NalUnit,
    Packet,
    oversized,
    split_byte_stream,
)

DUMP_FIELD = 4
CHAIN = 3  # so many plausible units in a row are no accident
LONGEST_JUNK = 1 << 20  # before the first unit of a dump
INSPECTED = 1 << 12  # bytes of a unit
NOT_IN_A_UNIT = re.compile(rb"\0\0[\0-\2]")
# After damage, only units below 1 MiB are looked for, which keeps the candidates few.
LIKELY_LENGTH = re.compile(rb"(?=\0(?:[\1-\x0f]..|\0[^\0].|\0\0[^\0\1])[\1-\x7f])", re.DOTALL)


def unit_at(
    source: ByteSource,
    offset: int,
    size: int,
    length_field: int,
    packet: Packet | None = None,
    damage: tuple[str, ...] = (),
) -> tuple[NalUnit, bytes]:
    """Muxers that convert a byte stream often leave its trailing zeros in the unit."""
    kept = size if size <= MAX_NAL_SIZE else KEPT_OF_OVERSIZED
    data = source.read(offset, kept).rstrip(b"\0")
    unit = NalUnit(
        source,
        offset,
        len(data),
        zlib.crc32(data),
        start_code=0,
        trailing_zeros=kept - len(data),
        junk=size - kept,
        length_field=length_field,
        packet=packet,
        damage=damage if kept == size else (*damage, oversized(size)),
    )
    return unit, data


def split_sample(
    source: ByteSource, start: int, end: int, length_field: int, packet: Packet
) -> Iterator[tuple[NalUnit, bytes]]:
    """A unit takes in whatever follows it in the sample that cannot be another unit."""
    while (offset := start + length_field) < end:
        length = int.from_bytes(source.read(start, length_field))
        room, damage = end - offset, ""
        if not 0 < length <= room:
            damage = f"NALUnitLength is {length}, but its sample has room for 1 to {room}"
            length = room
        following = source.read(offset + length, min(room - length, length_field + 1))
        if following and (len(following) <= length_field or not any(following)):
            if any(following):
                damage = f"its sample ends with {len(following)} bytes that are no NAL unit"
            length = room
        faults = (damage,) * bool(damage)
        yield from _parted(*unit_at(source, offset, length, length_field, packet, faults))
        start = offset + length


def _parted(unit: NalUnit, data: bytes) -> Iterator[tuple[NalUnit, bytes]]:
    """Some phones put several units, with start codes between them, behind one length."""
    size = len(data[: data.find(START_CODE)].rstrip(b"\0")) if START_CODE in data else 0
    if not size or unit.junk:
        yield unit, data
        return
    damage = (*unit.damage, "one NALUnitLength covers several NAL units with start codes")
    yield unit_at(unit.source, unit.offset, size, unit.length_field, unit.packet, damage)
    rest = [data[size:], bytes(unit.trailing_zeros)]
    for other, content in split_byte_stream(unit.source, rest, unit.offset + size):
        yield replace(other, packet=unit.packet), content


def is_dump(source: ByteSource) -> bool:
    """Whether the file starts as NAL units with 4-byte lengths do."""
    return _starts_chain(source, 0, 2)


def scan_dump(source: ByteSource) -> Iterator[tuple[NalUnit, bytes]]:
    """After junk or a wrong length, it goes on where the next run of plausible units starts."""
    start = junk = 0 if is_dump(source) else _next_chain(source, 0, LONGEST_JUNK)
    while (offset := start + DUMP_FIELD) < source.size:
        length = int.from_bytes(source.read(start, DUMP_FIELD))
        start, damage = offset + length, ""
        if start != source.size and _plausible_end(source, start) is None:
            resumption = _next_chain(source, offset, source.size)
            if not _is_damaged_length(source, start, resumption):
                start = resumption
                what = "the file ends" if start == source.size else "the next unit starts"
                damage = f"NALUnitLength is {length}, but {what} after {start - offset} bytes"
        unit, data = unit_at(source, offset, start - offset, DUMP_FIELD)
        if junk or (damage and not unit.size <= length < start - offset):  # Zeros may follow.
            faults = (damage,) * bool(damage) + unit.damage
            unit, junk = replace(unit, junk=unit.junk + junk, damage=faults), 0
        yield unit, data


def _is_damaged_length(source: ByteSource, start: int, end: int) -> bool:
    """Whether a unit that ends at `end` has its length at `start`, with one byte wrong."""
    if start + DUMP_FIELD >= end:
        return start == end
    if source.read(start + DUMP_FIELD, 1) == b"\0":  # padding
        return False
    stored, right = source.read(start, DUMP_FIELD), (end - start - DUMP_FIELD).to_bytes(8)[4:]
    return sum(a != b for a, b in zip(stored, right, strict=True)) <= 1


def _plausible_end(source: ByteSource, start: int) -> int | None:
    """Where the unit whose length stands at `start` ends, which may be beyond the file."""
    if start + DUMP_FIELD >= source.size:
        return None
    head = source.read(start, min(DUMP_FIELD + INSPECTED, source.size - start))
    length = int.from_bytes(head[:DUMP_FIELD])
    unit = head[DUMP_FIELD : DUMP_FIELD + length].rstrip(b"\0")
    if length > MAX_NAL_SIZE or not unit or unit[0] & 0x80 or NOT_IN_A_UNIT.search(unit):
        return None
    return start + DUMP_FIELD + length


def _starts_chain(source: ByteSource, start: int, units: int) -> bool:
    for count in range(units):
        end = _plausible_end(source, start)
        if end is None or end >= source.size:
            return end == source.size or (end is not None and count > 0)
        start = end
    return True


def _next_chain(source: ByteSource, start: int, stop: int) -> int:
    for base in range(start, min(stop, source.size), SCAN_CHUNK):
        chunk = source.read(base, min(SCAN_CHUNK + DUMP_FIELD, source.size - base))
        for match in LIKELY_LENGTH.finditer(chunk):
            if _starts_chain(source, base + match.start(), CHAIN):
                return base + match.start()
    return source.size

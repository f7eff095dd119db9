"""EBML, of which Matroska is made: each element is an ID, a size and a body."""

import struct
from collections.abc import Iterator

MAX_HEADER = 12


def header(data: bytes, position: int = 0) -> tuple[int, int | None, int] | None:
    """The ID, the size (None for an open one) and where the body starts. None if there is none."""
    try:
        # An ID and a size are each as long as their first byte's leading zeros say.
        middle = position + 9 - data[position].bit_length()
        length = 9 - data[middle].bit_length()
    except IndexError:
        return None
    body, unknown = middle + length, (1 << 7 * length) - 1
    if body > len(data) or middle - position > 4 or length > 8:
        return None
    size = int.from_bytes(data[middle:body]) & unknown
    return int.from_bytes(data[position:middle]), None if size == unknown else size, body


def elements(data: bytes) -> Iterator[tuple[int, bytes]]:
    position = 0
    while found := header(data, position):
        key, size, body = found
        position = len(data) if size is None else body + size
        yield key, data[body:position]


def find(data: bytes, *path: int) -> bytes:
    for wanted in path:
        data = next((body for key, body in elements(data) if key == wanted), b"")
    return data


def unsigned(data: bytes, key: int) -> int:
    return int.from_bytes(find(data, key)[:8])


def fractional(data: bytes, key: int) -> float:
    body = find(data, key)
    return struct.unpack(">f" if len(body) == 4 else ">d", body)[0] if len(body) in (4, 8) else 0

"""Matroska and WebM: PyAV finds the blocks, and the track headers tell the rest."""

import struct
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

from analyzer.containers import demuxer
from analyzer.containers.boxes import Cursor
from analyzer.containers.facts import Description, Track, UnitsAndDamage
from analyzer.containers.properties import (
    DOLBY_VISION_BOXES,
    dolby_vision,
    light_level,
    mastering_display,
)
from analyzer.source import FileSource
from codec.errors import StreamError

HEAD_SIZE = 1 << 20  # in which the track headers are looked for
SEGMENT, TRACKS, TRACK_ENTRY, TRACK_NUMBER, TRACK_TYPE = 0x18538067, 0x1654AE6B, 0xAE, 0xD7, 0x83
CODEC_ID, VIDEO, PROJECTION, POSE_YAW, POSE_ROLL = 0x86, 0xE0, 0x7670, 0x7673, 0x7675
COLOUR, MAX_CLL, MAX_FALL, MASTERING = 0x55B0, 0x55BC, 0x55BD, 0x55D0
CHROMATICITIES, LUMINANCE_MAX, LUMINANCE_MIN = range(0x55D1, 0x55D9), 0x55D9, 0x55DA
ENCODINGS, ENCODING, ENCRYPTION = 0x6D80, 0x6240, 0x5035
ADDITION_MAPPING, ADDITION_TYPE, ADDITION_DATA = 0x41E4, 0x41E7, 0x41ED


def tracks(source: FileSource) -> list[Track]:
    found = demuxer.plain_tracks(source, "matroska")
    head = source.read(0, min(source.size, HEAD_SIZE))
    if (missing := _segment_end(head) - source.size) > 0:
        for track in found:
            track.read = partial(_cut_short, track.read, missing)
    listing = _find(head, SEGMENT, TRACKS)
    entries = [
        entry
        for key, entry in _elements(listing)
        if key == TRACK_ENTRY and int.from_bytes(_find(entry, TRACK_TYPE)) == 1
    ]
    if len(entries) == len(found):
        for track, entry in zip(found, entries, strict=True):
            track.id = int.from_bytes(_find(entry, TRACK_NUMBER)[:8])
            _describe(track.descriptions[0], entry)
    return found


def _cut_short(read: Callable[[], UnitsAndDamage], missing: int) -> UnitsAndDamage:
    """PyAV ends without a word."""
    yield from read()
    yield f"the file is cut short: the last {missing:,} bytes of its Segment are missing"


def _segment_end(head: bytes) -> int:
    """0 if it is not known, as in a live recording."""
    body = Cursor(head, "EBML")
    with suppress(StreamError, IndexError):
        body.take(_header(body)[1])
        key, size = _header(body)
        if key == SEGMENT and size & (size + 1):
            return body.position + size
    return 0


def _describe(description: Description, entry: bytes) -> None:
    description.tag = _find(entry, CODEC_ID).rstrip(b"\0").decode("latin-1")
    if ENCRYPTION in dict(_elements(_find(entry, ENCODINGS, ENCODING))):
        description.encryption = "Matroska content encryption"
    projection, colour = _find(entry, VIDEO, PROJECTION), _find(entry, VIDEO, COLOUR)
    description.mirrored = abs(_number(projection, POSE_YAW)) == 180
    if abs(roll := _number(projection, POSE_ROLL)) <= 360:
        description.rotation = -roll % 360
    if display := _find(colour, MASTERING):
        description.details["Mastering display"] = mastering_display(
            [_number(display, key) for key in CHROMATICITIES],
            _number(display, LUMINANCE_MIN),
            _number(display, LUMINANCE_MAX),
        )
    if any(levels := [int.from_bytes(_find(colour, key)[:8]) for key in (MAX_CLL, MAX_FALL)]):
        description.details["Light level"] = light_level(*levels)
    for mapping in (body for key, body in _elements(entry) if key == ADDITION_MAPPING):
        if (kind := _find(mapping, ADDITION_TYPE).decode("latin-1")) in DOLBY_VISION_BOXES:
            with suppress(StreamError):
                record = Cursor(_find(mapping, ADDITION_DATA), kind)
                description.details["Dolby Vision"] = dolby_vision(record)


def _header(body: Cursor) -> tuple[int, int]:
    """EBML: an ID and a size, each as long as its first byte's leading zeros say."""
    key = body.unsigned(9 - body.data[body.position].bit_length())
    length = 9 - body.data[body.position].bit_length()
    return key, body.unsigned(length) & ((1 << 7 * length) - 1)


def _elements(data: bytes) -> Iterator[tuple[int, bytes]]:
    body = Cursor(data, "EBML")
    with suppress(StreamError, IndexError):
        while True:
            key, size = _header(body)
            yield key, body.take(min(size, len(data) - body.position))


def _find(data: bytes, *path: int) -> bytes:
    for wanted in path:
        data = next((body for key, body in _elements(data) if key == wanted), b"")
    return data


def _number(data: bytes, key: int) -> float:
    body = _find(data, key)
    return struct.unpack(">f" if len(body) == 4 else ">d", body)[0] if len(body) in (4, 8) else 0

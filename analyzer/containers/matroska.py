"""Matroska and WebM: PyAV finds the blocks, and the track headers tell the rest."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

from analyzer.containers import demuxer, ebml
from analyzer.containers.boxes import Cursor
from analyzer.containers.facts import Description, Track, UnitsAndDamage
from analyzer.containers.properties import (
    DOLBY_VISION_BOXES,
    dolby_vision,
    light_level,
    mastering_display,
)
from analyzer.source import FileSource
from codec.bytestream import ByteSource
from codec.errors import StreamError

HEAD_SIZE = 1 << 20  # in which the track headers are looked for
SEGMENT, TRACKS, TRACK_ENTRY, TRACK_NUMBER, TRACK_TYPE = 0x18538067, 0x1654AE6B, 0xAE, 0xD7, 0x83
CODEC_ID, VIDEO, PROJECTION, POSE_YAW, POSE_ROLL = 0x86, 0xE0, 0x7670, 0x7673, 0x7675
COLOUR, MAX_CLL, MAX_FALL, MASTERING = 0x55B0, 0x55BC, 0x55BD, 0x55D0
CHROMATICITIES, LUMINANCE_MAX, LUMINANCE_MIN = range(0x55D1, 0x55D9), 0x55D9, 0x55DA
ENCODINGS, ENCODING, ENCRYPTION = 0x6D80, 0x6240, 0x5035
ADDITION_MAPPING, ADDITION_TYPE, ADDITION_DATA = 0x41E4, 0x41E7, 0x41ED
CLUSTER, SEARCH_STEP = 0x1F43B675, 1 << 16
KNOWN_ELEMENTS = {
    *(0x1A45DFA3, SEGMENT, 0xEC, 0xBF),  # the file's header, Void and CRC-32
    *(0x114D9B74, 0x1549A966, TRACKS, 0x1C53BB6B, 0x1941A469, 0x1043A770, 0x1254C367),  # Segment
    *(0xE7, 0x5854, 0xA7, 0xAB, 0xA3, 0xA0, 0xAF),  # in a cluster
}


def tracks(source: FileSource) -> list[Track]:
    found = demuxer.plain_tracks(source, "matroska")
    head = source.read(0, min(source.size, HEAD_SIZE))
    for track in found:
        track.read = partial(_noting_damage, track.read, source)
    listing = ebml.find(head, SEGMENT, TRACKS)
    entries = [
        entry
        for key, entry in ebml.elements(listing)
        if key == TRACK_ENTRY and ebml.unsigned(entry, TRACK_TYPE) == 1
    ]
    if len(entries) == len(found):
        for track, entry in zip(found, entries, strict=True):
            track.id = ebml.unsigned(entry, TRACK_NUMBER)
            _describe(track.descriptions[0], entry)
    return found


def _noting_damage(read: Callable[[], UnitsAndDamage], source: ByteSource) -> UnitsAndDamage:
    """PyAV passes over the rest of a damaged cluster, and ends at a cut, without a word."""
    places = _walk(source)
    position, fault = next(places)
    for entry in read():
        packet = None if isinstance(entry, str) else entry[0].packet
        while packet and position < packet.offset:
            yield from filter(None, [fault])
            position, fault = next(places, (math.inf, ""))
        yield entry
    yield from filter(None, [fault, *(later for _, later in places)])


def _walk(source: ByteSource) -> Iterator[tuple[float, str]]:
    """Each cluster's position, and each fault's with a sentence. It ends with the Segment."""
    position, cluster_end, end = 0, 0, math.inf
    yield position, ""
    while position < min(end, source.size):
        found = ebml.header(source.read(position, min(ebml.MAX_HEADER, source.size - position)))
        key, size, body = found or (0, 0, 0)
        after = position + body + (size or 0)
        if key == SEGMENT and size is not None:
            end = after
        elif key == CLUSTER:
            cluster_end = after
            yield position, ""
        elif key not in KNOWN_ELEMENTS or position < cluster_end < after:
            if source.size - position > ebml.MAX_HEADER:
                yield position, f"the container is damaged at byte {position}; blocks may be lost"
            position = _next_cluster(source, position + 1)
            continue
        position = position + body if key in (SEGMENT, CLUSTER) else after
    if (missing := (max(position, cluster_end) if end == math.inf else end) - source.size) > 0:
        what = "cluster" if end == math.inf else "Segment"
        cut = f"the file is cut short: the last {missing:,} bytes of its {what} are missing"
        yield source.size, cut


def _next_cluster(source: ByteSource, start: int) -> int:
    for position in range(start, source.size, SEARCH_STEP):
        data = source.read(position, min(SEARCH_STEP + 3, source.size - position))
        if (found := data.find(CLUSTER.to_bytes(4))) >= 0:
            return position + found
    return source.size


def _describe(description: Description, entry: bytes) -> None:
    description.tag = ebml.find(entry, CODEC_ID).rstrip(b"\0").decode("latin-1")
    if ENCRYPTION in dict(ebml.elements(ebml.find(entry, ENCODINGS, ENCODING))):
        description.encryption = "Matroska content encryption"
    projection, colour = ebml.find(entry, VIDEO, PROJECTION), ebml.find(entry, VIDEO, COLOUR)
    description.mirrored = abs(ebml.fractional(projection, POSE_YAW)) == 180
    if abs(roll := ebml.fractional(projection, POSE_ROLL)) <= 360:
        description.rotation = -roll % 360
    if display := ebml.find(colour, MASTERING):
        description.details["Mastering display"] = mastering_display(
            [ebml.fractional(display, key) for key in CHROMATICITIES],
            ebml.fractional(display, LUMINANCE_MIN),
            ebml.fractional(display, LUMINANCE_MAX),
        )
    if any(levels := [ebml.unsigned(colour, key) for key in (MAX_CLL, MAX_FALL)]):
        description.details["Light level"] = light_level(*levels)
    for mapping in (body for key, body in ebml.elements(entry) if key == ADDITION_MAPPING):
        if (kind := ebml.find(mapping, ADDITION_TYPE).decode("latin-1")) in DOLBY_VISION_BOXES:
            with suppress(StreamError):
                record = Cursor(ebml.find(mapping, ADDITION_DATA), kind)
                description.details["Dolby Vision"] = dolby_vision(record)

"""PyAV's demuxers, kept to the one file and from decoding anything."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from itertools import count, islice, takewhile
from typing import TYPE_CHECKING

from analyzer.containers.facts import Description, Record, Track, UnitsAndDamage
from analyzer.containers.records import MAX_RECORD_UNITS, RECORD_OF_CODEC, read_record
from analyzer.source import FileSource
from codec.bytestream import START_CODE, ByteSource, Packet, split_byte_stream
from codec.errors import InputError
from codec.length_prefixed import split_sample
from codec.picture import Colour

if TYPE_CHECKING:
    import av

OPTIONS = {
    "protocol_whitelist": "none",
    "codec_whitelist": "none",
    "ignore_editlist": "1",
    "advanced_editlist": "0",
    "fflags": "+nofillin+noparse",
    "max_streams": "4096",
}
CODEC_NAMES = {"hevc": "HEVC", "h264": "H.264", "mpeg2video": "MPEG-2", "mpeg4": "MPEG-4 Visual"}
START_CODES = (START_CODE, b"\0" + START_CODE)
BLOCK_HEADER_ROOM = 64  # from a packet's position to its data, at most
HEAD_SEARCHED = 1 << 20  # for a configuration record

# Given a packet and the configuration that PyAV passes on with it: the description in force.
Chooser = Callable[[Packet, bytes], Description]


class _Reader:
    """A file object with a position of its own."""

    def __init__(self, source: ByteSource) -> None:
        self._source, self._position = source, 0

    def read(self, size: int) -> bytes:
        size = min(size, self._source.size - self._position)
        if size <= 0 or self._position < 0:
            return b""
        self._position += size
        return self._source.read(self._position - size, size)

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        self._position = offset + (0, self._position, self._source.size)[whence]
        return self._position

    def tell(self) -> int:
        return self._position


@contextmanager
def demuxing(source: ByteSource, demuxer: str) -> Iterator["av.container.InputContainer"]:
    import av  # It takes as long as all the rest of a command's start.

    options = dict(OPTIONS)
    if demuxer == "mpeg":  # Its packets are cut anywhere, so a parser must join them.
        del options["fflags"]
    try:
        file = av.open(
            _Reader(source), "r", demuxer, container_options=options, metadata_errors="replace"
        )
    except (av.FFmpegError, MemoryError) as error:
        cause = getattr(error, "strerror", None) or "a size in it is impossible"
        raise InputError(f"the container's header is damaged or cut short: {cause}") from error
    with file:
        yield file


def video_streams(file: "av.container.InputContainer") -> list["av.VideoStream"]:
    """Cover art aside."""
    streams = file.streams.video
    return [each for each in streams if not each.disposition & type(each.disposition).attached_pic]


def codec_of(stream: "av.VideoStream") -> str:
    if not stream.codec_context:
        return "in an unknown format"
    name = stream.codec_context.codec.canonical_name
    return CODEC_NAMES.get(name, name.upper())


def frame_rate_of(stream: "av.VideoStream") -> Fraction | None:
    return Fraction(stream.average_rate) if stream.average_rate else None


def plain_track(source: FileSource, demuxer: str, stream: "av.VideoStream") -> Track:
    """From what PyAV tells."""
    description, codec, index = Description(), codec_of(stream), stream.index
    if context := stream.codec_context:
        description.size = (context.width, context.height) if context.width else None
        points = context.color_primaries, context.color_trc, context.colorspace
        if points != (2, 2, 2):
            description.colour = Colour(*points, context.color_range == 2)
    configuration = context and context.extradata
    known: dict[bytes, Description] = {}

    def choose(packet: Packet, configuration: bytes) -> Description:
        if demuxer == "mpeg":  # Its parameter sets are all in the stream.
            return description
        if configuration not in known:
            known[configuration] = _configured(Description(), codec, configuration, source, packet)
        return known[configuration]

    if configuration and codec in RECORD_OF_CODEC and demuxer != "mpeg":
        known[configuration] = _configured(description, codec, configuration, source, Packet(0, 0))
    return Track(
        stream.id,
        codec,
        lambda: read_stream(source, demuxer, index, choose),
        [description],
        frame_rate_of(stream),
    )


def plain_tracks(source: FileSource, demuxer: str) -> list[Track]:
    with demuxing(source, demuxer) as file:
        return [plain_track(source, demuxer, stream) for stream in video_streams(file)]


def read_stream(
    source: FileSource, demuxer: str, index: int, choose: Chooser, part: ByteSource | None = None
) -> UnitsAndDamage:
    """Parameter sets come before the first packet that uses them. PyAV sees only `part`."""
    import av

    with demuxing(part or source, demuxer) as file:
        stream = file.streams[index]
        for other in file.streams:
            other.discard = av.stream.Discard.none if other is stream else av.stream.Discard.all
        configuration = (stream.codec_context and stream.codec_context.extradata) or b""
        time_base = Fraction(stream.time_base or 1)
        current, numbers, end = None, count(), 0
        try:
            for found in file.demux(stream):
                if not found.size:
                    continue
                data = bytes(found)
                place, start = _locate(source, data, found.pos, end)
                end = start + len(data)
                packet = Packet(
                    next(numbers),
                    start,
                    None if demuxer == "avi" else found.pts,  # PyAV makes up what a format lacks.
                    None if demuxer == "matroska" else found.dts,
                    time_base,
                    found.duration or None,
                    found.is_keyframe,
                )
                if found.has_sidedata("new_extradata"):
                    configuration = bytes(found.get_sidedata("new_extradata"))
                if (description := choose(packet, configuration)) is not current:
                    # PyAV may have taken a byte stream's from this very packet.
                    if not configuration.startswith(START_CODES) or not _holds(data, description):
                        yield from description.parameter_sets()
                    current = description
                yield from _split(place, data, packet, description)
                if found.is_corrupt:
                    yield f"the container's packet at byte {start} is damaged or cut short"
        except (av.FFmpegError, MemoryError, IndexError) as error:
            cause = getattr(error, "strerror", None) or "its structure is damaged"
            yield f"the container cannot be read beyond byte {end}: {cause}"
        if lost := _lost_samples(stream, source.size):
            yield f"the file is cut short: {lost} of {len(stream.index_entries)} samples are lost"


def _lost_samples(stream: "av.stream.Stream", size: int) -> int:
    entries = stream.index_entries
    last_first = (entries[place] for place in reversed(range(len(entries))))
    return sum(1 for _ in takewhile(lambda entry: entry.size and entry.pos >= size, last_first))


def _holds(data: bytes, description: Description) -> bool:
    return all(unit in data for record in description.records for _, unit in record.units)


def _split(
    place: ByteSource, data: bytes, packet: Packet, description: Description
) -> UnitsAndDamage:
    length_field = description.records[0].length_field if description.records else 0
    # Some muxers store a byte stream whatever their record says. As a length, 1 is unheard of.
    starts = {0: (*START_CODES, bytes(4)), 4: START_CODES[1:]}.get(length_field, ())
    if not data.startswith(starts):
        length_field = length_field or 4
        if len(data) <= length_field:
            yield f"the container's packet at byte {packet.offset} is too short for a NAL unit"
        end = packet.offset + len(data)
        yield from split_sample(place, packet.offset, end, length_field, packet)
    else:
        for unit, content in split_byte_stream(place, [data], packet.offset):
            yield replace(unit, packet=packet), content


def _configured(
    description: Description, codec: str, configuration: bytes, source: FileSource, near: Packet
) -> Description:
    if configuration:
        base = max(near.offset - HEAD_SEARCHED, 0)
        place, start = _locate(source, configuration, base, base, HEAD_SEARCHED)
        if configuration.startswith(START_CODES):
            units = tuple(
                islice(split_byte_stream(place, [configuration], start), MAX_RECORD_UNITS)
            )
            record = Record("byte stream", start, (), 0, units)
        else:
            record = read_record(RECORD_OF_CODEC[codec], place, start, start + len(configuration))
        description.records.append(record)
    return description


def _locate(
    source: FileSource, data: bytes, near: int | None, floor: int, room: int = BLOCK_HEADER_ROOM
) -> tuple[ByteSource, int]:
    """Where the data lies in the file. What the container compresses or scatters is copied."""
    if near is not None and 0 <= near < source.size:
        found = source.read(near, min(len(data) + room, source.size - near)).find(data)
        if found >= 0:
            return source, near + found
    start = max(near or 0, floor)
    return source.copy_of(data, start), start

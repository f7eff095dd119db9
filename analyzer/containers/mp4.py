"""MP4 and MOV: PyAV finds the samples, and the boxes tell the rest."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import islice

from analyzer.containers import demuxer
from analyzer.containers.boxes import MAX_BODY, Box
from analyzer.containers.facts import Description, Edit, Track, UnitsAndDamage
from analyzer.containers.fragments import SoundPart, sound_part
from analyzer.containers.heif import image_tracks
from analyzer.containers.properties import CODECS, describe
from analyzer.source import FileSource
from codec.bytestream import Packet
from codec.errors import InputError, StreamError

VIDEO_HANDLERS = ("vide", "pict", "auxv")
STILL_BRANDS = (b"mif1", b"mif2", b"heic", b"heix", b"heim", b"heis")
VISUAL_ENTRY_SIZE = 78  # of the fields before a sample entry's boxes
MAX_SAMPLES = 1 << 24
BOXES_INSPECTED = 1024  # To walk all fragments would delay the first picture.
MAX_EDITS = 1 << 12
NO_SEGMENTS = (
    "this is an init segment, and its media segments are missing; "
    "join them, as in `cat init.mp4 segment*.m4s > whole.mp4`"
)
NO_INIT = (
    "this is a media segment, which needs its init segment; "
    "join them, as in `cat init.mp4 segment.m4s > whole.mp4`"
)
LATE_INIT = (
    "its init segment comes after a media segment; "
    "join them the other way, as in `cat init.mp4 segment.m4s > whole.mp4`"
)
CUT_MOVIE = "the file is cut short in its moov box, which lists the samples; get the whole file"
MOVED_MOVIE = (
    "its moov box, which lists the samples, is out of place at byte {}: "
    "bytes before it are lost or added; get a sound copy"
)
NO_MOVIE = (
    "it has no moov box, which lists the samples: the recording or the copy was not finished; "
    "get the whole file"
)


def tracks(source: FileSource) -> list[Track]:
    """Images come first in a still image's file, and last in a movie's."""
    file = Box.file(source)
    try:
        movie = file.find("moov")
        meta = next((box for box in _before_fragments(file) if box.type == "meta"), None)
        images = image_tracks(meta.after(4)) if meta else []
        if not movie and not images:
            raise InputError(_why_no_movie(file))
        if not movie:
            return images
        if all(box.type != "moov" for box in _before_fragments(file)):
            raise InputError(LATE_INIT)
        try:
            sequences = _movie_tracks(source, movie)
        except (InputError, StreamError):
            if not images and not movie.is_cut:
                raise
            sequences = []
        if movie.is_cut and not images and not sequences:
            raise InputError(CUT_MOVIE)
        return images + sequences if source.head()[8:12] in STILL_BRANDS else sequences + images
    except StreamError as error:
        raise InputError(f"the container's header is damaged: {error}") from error


def _why_no_movie(file: Box) -> str:
    if file.find("moof"):
        return NO_INIT
    start = max(file.end - MAX_BODY, 0)
    found = re.search(rb"moov\0\0\0.mvhd", file.source.read(start, file.end - start))
    return MOVED_MOVIE.format(start + found.start() - 4) if found else NO_MOVIE


def _before_fragments(file: Box) -> Iterator[Box]:
    for box in file.children():
        if box.type == "moof":
            return
        yield box


def _movie_tracks(source: FileSource, movie: Box) -> list[Track]:
    found = [_track(movie, box) for box in _video_boxes(movie)]
    if any(not track.refusal for track in found):
        _require_few_enough_samples(Box.file(source), movie)
        try:
            _connect(source, SoundPart(source, source.size), found)
        except InputError:
            _connect(source, sound_part(source), found)
    return found


def _require_few_enough_samples(file: Box, movie: Box) -> None:
    """PyAV would make a row for each at once, though a few bytes can claim billions."""
    tables = (track.find("mdia", "minf", "stbl", "stsz") for track in _video_boxes(movie))
    counts = [table.after(8).first(4) for table in tables if table]
    for fragment in (box for box in islice(file, BOXES_INSPECTED) if box.type == "moof"):
        parts = (part for part in fragment.children() if part.type == "traf")
        runs = (run for part in parts for run in part.children() if run.type == "trun")
        # A run that has fields for each sample ends with its data.
        counts += (run.after(4).first(4) for run in runs if not run.after(2).first(1) & 15)
    if (count := max(counts, default=0)) > MAX_SAMPLES:
        raise InputError(f"a track claims {count:,} samples; Bitloupe's limit is {MAX_SAMPLES:,}")


def _connect(source: FileSource, part: SoundPart, found: list[Track]) -> None:
    def read(track: Track, index: int) -> UnitsAndDamage:
        choose = _DescriptionInForce(source, track)
        yield from part.noting_damage(demuxer.read_stream(source, "mov", index, choose, part))
        yield from _unread_recording(Box.file(source))

    with demuxer.demuxing(part, "mov") as file:
        # Image items are streams too, and their IDs may be those of tracks.
        streams = sorted(demuxer.video_streams(file), key=lambda stream: stream.frames)
        by_id = {stream.id & 0xFFFFFFFF: stream for stream in streams}
        for track in found:
            if (stream := by_id.get(track.id)) is None:
                track.obstacle = "the track's header is damaged"
            else:
                track.frame_rate = demuxer.frame_rate_of(stream)
                track.read = partial(read, track, stream.index)


def _unread_recording(file: Box) -> Iterator[str]:
    """Of recordings that were joined, PyAV reads on only into those with fragments."""
    movies = (box for box in _before_fragments(file) if box.type == "moov")
    for movie in islice(movies, 1, 2):
        if not movie.find("mvex"):
            yield f"a second recording, whose moov box is at byte {movie.start - 8}, is not read"


def _video_boxes(movie: Box) -> Iterator[Box]:
    for box in movie.children():
        handler = box.find("mdia", "hdlr") if box.type == "trak" else None
        if handler and handler.after(8).body().code() in VIDEO_HANDLERS:
            yield box


def _track(movie: Box, box: Box) -> Track:
    descriptions = _descriptions(box)
    first = descriptions[0]
    kinds = {record.kind for record in first.records}
    codec = "HEVC" if "hvcC" in kinds else "H.264" if "avcC" in kinds else CODECS.get(first.tag)
    track = Track(_track_id(box), codec or f"'{first.tag}'", lambda: iter(()), descriptions)
    with suppress(StreamError):
        track.edits = _edits(movie, box)
    if movie.is_cut:
        track.why_empty = CUT_MOVIE
    elif movie.find("mvex"):
        track.why_empty = NO_SEGMENTS
    references = box.find("mdia", "minf", "dinf", "dref")
    entries = list(references.after(8).children()) if references else []
    if entries and not any(entry.body().version_and_flags()[1] & 1 for entry in entries):
        track.obstacle = "its samples lie in another file, which is not read; open that file"
    return track


def _required(box: Box, *path: str) -> Box:
    if found := box.find(*path):
        return found
    raise StreamError(f"a {box.type} box has no {path[-1]} box")


def _after_times(box: Box) -> Box:
    """Past the creation and modification times that tkhd, mvhd and mdhd start with."""
    return box.after(20 if box.body().unsigned(1) else 12)


def _track_id(box: Box) -> int:
    return _after_times(_required(box, "tkhd")).body().unsigned(4)


def _descriptions(box: Box) -> list[Description]:
    header = _required(box, "tkhd")
    matrix = header.after(52 if header.body().unsigned(1) else 40).body()
    a, b, _, c, d = (matrix.signed(4) for _ in range(5))
    mirrored = a * d < b * c
    rotation = round(math.degrees(math.atan2(-c, d)), 2) % 360
    found = []
    for entry in _required(box, "mdia", "minf", "stbl", "stsd").after(8).children():
        size = entry.after(24).body()
        description = Description(entry.type, (size.unsigned(2), size.unsigned(2)))
        description.rotation, description.mirrored = rotation, mirrored
        if entry.type == "encv":
            description.encryption = "scheme unknown"
        found.append(describe(description, entry.after(VISUAL_ENTRY_SIZE).children()))
    if not found:
        raise StreamError("a video track has no sample description")
    return found


def _edits(movie: Box, box: Box) -> list[Edit]:
    if not (edit_list := box.find("edts", "elst")):
        return []
    movie_scale, media_scale = (
        _after_times(header).body().unsigned(4) or 1
        for header in (_required(movie, "mvhd"), _required(box, "mdia", "mdhd"))
    )
    body = edit_list.body()
    size = 8 if body.version_and_flags()[0] else 4
    edits = []
    for _ in range(min(body.unsigned(4), MAX_EDITS)):
        duration, start, rate = body.unsigned(size), body.signed(size), body.signed(4)
        media_time = None if start == -1 else start / media_scale
        edits.append(Edit(duration / movie_scale, media_time, rate / 65536))
    return edits


class _DescriptionInForce:
    """PyAV passes on changes in the sample table, but not a fragment's or a later moov's."""

    def __init__(self, source: FileSource, track: Track) -> None:
        self._id = track.id
        self._descriptions = track.descriptions
        self._boxes = iter(Box.file(source))
        self._next = next(self._boxes, None)
        self._movies = 0
        self._default = 1
        self._of_fragment: int | None = None

    def __call__(self, packet: Packet, configuration: bytes) -> Description:
        while self._next and self._next.start <= packet.offset:
            with suppress(StreamError):
                self._pass(self._next)
            self._next = next(self._boxes, None)
        choices = self._descriptions
        if self._of_fragment and self._of_fragment <= len(choices):
            return choices[self._of_fragment - 1]
        if len(choices) == 1:
            return choices[0]
        return max(choices, key=lambda choice: _likeness(choice, configuration))

    def _pass(self, box: Box) -> None:
        if box.type == "moov":
            self._movies += 1
            for track in _video_boxes(box) if self._movies > 1 else ():
                if _track_id(track) == self._id:
                    self._descriptions = _descriptions(track)
            for defaults in extends.children() if (extends := box.find("mvex")) else ():
                body = defaults.after(4).body()
                if defaults.type == "trex" and body.unsigned(4) == self._id:
                    self._default = body.unsigned(4)
        elif box.type == "moof":
            for header in filter(None, (part.find("tfhd") for part in box.children())):
                body = header.body()
                _, flags = body.version_and_flags()
                if body.unsigned(4) == self._id:
                    body.take(8 * (flags & 1))
                    self._of_fragment = body.unsigned(4) if flags & 2 else self._default


def _likeness(description: Description, configuration: bytes) -> int:
    """PyAV's configuration is a description's records, joined."""
    units = [data for record in description.records for _, data in record.units]
    return sum(len(data) if data in configuration else -len(configuration) for data in units)

"""Containers: tells one by its content, and gives the NAL units of one of its video tracks."""

import re

from analyzer.containers import demuxer, matroska, mp4, transport
from analyzer.containers.facts import Container, Track
from analyzer.source import FileSource
from codec.errors import InputError

BOXES = re.compile(rb"....(ftyp|styp|moov|moof|mdat|wide|free|skip|sidx|emsg|prft|pnot)", re.DOTALL)
# Containers of which only what PyAV tells is shown: their start, their name and their demuxer.
PLAIN_FORMATS = (
    (rb"FLV\x01", "FLV", "flv"),
    (rb"RIFF....AVI ", "AVI", "avi"),
    (rb"(IMKH.{36})?\0\0\x01\xba", "MPEG-PS", "mpeg"),
    (rb"\x06\x0e\x2b\x34\x02\x05\x01\x01", "MXF", "mxf"),
)


def open_container(source: FileSource, track: int | None) -> Container | None:
    """None if the file is no container. By default, the first track that can be analysed."""
    name, tracks = _identify(source)
    if not name:
        return None
    if not tracks:
        raise InputError(f"this {name} file has no video track")
    if track is None:
        track = next((number for number, each in enumerate(tracks) if not each.refusal), 0)
    elif not 0 <= track < len(tracks):
        have = f"video tracks 0 to {len(tracks) - 1}" if tracks[1:] else "only video track 0"
        raise InputError(f"there is no track {track}: the file has {have}")
    if refusal := tracks[track].refusal:
        raise InputError(refusal)
    return Container(name, tracks, track)


def _identify(source: FileSource) -> tuple[str, list[Track]]:
    head = source.head()
    if BOXES.match(head):
        tracks = mp4.tracks(source)
        is_movie = head[4:12] == b"ftypqt  " or head[4:8] in (b"wide", b"mdat", b"pnot")
        return "HEIF" if tracks and tracks[0].items else "MOV" if is_movie else "MP4", tracks
    if head.startswith(b"\x1a\x45\xdf\xa3"):
        return "Matroska", matroska.tracks(source)
    for pattern, name, demuxer_name in PLAIN_FORMATS:
        if re.match(pattern, head, re.DOTALL):
            return name, demuxer.plain_tracks(source, demuxer_name)
    if layout := transport.layout_of(head):
        return "MPEG-TS", transport.tracks(source, *layout)
    return "", []

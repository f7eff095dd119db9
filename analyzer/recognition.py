"""Tells from its content what a file is that is no container."""

import re
from collections import Counter
from collections.abc import Callable, Iterator

from analyzer.source import HEAD_SIZE, FileSource
from codec.bytestream import ByteSource, NalUnit, scan_byte_stream
from codec.errors import InputError
from codec.length_prefixed import is_dump, scan_dump
from codec.standard import Standard

Scanner = Callable[[ByteSource], Iterator[tuple[NalUnit, bytes]]]

SEARCHED_FOR_PARAMETER_SETS = 64 << 20  # A capture may start long before its first ones.

REMUX = "copy its video with `ffmpeg -i FILE -c:v copy -an OUT.mkv`"
ONLY_ONE_FILE = "Bitloupe reads only the file given, so download the segments, join and open them"
# What people open by mistake: a pattern for the file's start, what that is, and what to do.
OTHER_FORMATS = (
    (rb"\x30\x26\xb2\x75\x8e\x66\xcf\x11", "an ASF container", REMUX),
    (rb"\xb7\xd8\0\x20\x37\x49\xda\x11", "a WTV container", REMUX),
    (rb"nut/multimedia", "a NUT container", REMUX),
    (rb"DKIF....(HEVC|H26[45])", "an IVF container", REMUX),
    (rb"DKIF", "an IVF file (VP8, VP9 or AV1)", ""),
    (rb"\x12\0\x0a", "AV1 video", ""),
    (rb"\0?\0\0\x01\xb3", "MPEG-1 or MPEG-2 video", ""),
    (rb"\0?\0\0\x01\xb0", "MPEG-4 Visual or AVS video", ""),
    (rb"\0?\0\0\x01\0[\x69\x71\x79\xa1]", "VVC (H.266) video", ""),
    (rb"YUV4MPEG2", "uncompressed Y4M video", ""),
    (rb"\x89PNG", "a PNG image", ""),
    (rb"\xff\xd8\xff", "a JPEG image", ""),
    (rb"GIF8[79]a|RIFF....WEBP", "a GIF or WebP image", ""),
    (rb"ID3|fLaC|OggS|RIFF....WAVE", "an audio file", ""),
    (rb"PK\x03\x04|\x1f\x8b\x08", "a compressed archive", "unpack it first"),
    (rb"(\xef\xbb\xbf)?(#EXTM3U|ffconcat)|[^\0]{0,400}<MPD", "a playlist", ONLY_ONE_FILE),
    (rb"version https://git-lfs", "a Git LFS pointer", "fetch the file with `git lfs pull`"),
)
# The start of a VPS or an SPS. Neither standard's would be a base layer unit of the other.
PARAMETER_SETS = {
    "HEVC": re.compile(rb"[\x40\x42]\x01"),
    "H.264": re.compile(rb"[\x27\x47\x67][\x2c\x42\x4d\x53\x56\x58\x64\x6e\x76\x7a\x80\x90\xf4]"),
}
VOTES = 8  # A damaged unit may look like the other standard's parameter set.


def standard_named(codec: str) -> Standard:
    """Only the one that is needed is imported, which shortens every command's start."""
    if codec == "H.264":
        from codec.avc.standard import Avc

        return Avc()
    from codec.hevc.standard import Hevc

    return Hevc()


def recognise(source: FileSource) -> tuple[Standard, Scanner]:
    """For a file that is no container. Raises InputError for what is known to be another thing."""
    head = source.head()
    if not head:
        raise InputError("the file is empty")
    scanners: list[Scanner] = [scan_dump]
    if not is_dump(source):
        _refuse_other_formats(head)
        scanners.insert(0, scan_byte_stream)  # It may still be a dump that starts inside a unit.
    for scan in scanners:
        if votes := _votes(scan(source)):
            return standard_named(max(PARAMETER_SETS, key=votes.__getitem__)), scan
    return standard_named("HEVC"), scanners[0]


def _refuse_other_formats(head: bytes) -> None:
    for pattern, what, advice in OTHER_FORMATS:
        if re.match(pattern, head, re.DOTALL):
            raise InputError(
                f"this is {what}, not an HEVC or H.264 stream" + (advice and f"; {advice}")
            )


def _votes(units: Iterator[tuple[NalUnit, bytes]]) -> Counter[str]:
    votes: Counter[str] = Counter()
    for count, (unit, data) in enumerate(units):
        votes.update(codec for codec, start in PARAMETER_SETS.items() if start.match(data))
        enough = votes.total() >= VOTES or (votes and unit.offset > HEAD_SIZE)
        if enough or unit.offset > SEARCHED_FOR_PARAMETER_SETS or count > HEAD_SIZE:
            break
    return votes

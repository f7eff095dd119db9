"""Reads the input file, and tells from its content what it is."""

import os
import re
import stat
import tempfile
import threading
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from codec.bytestream import ByteSource, NalUnit, scan_byte_stream
from codec.errors import InputError
from codec.length_prefixed import is_dump, scan_dump
from codec.standard import Standard

HEAD_SIZE = 1 << 16
SEARCHED_FOR_PARAMETER_SETS = 64 << 20  # A capture may start long before its first ones.

REMUX = "copy its video with `ffmpeg -i FILE -c:v copy -an OUT.mkv`"
ONLY_ONE_FILE = "Bitloupe reads only the file given, so download the segments, join and open them"
# What people open by mistake: a pattern for the file's start, what that is, and what to do.
OTHER_FORMATS = (
    (rb"\x30\x26\xb2\x75\x8e\x66\xcf\x11", "an ASF container", REMUX),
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


class FileSource:
    """Plain reads, not a mapping: a mapped file that an encoder truncates kills the process."""

    def __init__(self, path: Path) -> None:
        try:
            mode = path.stat().st_mode
            if not stat.S_ISREG(mode):
                kind = "a folder" if stat.S_ISDIR(mode) else "a pipe or device"
                raise InputError(f"this is {kind}, not a file")
            self._file = path.open("rb", buffering=0)
        except OSError as error:
            if re.match(r"[a-z]{3,}:/", path.as_posix()):
                raise InputError("Bitloupe reads files, not URLs; download it first") from error
            raise InputError(f"cannot be opened: {error.strerror}") from error
        self._copies: BinaryIO | None = None
        self._lock = threading.Lock()
        self.size = os.fstat(self._file.fileno()).st_size

    def read(self, offset: int, size: int) -> bytes:
        return self._read(self._file, offset, size)

    def head(self) -> bytes:
        return self.read(0, min(self.size, HEAD_SIZE))

    def copy_of(self, data: bytes, offset: int) -> ByteSource:
        """Keeps what does not lie in the file as it is in a temporary one, as if at `offset`."""
        with self._lock:
            try:
                copies = self._copies = self._copies or tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
                shift = copies.seek(0, os.SEEK_END) - offset
                copies.write(data)
            except OSError as error:
                raise InputError(f"a temporary file cannot be written: {error.strerror}") from error
        return _Copy(lambda at, size: self._read(copies, at + shift, size), offset + len(data))

    def close(self) -> None:
        with self._lock:
            self._file.close()
            if self._copies:
                self._copies.close()

    def _read(self, file: BinaryIO, offset: int, size: int) -> bytes:
        with self._lock:
            if file.closed:
                raise InputError("the stream has been closed")
            try:
                file.seek(offset)
                data = file.read(size)
            except OSError as error:
                raise InputError(f"cannot be read: {error.strerror}") from error
        if len(data) < size:
            raise InputError("the file has become shorter since it was opened; open it again")
        return data


@dataclass(frozen=True, slots=True)
class _Copy:
    reader: Callable[[int, int], bytes]
    size: int

    def read(self, offset: int, size: int) -> bytes:
        return self.reader(offset, size)


def standard_named(codec: str) -> Standard:
    """Only the one that is needed is imported, which shortens every command's start."""
    if codec == "H.264":
        from codec.avc.standard import Avc

        return Avc()
    from codec.hevc.standard import Hevc

    return Hevc()


def raw_units(source: FileSource) -> Iterator[tuple[NalUnit, bytes]]:
    """Of a file that is no container: a byte stream, or NAL units with 4-byte lengths."""
    return scan_dump(source) if is_dump(source) else scan_byte_stream(source)


def recognise(source: FileSource) -> Standard:
    """For a file that is no container. Raises InputError for what is known to be another thing."""
    head = source.head()
    if not head:
        raise InputError("the file is empty")
    for pattern, what, advice in OTHER_FORMATS:
        if re.match(pattern, head, re.DOTALL) and not is_dump(source):
            raise InputError(
                f"this is {what}, not an HEVC or H.264 stream" + (advice and f"; {advice}")
            )
    votes: Counter[str] = Counter()
    for count, (unit, data) in enumerate(raw_units(source)):
        votes.update(codec for codec, start in PARAMETER_SETS.items() if start.match(data))
        enough = votes.total() >= VOTES or (votes and unit.offset > HEAD_SIZE)
        if enough or unit.offset > SEARCHED_FOR_PARAMETER_SETS or count > HEAD_SIZE:
            break
    return standard_named(max(PARAMETER_SETS, key=votes.__getitem__))

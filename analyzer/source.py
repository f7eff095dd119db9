"""Reads the input file, and tells from its content what it is."""

import os
import re
import stat
import threading
from pathlib import Path

from codec.errors import InputError
from codec.hevc.standard import Hevc
from codec.standard import Standard

HEAD_SIZE = 1 << 16
EXTRACT = "extract its video with `ffmpeg -i FILE -c:v copy -an OUT.hevc`"
# What people open by mistake: a pattern for the file's start, what that is, and what to do.
OTHER_FORMATS = (
    (rb"....ftyp(heic|heix|mif1|msf1|avif)", "a HEIF image", EXTRACT),
    (rb"....(ftyp|styp|moov|moof|mdat|wide|sidx)", "an MP4 or MOV container", EXTRACT),
    (rb"\x1a\x45\xdf\xa3", "a Matroska or WebM container", EXTRACT),
    (rb"(G.{187}){3}G|(....G.{187}){3}....G", "an MPEG transport stream", EXTRACT),
    (rb"\0\0\x01\xba", "an MPEG program stream", EXTRACT),
    (rb"RIFF....AVI ", "an AVI container", EXTRACT),
    (rb"FLV\x01", "an FLV container", EXTRACT),
    (rb"DKIF", "an IVF file (VP8, VP9 or AV1)", ""),
    (rb"\0\0\x01\xb3", "MPEG-1 or MPEG-2 video", ""),
    (rb"YUV4MPEG2", "uncompressed Y4M video", ""),
    (rb"\x89PNG", "a PNG image", ""),
    (rb"\xff\xd8\xff", "a JPEG image", ""),
    (rb"PK\x03\x04|\x1f\x8b\x08", "a compressed archive", "unpack it first"),
)
# An H.264 SPS with a known profile_idc. As HEVC, these bytes would be no base layer unit.
H264_SPS = re.compile(rb"\0\0\x01[\x27\x47\x67][\x2c\x42\x4d\x58\x64\x6e\x7a\xf4]")
HEVC_PARAMETER_SET = re.compile(rb"\0\0\x01[\x40\x42]\x01")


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
            raise InputError(f"cannot be opened: {error.strerror}") from error
        self._lock = threading.Lock()
        self.size = os.fstat(self._file.fileno()).st_size

    def read(self, offset: int, size: int) -> bytes:
        with self._lock:
            if self._file.closed:
                raise InputError("the stream has been closed")
            try:
                self._file.seek(offset)
                data = self._file.read(size)
            except OSError as error:
                raise InputError(f"cannot be read: {error.strerror}") from error
        if len(data) < size:
            raise InputError("the file has become shorter since it was opened; open it again")
        return data

    def close(self) -> None:
        with self._lock:
            self._file.close()


def recognise(source: FileSource) -> Standard:
    """Raises InputError for what is known not to be an HEVC byte stream."""
    head = source.read(0, min(source.size, HEAD_SIZE))
    if not head:
        raise InputError("the file is empty")
    for pattern, what, advice in OTHER_FORMATS:
        if re.match(pattern, head, re.DOTALL):
            raise InputError(
                f"this is {what}, not an HEVC byte stream" + (advice and f"; {advice}")
            )
    if H264_SPS.search(head) and not HEVC_PARAMETER_SET.search(head):
        raise InputError("this is an H.264 stream, not HEVC")
    return Hevc()

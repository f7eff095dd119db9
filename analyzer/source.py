"""Reads the input file."""

import os
import re
import stat
import tempfile
import threading
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from codec.bytestream import ByteSource
from codec.errors import InputError

HEAD_SIZE = 1 << 16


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
                data = _read_at(file, offset, size)
            except OSError as error:
                raise InputError(f"cannot be read: {error.strerror}") from error
        if len(data) < size:
            raise InputError("the file has become shorter since it was opened; open it again")
        return data


def _read_at(file: BinaryIO, offset: int, size: int) -> bytes:
    if hasattr(os, "pread"):  # Each call hands the GIL to another thread, so one is better.
        return os.pread(file.fileno(), size, offset)
    file.seek(offset)
    return file.read(size)


@dataclass(frozen=True, slots=True)
class _Copy:
    reader: Callable[[int, int], bytes]
    size: int

    def read(self, offset: int, size: int) -> bytes:
        return self.reader(offset, size)

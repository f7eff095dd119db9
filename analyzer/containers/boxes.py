"""The boxes of ISO/IEC 14496-12, for what PyAV does not tell of MP4, MOV and HEIF files."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from codec.bytestream import ByteSource
from codec.errors import StreamError

MAX_CHILDREN = 1 << 16
MAX_BODY = 16 << 20


class Cursor:
    """Reads big-endian fields. Raises StreamError at the end of the data."""

    def __init__(self, data: bytes, name: str) -> None:
        self.data, self.name, self.position = data, name, 0

    def take(self, size: int) -> bytes:
        if self.position + size > len(self.data):
            raise StreamError(f"the {self.name} box is cut short")
        self.position += size
        return self.data[self.position - size : self.position]

    def unsigned(self, size: int) -> int:
        return int.from_bytes(self.take(size))

    def signed(self, size: int) -> int:
        return int.from_bytes(self.take(size), signed=True)

    def code(self) -> str:
        return self.take(4).decode("latin-1")

    def version_and_flags(self) -> tuple[int, int]:
        return self.unsigned(1), self.unsigned(3)


@dataclass(frozen=True, slots=True)
class Box:
    source: ByteSource
    type: str
    start: int  # of the body
    end: int  # never beyond the box around it
    is_cut: bool = False  # its size says more

    @classmethod
    def file(cls, source: ByteSource) -> "Box":
        return cls(source, "", 0, source.size)

    def body(self) -> Cursor:
        return Cursor(self.source.read(self.start, min(self.end - self.start, MAX_BODY)), self.type)

    def first(self, size: int) -> int:
        """The number that its body starts with, as far as it is there."""
        return int.from_bytes(self.source.read(self.start, min(size, self.end - self.start)))

    def after(self, size: int) -> "Box":
        """The same box without the fields that come before its children."""
        return Box(self.source, self.type, min(self.start + size, self.end), self.end)

    def __iter__(self) -> Iterator["Box"]:
        """Its children, up to the first whose size is impossible."""
        position = self.start
        while position + 8 <= self.end:
            head = self.source.read(position, min(16, self.end - position))
            size, header = int.from_bytes(head[:4]) or self.end - position, 8
            if size == 1:
                size, header = int.from_bytes(head[8:]), 16
            if size < header or header > len(head):
                return
            end = min(position + size, self.end)
            kind = head[4:8].decode("latin-1")
            yield Box(self.source, kind, position + header, end, end < position + size)
            position = end

    def children(self) -> Iterator["Box"]:
        return islice(self, MAX_CHILDREN)

    def find(self, *path: str) -> "Box | None":
        child = next((box for box in self.children() if box.type == path[0]), None)
        return child.find(*path[1:]) if child and path[1:] else child

"""The list of a stream's pictures, read only as far as somebody has asked."""

import threading
from collections.abc import Callable, Iterator

from codec.errors import InputError
from codec.picture import CodedPicture


class PictureIndex:
    def __init__(self, scan: Callable[[], Iterator[CodedPicture]]) -> None:
        self.known: list[CodedPicture] = []
        self.complete = False
        self._scan = scan
        self._rest = enumerate(scan())
        self._failure: InputError | None = None
        self._lock = threading.Lock()

    def reach(self, number: int) -> bool:
        """Reads on until picture `number` is known. False if the stream ends before it."""
        while number >= len(self.known) and not self.complete:
            with self._lock:
                self._read_one()
        return number < len(self.known)

    def all(self) -> list[CodedPicture]:
        while self.reach(len(self.known)):
            pass
        return self.known

    def select(self, wanted: slice) -> list[CodedPicture]:
        """The pictures of a range in decoding order, which must start inside the stream."""
        if wanted.stop is None:
            self.all()
        else:
            self.reach(wanted.stop - 1)
        if wanted.start and wanted.start >= len(self.known):
            last = len(self.known) - 1
            raise InputError(f"there is no picture {wanted.start}: the stream has 0 to {last}")
        return self.known[wanted]

    def one(self, number: int) -> CodedPicture:
        return self.select(slice(number, number + 1))[0]

    def _read_one(self) -> None:
        # A generator that has raised looks finished, which must not pass for the stream's end.
        if self._failure:
            raise self._failure
        try:
            number, picture = next(self._rest)
            self.known[number : number + 1] = [picture]
        except StopIteration:
            self.complete = True
        except InputError as error:
            self._failure = error
            raise
        except BaseException:  # An interrupt, say: the next call starts over.
            self._rest = enumerate(self._scan())
            raise

"""An open stream and its pictures: the public Python interface."""

import os
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from typing import Any, Self, overload

import numpy as np
from numpy.typing import NDArray

from analyzer import tables
from analyzer.decoder import Decoded, Decoder
from analyzer.export import select, table_pieces
from analyzer.open_file import OpenFile
from analyzer.statistics import Statistics
from analyzer.trace import SyntaxElement, elements_by_unit
from codec.picture import CodedPicture, ParsedPicture


class Picture:
    """One coded picture. Each property decodes what it needs, and no more.

    The tables are numpy structured arrays with the columns that `bitloupe export` writes.
    """

    def __init__(self, file: OpenFile, coded: CodedPicture) -> None:
        self._file = file
        self._coded = coded

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Picture) and (self._file, self.number) == (
            other._file,
            other.number,
        )

    def __hash__(self) -> int:
        return hash((self._file, self.number))

    def __repr__(self) -> str:
        return f"<Picture {self.number}: POC {self.poc}, {self.slice_type}, {self.bits} bits>"

    @property
    def number(self) -> int:
        """Its place in decoding order."""
        return self._coded.number

    @property
    def poc(self) -> int:
        return self._coded.poc

    @property
    def slice_type(self) -> str:
        """I, P or B, of the first slice."""
        return self._coded.slice_type

    @property
    def bits(self) -> int:
        """The size of its access unit."""
        return self._coded.bits

    @property
    def planes(self) -> tuple[NDArray[Any], ...]:
        """Y, Cb and Cr, or Y alone; read-only, and uncropped so that the tables index them."""
        samples = self._file.decode(self.number).samples
        assert samples
        return samples.planes

    @property
    def problems(self) -> list[str]:
        """What is wrong with the picture or puts it in doubt. This reconstructs it."""
        decoded = self._file.decode(self.number)
        return [*map(str, decoded.problems), *decoded.caveats]

    @property
    def cus(self) -> NDArray[Any]:
        return self.table("cus")

    @property
    def intra(self) -> NDArray[Any]:
        return self.table("intra")

    @property
    def inter(self) -> NDArray[Any]:
        return self.table("inter")

    @property
    def tus(self) -> NDArray[Any]:
        return self.table("tus")

    @property
    def sao(self) -> NDArray[Any]:
        return self.table("sao")

    @property
    def elements(self) -> NDArray[Any]:
        return tables.elements(self._parsed().elements)

    def table(self, name: str) -> NDArray[Any]:
        """Its rows of any table of `bitloupe export`."""
        if name == "elements":
            return self.elements
        return _table(self._file, name, slice(self.number, self.number + 1), self._decoded)

    def trace(self, callback: Callable[[SyntaxElement], object], *, bins: bool = False) -> None:
        """Calls `callback` with each syntax element, in the order of the stream."""
        for _, elements in elements_by_unit(self._file.standard, self._parsed(), bins):
            for element in elements:
                callback(element)

    def _decoded(self, _: Sequence[CodedPicture]) -> Generator[Decoded, None, None]:
        yield self._file.decode(self.number, samples=False)

    def _parsed(self) -> ParsedPicture:
        return self._file.decode(self.number, samples=False).parsed


def _table(
    file: OpenFile,
    name: str,
    pictures: slice,
    parse: Callable[[Sequence[CodedPicture]], Generator[Decoded, None, None]],
) -> NDArray[Any]:
    if name not in tables.TABLE_NAMES:
        raise ValueError(f"there is no table {name!r}, only {', '.join(tables.TABLE_NAMES)}")
    selection = select(file, name, pictures)
    with closing(parse(selection)) as decoded:
        return np.concatenate(list(table_pieces(file, name, selection, decoded)))


class _Pictures(Sequence[Picture]):
    """Only its length, slices and negative positions need the whole file's headers."""

    def __init__(self, file: OpenFile) -> None:
        self._file = file

    def __len__(self) -> int:
        return len(self._file.index.all())

    @overload
    def __getitem__(self, where: int) -> Picture: ...
    @overload
    def __getitem__(self, where: slice) -> list[Picture]: ...
    def __getitem__(self, where: int | slice) -> Picture | list[Picture]:
        index = self._file.index
        if isinstance(where, slice):
            return [Picture(self._file, coded) for coded in index.all()[where]]
        if not (index.reach(where) if where >= 0 else -where <= len(self)):
            raise IndexError(f"there is no picture {where}: the stream has {len(self)}")
        return Picture(self._file, index.known[where])


class Stream:
    """An open bitstream. Close it, or use it in a `with` statement."""

    def __init__(
        self, path: str | os.PathLike[str], *, track: int | None = None, layer: int = 0
    ) -> None:
        self._file = OpenFile(path, track=track, layer=layer)

    def __repr__(self) -> str:
        return f"<Stream {str(self._file.path)!r}: {self._file.standard.name}>"

    @property
    def pictures(self) -> Sequence[Picture]:
        """The coded pictures, in decoding order."""
        return _Pictures(self._file)

    def table(self, name: str, start: int = 0, stop: int | None = None) -> NDArray[Any]:
        """A table of `bitloupe export`, for the pictures from `start` up to `stop`."""
        return _table(self._file, name, _range(start, stop), self._parse)

    def statistics(self, start: int = 0, stop: int | None = None) -> dict[str, Any]:
        """What `bitloupe stats --json` gives for a file."""
        statistics = Statistics(self._file.standard)
        with closing(self._parse(self._file.index.select(_range(start, stop)))) as decoded:
            for picture in decoded:
                statistics.add(picture.parsed)
        return {"file": str(self._file.path), **statistics.report()}

    def _parse(self, selection: Sequence[CodedPicture]) -> Generator[Decoded, None, None]:
        decoder = Decoder(self._file.standard, self._file.index.known)
        return decoder.run([picture.number for picture in selection], False)

    def close(self) -> None:
        self._file.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


def _range(start: int, stop: int | None) -> slice:
    if start < 0 or (stop is not None and stop <= start):
        raise ValueError(f"the pictures from {start} up to {stop} are no range, such as 0 to 10")
    return slice(start, stop)


def open_stream(
    path: str | os.PathLike[str], *, track: int | None = None, layer: int = 0
) -> Stream:
    """Opens a stream or a container. Raises InputError, naming the cause, if it cannot be used."""
    return Stream(path, track=track, layer=layer)

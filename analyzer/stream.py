"""An open stream and its pictures: the public Python interface."""

import os
from collections.abc import Sequence
from typing import Any, Self, overload

from numpy.typing import NDArray

from analyzer import tables
from analyzer.open_file import OpenFile
from codec.picture import CodedPicture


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
        """Y, Cb and Cr, read-only and uncropped, so that the tables' positions index them."""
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
        return self._table("cus")

    @property
    def intra(self) -> NDArray[Any]:
        return self._table("intra")

    @property
    def inter(self) -> NDArray[Any]:
        return self._table("inter")

    @property
    def tus(self) -> NDArray[Any]:
        return self._table("tus")

    @property
    def sao(self) -> NDArray[Any]:
        return self._table("sao")

    @property
    def elements(self) -> NDArray[Any]:
        return tables.elements(self._file.decode(self.number, samples=False).parsed.elements)

    def _table(self, name: str) -> NDArray[Any]:
        parsed = self._file.decode(self.number, samples=False).parsed
        return tables.BLOCK_TABLES[name](parsed, self._file.standard)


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

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._file = OpenFile(path)

    @property
    def pictures(self) -> Sequence[Picture]:
        """The coded pictures, in decoding order."""
        return _Pictures(self._file)

    def close(self) -> None:
        self._file.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


def open_stream(path: str | os.PathLike[str]) -> Stream:
    """Opens an HEVC byte stream. Raises InputError, naming the cause, if it cannot be used."""
    return Stream(path)

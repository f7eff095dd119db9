"""The one interface through which everything above `codec` sees a coding standard."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Protocol

from codec.bytestream import NalUnit
from codec.picture import CodedPicture, ParsedPicture, Planes, RecordedElement


class Standard(Protocol):
    name: str
    part_modes: tuple[str, ...]  # names of the values of the part_mode column

    def index(
        self, units: Iterable[tuple[NalUnit, bytes]], layer: int = 0
    ) -> Iterator[CodedPicture]:
        """Pass 1, for the pictures of one layer. Raises InputError if there are none."""

    def parse(self, picture: CodedPicture, earlier: Mapping[int, ParsedPicture]) -> ParsedPicture:
        """Pass 2. `earlier` holds the pictures of `picture.needs_motion_of`."""

    def record(self, parsed: ParsedPicture, ctu: int) -> list[RecordedElement]:
        """Pass 2 again, with a recorder attached over one CTU."""

    def reconstruct(self, parsed: ParsedPicture, earlier: Mapping[int, Planes]) -> Planes:
        """Pass 3. `earlier` holds the pictures of `parsed.coded.needs_samples_of`."""

    def intra_mode_name(self, mode: int) -> str:
        """One word: planar, DC, or the kind of direction."""

    def intra_direction(self, mode: int) -> tuple[float, float] | None:
        """From a predicted sample towards its reference samples, with y downwards."""

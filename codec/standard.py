"""The one interface through which everything above `codec` sees a coding standard."""

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Protocol

from codec.bytestream import NalUnit
from codec.header_tree import HeaderTree, UnitInfo
from codec.picture import CodedPicture, ParsedPicture, Planes, RecordedElement
from codec.recordings import Stages, Trace
from codec.spreading import ALONE, Spread

if TYPE_CHECKING:
    from codec.conformance import Conformance
    from codec.explanations import Explainer


class Standard(Protocol):
    name: str
    part_modes: tuple[str, ...]  # names of the values of the part_mode column
    mb_types: tuple[str, ...]  # of the mb_type column; empty if the standard has no macroblocks
    # The standard's own words for "CTU", "CU", "PU" and "TU", where they differ.
    terms: Mapping[str, str]

    def index(
        self, units: Iterable[tuple[NalUnit, bytes]], layer: int = 0
    ) -> Iterator[CodedPicture]:
        """Pass 1, for the pictures of one layer. Raises InputError if there are none."""

    def units(self, picture: CodedPicture) -> list[UnitInfo]:
        """In stream order, with its stray units and other layers: each unit is in one list."""

    def header_tree(self, picture: CodedPicture, unit: NalUnit) -> HeaderTree:
        """Of one of those units. A damaged one is read up to its fault."""

    def loose_trees(self, units: Iterable[NalUnit]) -> list[HeaderTree]:
        """Of units that no picture follows, such as those of a configuration record."""

    def parse(self, picture: CodedPicture, earlier: Mapping[int, ParsedPicture]) -> ParsedPicture:
        """Pass 2. `earlier` holds the pictures of `picture.needs_motion_of`."""

    def record(self, parsed: ParsedPicture, ctu: int) -> list[RecordedElement]:
        """Pass 2 again, with a recorder attached over one CTU."""

    def trace(self, parsed: ParsedPicture, bins: bool = False, ctu: int | None = None) -> Trace:
        """Pass 2 again, with a recorder attached over one CTU or over all."""

    def reconstruct(
        self, parsed: ParsedPicture, earlier: Mapping[int, Planes], spread: Spread = ALONE
    ) -> Planes:
        """Pass 3. `earlier` holds the pictures of `parsed.coded.needs_samples_of`."""

    def stages(self, parsed: ParsedPicture, earlier: Mapping[int, Planes]) -> Stages:
        """Pass 3 again, with a recorder attached."""

    def conformance(self) -> "Conformance":
        """The rules of `check`, fresh for one run over a stream."""

    def inter_layer_planes(
        self, picture: CodedPicture, earlier: Mapping[int, Planes]
    ) -> Mapping[int, Planes]:
        """Each of `needs_layers` as it serves for prediction (resampled, mapped), by layer."""

    def explainer(
        self, parsed: ParsedPicture, earlier: Mapping[int, Planes], stages: Stages
    ) -> "Explainer":
        """Says how each block of the picture came about, and tries its alternatives."""

    def intra_mode_name(self, mode: int) -> str:
        """One word: planar or plane, DC, or the kind of direction."""

    def intra_direction(self, mode: int) -> tuple[float, float] | None:
        """From a predicted sample towards its reference samples, with y downwards."""

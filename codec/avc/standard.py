"""H.264 behind the interface that all standards share."""

from collections.abc import Iterable, Iterator, Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING

from codec.avc import unit_trees
from codec.avc.index import index_pictures
from codec.avc.intra_directions import DIRECTIONS, MODE_NAMES
from codec.avc.mb_types import MB_TYPES
from codec.avc.parse.access_unit import parse_picture, trace_picture
from codec.avc.picture import CodedAvcPicture, ParsedAvcPicture
from codec.avc.recon.picture import reconstruct, record_stages
from codec.bytestream import NalUnit
from codec.errors import UnsupportedError
from codec.header_tree import HeaderTree, UnitInfo
from codec.picture import CodedPicture, ParsedPicture, Planes, RecordedElement
from codec.recordings import Stages, Trace
from codec.spreading import ALONE, Spread

if TYPE_CHECKING:
    from codec.conformance import Conformance
    from codec.explanations import Explainer


class Avc:
    """What only one command needs is imported when it asks, to keep the others' start short."""

    name = "H.264"
    part_modes: tuple[str, ...] = ("2Nx2N", "2NxN", "Nx2N", "NxN")
    mb_types = MB_TYPES
    terms: Mapping[str, str] = MappingProxyType(
        {"CTU": "macroblock", "CU": "macroblock", "PU": "partition", "TU": "transform block"}
    )

    def index(
        self, units: Iterable[tuple[NalUnit, bytes]], layer: int = 0
    ) -> Iterator[CodedPicture]:
        if layer:
            raise UnsupportedError("of an H.264 stream, only layer 0, the base layer, is decoded")
        return index_pictures(units)

    def units(self, picture: CodedPicture) -> list[UnitInfo]:
        assert isinstance(picture, CodedAvcPicture)
        return unit_trees.describe_units(picture)

    def header_tree(self, picture: CodedPicture, unit: NalUnit) -> HeaderTree:
        assert isinstance(picture, CodedAvcPicture)
        return unit_trees.header_tree(picture, unit)

    def loose_trees(self, units: Iterable[NalUnit]) -> list[HeaderTree]:
        return unit_trees.loose_trees(units)

    def parse(self, picture: CodedPicture, earlier: Mapping[int, ParsedPicture]) -> ParsedPicture:
        assert isinstance(picture, CodedAvcPicture)
        return parse_picture(picture, earlier)

    def record(self, parsed: ParsedPicture, ctu: int) -> list[RecordedElement]:
        return self.trace(parsed, ctu=ctu).recorded()

    def trace(self, parsed: ParsedPicture, bins: bool = False, ctu: int | None = None) -> Trace:
        assert isinstance(parsed, ParsedAvcPicture)
        return trace_picture(parsed, bins, ctu)

    def reconstruct(
        self, parsed: ParsedPicture, earlier: Mapping[int, Planes], spread: Spread = ALONE
    ) -> Planes:
        assert isinstance(parsed, ParsedAvcPicture)
        return reconstruct(parsed, earlier)

    def stages(self, parsed: ParsedPicture, earlier: Mapping[int, Planes]) -> Stages:
        assert isinstance(parsed, ParsedAvcPicture)
        return record_stages(parsed, earlier)

    def explainer(
        self, parsed: ParsedPicture, earlier: Mapping[int, Planes], stages: Stages
    ) -> "Explainer":
        from codec.avc.explain.explainer import AvcExplainer

        assert isinstance(parsed, ParsedAvcPicture)
        return AvcExplainer(parsed, earlier, stages)

    def conformance(self) -> "Conformance":
        from codec.avc.conformance import AvcConformance

        return AvcConformance()

    def inter_layer_planes(
        self, picture: CodedPicture, earlier: Mapping[int, Planes]
    ) -> Mapping[int, Planes]:
        return {}

    def intra_mode_name(self, mode: int) -> str:
        return MODE_NAMES[mode]

    def intra_direction(self, mode: int) -> tuple[float, float] | None:
        return DIRECTIONS.get(mode)

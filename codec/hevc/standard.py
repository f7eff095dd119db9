"""HEVC behind the interface that all standards share."""

from collections.abc import Iterable, Iterator, Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING

from codec.bytestream import NalUnit
from codec.header_tree import HeaderTree, UnitInfo
from codec.hevc.index import index_pictures
from codec.hevc.intra_angles import intra_direction, intra_mode_name
from codec.hevc.layers.prediction import inter_layer_planes
from codec.hevc.parse.access_unit import parse_picture, trace_picture
from codec.hevc.picture import CodedHevcPicture, ParsedHevcPicture
from codec.hevc.recon.picture import reconstruct, record_stages
from codec.hevc.unit_trees import describe_units, header_tree, loose_trees
from codec.picture import CodedPicture, ParsedPicture, Planes, RecordedElement
from codec.recordings import Stages, Trace
from codec.spreading import ALONE, Spread

if TYPE_CHECKING:
    from codec.conformance import Conformance
    from codec.explanations import Explainer


class Hevc:
    """What only one command needs is imported when it asks, to keep the others' start short."""

    name = "HEVC"
    part_modes: tuple[str, ...] = (
        "2Nx2N",
        "2NxN",
        "Nx2N",
        "NxN",
        "2NxnU",
        "2NxnD",
        "nLx2N",
        "nRx2N",
    )
    mb_types: tuple[str, ...] = ()
    terms: Mapping[str, str] = MappingProxyType({})

    def index(
        self, units: Iterable[tuple[NalUnit, bytes]], layer: int = 0
    ) -> Iterator[CodedPicture]:
        return index_pictures(units, layer)

    def units(self, picture: CodedPicture) -> list[UnitInfo]:
        assert isinstance(picture, CodedHevcPicture)
        return describe_units(picture)

    def header_tree(self, picture: CodedPicture, unit: NalUnit) -> HeaderTree:
        assert isinstance(picture, CodedHevcPicture)
        return header_tree(picture, unit)

    def loose_trees(self, units: Iterable[NalUnit]) -> list[HeaderTree]:
        return loose_trees(units)

    def parse(self, picture: CodedPicture, earlier: Mapping[int, ParsedPicture]) -> ParsedPicture:
        assert isinstance(picture, CodedHevcPicture)
        return parse_picture(picture, earlier)

    def record(self, parsed: ParsedPicture, ctu: int) -> list[RecordedElement]:
        return self.trace(parsed, ctu=ctu).recorded()

    def trace(self, parsed: ParsedPicture, bins: bool = False, ctu: int | None = None) -> Trace:
        assert isinstance(parsed, ParsedHevcPicture)
        return trace_picture(parsed, bins, ctu)

    def reconstruct(
        self, parsed: ParsedPicture, earlier: Mapping[int, Planes], spread: Spread = ALONE
    ) -> Planes:
        assert isinstance(parsed, ParsedHevcPicture)
        return reconstruct(parsed, earlier, spread)

    def stages(self, parsed: ParsedPicture, earlier: Mapping[int, Planes]) -> Stages:
        assert isinstance(parsed, ParsedHevcPicture)
        return record_stages(parsed, earlier)

    def conformance(self) -> "Conformance":
        from codec.hevc.conformance import HevcConformance

        return HevcConformance()

    def inter_layer_planes(
        self, picture: CodedPicture, earlier: Mapping[int, Planes]
    ) -> Mapping[int, Planes]:
        assert isinstance(picture, CodedHevcPicture)
        return inter_layer_planes(picture, earlier)

    def explainer(
        self, parsed: ParsedPicture, earlier: Mapping[int, Planes], stages: Stages
    ) -> "Explainer":
        from codec.hevc.explain.explainer import HevcExplainer

        assert isinstance(parsed, ParsedHevcPicture)
        return HevcExplainer(parsed, earlier, stages)

    def intra_mode_name(self, mode: int) -> str:
        return intra_mode_name(mode)

    def intra_direction(self, mode: int) -> tuple[float, float] | None:
        return intra_direction(mode)

"""HEVC behind the interface that all standards share."""

from collections.abc import Iterable, Iterator, Mapping

from codec.bytestream import NalUnit
from codec.errors import UnsupportedError
from codec.hevc.index import index_pictures
from codec.hevc.intra_angles import intra_direction, intra_mode_name
from codec.hevc.parse.access_unit import parse_picture, record_ctu
from codec.hevc.picture import CodedHevcPicture, ParsedHevcPicture
from codec.hevc.recon.picture import reconstruct
from codec.picture import CodedPicture, ParsedPicture, Planes, RecordedElement


class Hevc:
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

    def index(
        self, units: Iterable[tuple[NalUnit, bytes]], layer: int = 0
    ) -> Iterator[CodedPicture]:
        if layer:
            raise UnsupportedError("only layer 0 can be decoded")
        return index_pictures(units)

    def parse(self, picture: CodedPicture, earlier: Mapping[int, ParsedPicture]) -> ParsedPicture:
        assert isinstance(picture, CodedHevcPicture)
        return parse_picture(picture, earlier)

    def record(self, parsed: ParsedPicture, ctu: int) -> list[RecordedElement]:
        assert isinstance(parsed, ParsedHevcPicture)
        return record_ctu(parsed, ctu)

    def reconstruct(self, parsed: ParsedPicture, earlier: Mapping[int, Planes]) -> Planes:
        assert isinstance(parsed, ParsedHevcPicture)
        return reconstruct(parsed, earlier)

    def intra_mode_name(self, mode: int) -> str:
        return intra_mode_name(mode)

    def intra_direction(self, mode: int) -> tuple[float, float] | None:
        return intra_direction(mode)

"""The descriptions and header trees of a picture's NAL units."""

from codec.bytestream import NalUnit
from codec.code_points import VUI_MEANINGS
from codec.header_tree import HeaderTree, UnitInfo, UnitKind
from codec.hevc.headers.nal import NalHeader, NalType, read_nal_header
from codec.hevc.headers.slice_header import SliceHeader, read_slice_segment_header
from codec.hevc.headers.units import read_other_unit
from codec.hevc.picture import CodedHevcPicture
from codec.syntax import SyntaxReader
from codec.tree_reader import read_tree

KINDS = {
    **dict.fromkeys(range(32, 35), UnitKind.PARAMETER_SET),
    **dict.fromkeys(range(35, 39), UnitKind.OTHER),
    **dict.fromkeys((39, 40), UnitKind.SEI),
}


def describe_units(picture: CodedHevcPicture) -> list[UnitInfo]:
    units = sorted(picture.units + picture.stray_units, key=lambda unit: unit.offset)
    return [_describe(unit) for unit in units]


def _describe(unit: NalUnit) -> UnitInfo:
    bits = int.from_bytes(unit.read()[:2])
    nal = NalHeader(bits >> 9 & 63, bits >> 3 & 63, (bits & 7) - 1)
    name = NalType(nal.type).name if nal.type in tuple(NalType) else f"type {nal.type}"
    kind = UnitKind.SLICE if nal.is_slice else KINDS.get(nal.type, UnitKind.UNKNOWN)
    return UnitInfo(unit, nal.type, name, kind, nal.layer, nal.temporal_id)


def header_tree(picture: CodedHevcPicture, unit: NalUnit) -> HeaderTree:
    def read(r: SyntaxReader) -> None:
        nal = read_nal_header(r)
        if nal.layer == 0 and nal.is_slice:
            read_slice_segment_header(r, nal, lambda _: (picture.sps, picture.pps), SliceHeader())
            r.byte_string("slice_segment_data")
        elif nal.layer == 0:
            read_other_unit(r, nal, len(picture.sps.format.bit_depths), unit.offset)

    return read_tree(unit, _describe(unit).name, VUI_MEANINGS, read)

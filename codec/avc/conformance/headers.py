"""An access unit's headers, as the rules read them."""

from dataclasses import dataclass
from functools import lru_cache

from codec.avc.headers.nal import read_nal_header
from codec.avc.headers.slice_header import SliceHeader, read_slice_header
from codec.avc.picture import CodedAvcPicture, ParsedAvcPicture
from codec.avc.unit_trees import describe_unit, loose_trees
from codec.bytestream import NalUnit
from codec.conformance.elements import Elements
from codec.header_tree import UnitInfo
from codec.units import reader_of


@dataclass(frozen=True, slots=True)
class Headers:
    picture: CodedAvcPicture
    units: list[UnitInfo]
    slices: dict[int, SliceHeader]  # of the primary picture, by the unit's offset
    sps: Elements  # the active one

    @property
    def offset(self) -> int:
        return next(iter(self.slices))

    @property
    def first(self) -> SliceHeader:
        return self.slices[self.offset]


def offset_of(parsed: ParsedAvcPicture, cu: int) -> int:
    """Of the slice that holds a macroblock."""
    return parsed.slices[int(parsed.tables.ctus["slice"][parsed.tables.cus["ctu"][cu]])].offset


@lru_cache(maxsize=1)
def access_units_of(picture: CodedAvcPicture) -> list[Headers]:
    """Two if its fields are coded separately."""
    split = picture.second_field_start or len(picture.units)
    return [
        _read(picture, units) for units in (picture.units[:split], picture.units[split:]) if units
    ]


def _read(picture: CodedAvcPicture, units: list[NalUnit]) -> Headers:
    slices = {}
    for unit in units:
        if (note := picture.notes[unit.offset]).lists:
            r = reader_of(unit)
            slices[unit.offset] = read_slice_header(r, read_nal_header(r), note.sets.activate)
    infos = [describe_unit(unit, picture.notes[unit.offset]) for unit in units]
    sets = picture.notes[next(iter(slices))].sets
    return Headers(
        picture, infos, slices, _elements(sets.sps_units[picture.sps.seq_parameter_set_id])
    )


@lru_cache(maxsize=4)
def _elements(unit: NalUnit) -> Elements:
    return Elements(loose_trees([unit])[0].root, unit.offset)

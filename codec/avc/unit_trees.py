"""The descriptions and header trees of a picture's NAL units."""

from collections.abc import Iterable
from contextlib import suppress

from codec.avc.headers.nal import TYPE_NAMES, NalType, read_nal_header
from codec.avc.headers.sei import SeiContext
from codec.avc.headers.slice_header import SLICE_TYPE_NAMES, SliceHeader, read_slice_header
from codec.avc.headers.units import read_other_unit
from codec.avc.meanings import MEANINGS
from codec.avc.parameter_sets import ParameterSets
from codec.avc.picture import AvcUnitNote, CodedAvcPicture
from codec.avc.reference_lists import ListEntry, SliceLists
from codec.bytestream import NalUnit
from codec.errors import StreamError
from codec.header_tree import HeaderTree, UnitInfo, UnitKind
from codec.picture import FIELD_PARITIES
from codec.syntax import SyntaxReader
from codec.tree_reader import read_tree
from codec.units import NO_HEADER, describe, pass_over_slice_data, reader_of

KINDS = {
    **dict.fromkeys((1, 2, 3, 4, 5, 19, 20, 21), UnitKind.SLICE),
    **dict.fromkeys((7, 8, 13, 15, 16), UnitKind.PARAMETER_SET),
    **dict.fromkeys((9, 10, 11, 12, 14), UnitKind.OTHER),
    6: UnitKind.SEI,
}


def describe_units(picture: CodedAvcPicture) -> list[UnitInfo]:
    units = sorted(
        picture.units + picture.stray_units, key=lambda unit: picture.notes[unit.offset].serial
    )
    return [describe_unit(unit, picture.notes[unit.offset]) for unit in units]


def describe_unit(unit: NalUnit, note: AvcUnitNote) -> UnitInfo:
    return describe(unit, note, TYPE_NAMES, KINDS)


def header_tree(picture: CodedAvcPicture, unit: NalUnit) -> HeaderTree:
    note = picture.notes[unit.offset]
    return _tree(unit, note.sets, SeiContext(picture.sps, note.sets.sps), note.lists)


def loose_trees(units: Iterable[NalUnit]) -> list[HeaderTree]:
    """For units that no picture follows, such as those of a configuration record."""
    trees, sets = [], ParameterSets()
    for unit in units:
        context = SeiContext(None, sets.sps)
        trees.append(_tree(unit, sets, context, None))
        r = reader_of(unit)
        with suppress(StreamError):
            if content := read_other_unit(r, read_nal_header(r), context):
                sets = sets.including(content, unit, r.data)
    return trees


def _tree(
    unit: NalUnit, sets: ParameterSets, context: SeiContext, lists: SliceLists | None
) -> HeaderTree:
    def read(r: SyntaxReader) -> None:
        nal = read_nal_header(r)
        if nal.is_slice:
            header = read_slice_header(r, nal, sets.activate)
            if lists:
                _derive_lists(r, header, lists)
        elif nal.type in (NalType.PARTITION_B, NalType.PARTITION_C):
            r.ue("slice_id")
        else:
            read_other_unit(r, nal, context)
            return
        is_decoded = lists or not nal.is_slice
        pass_over_slice_data(
            r, "slice_data", "the trace has its elements" if is_decoded else "not decoded"
        )

    first = unit.read()[:1]
    return read_tree(unit, TYPE_NAMES[first[0] & 31] if first else NO_HEADER, MEANINGS, read)


def _derive_lists(r: SyntaxReader, header: SliceHeader, lists: SliceLists) -> None:
    poc, both, _ = lists.by_parity[header.parity]
    r.summarise(f"{SLICE_TYPE_NAMES[header.type]} slice, POC {poc}")
    r.derive("PicOrderCnt", poc)
    for x, entries in enumerate(both):
        with r.structure(f"RefPicList{x}"):
            r.summarise("POC " + ", ".join(str(entry.poc) for entry in entries))
            for i, entry in enumerate(entries):
                known = entry.picture is not None
                r.derive(
                    f"RefPicList{x}", entry.poc if known else None, _describe_entry(entry), (i,)
                )


def _describe_entry(entry: ListEntry) -> str:
    if entry.picture is None:
        return "a picture that is not in the stream"
    field = f"the {FIELD_PARITIES[entry.parity]} field of " if entry.parity else ""
    return f"the POC of {field}picture {entry.picture}" + ", long-term" * entry.long_term

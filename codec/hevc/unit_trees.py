"""The descriptions and header trees of a picture's NAL units."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from codec.bytestream import NalUnit
from codec.errors import StreamError
from codec.header_tree import HeaderTree, UnitInfo, UnitKind
from codec.hevc.headers.nal import (
    PARAMETER_SET_NAMES,
    TYPE_NAMES,
    NalHeader,
    NalType,
    read_nal_header,
)
from codec.hevc.headers.pps import Pps
from codec.hevc.headers.slice_header import (
    SLICE_TYPE_NAMES,
    SegmentHeader,
    SliceHeader,
    read_slice_segment_header,
)
from codec.hevc.headers.units import read_other_unit, read_parameter_set
from codec.hevc.meanings import MEANINGS
from codec.hevc.parameter_sets import ParameterSets
from codec.hevc.picture import CodedHevcPicture
from codec.hevc.references import collocated_slot
from codec.hevc.tiles import tile_sizes
from codec.picture import Reference
from codec.syntax import SyntaxReader
from codec.tree_reader import read_tree
from codec.units import NO_HEADER, describe, pass_over_slice_data, reader_of

KINDS = {
    **{known.value: UnitKind.SLICE for known in NalType if known < NalType.VPS_NUT},
    **dict.fromkeys(PARAMETER_SET_NAMES, UnitKind.PARAMETER_SET),
    **dict.fromkeys(range(35, 39), UnitKind.OTHER),
    **dict.fromkeys((39, 40), UnitKind.SEI),
}
SET_NAMES = ("StCurrBefore", "StCurrAfter", "LtCurr", "InterLayer0", "InterLayer1")


def describe_units(picture: CodedHevcPicture) -> list[UnitInfo]:
    found = [(owner.notes[unit.offset], unit) for owner, unit in _booked_units(picture)]
    found.sort(key=lambda pair: pair[0].serial)
    return [describe(unit, note, TYPE_NAMES, KINDS) for note, unit in found]


def header_tree(picture: CodedHevcPicture, unit: NalUnit) -> HeaderTree:
    owner = next(owner for owner, other in _booked_units(picture) if other.offset == unit.offset)
    return _tree(unit, owner.notes[unit.offset].sets, owner)


def loose_trees(units: Iterable[NalUnit]) -> list[HeaderTree]:
    """For units that no picture follows, such as those of a configuration record."""
    trees, sets = [], ParameterSets()
    for unit in units:
        trees.append(_tree(unit, sets, None))
        r = reader_of(unit)
        with suppress(StreamError):
            if (nal := read_nal_header(r)).type in PARAMETER_SET_NAMES:
                sets = sets.including(sets.read(r, nal))
    return trees


def _booked_units(picture: CodedHevcPicture) -> Iterator[tuple[CodedHevcPicture, NalUnit]]:
    for owner in (picture, *picture.other_layers):
        assert isinstance(owner, CodedHevcPicture)
        for unit in (*owner.units, *owner.stray_units):
            yield owner, unit


def _tree(unit: NalUnit, sets: ParameterSets, owner: CodedHevcPicture | None) -> HeaderTree:
    def read(r: SyntaxReader) -> None:
        nal = read_nal_header(r)
        if nal.is_slice:
            _read_slice_segment(r, nal, sets, owner, unit)
        elif nal.type in PARAMETER_SET_NAMES:
            if isinstance(content := read_parameter_set(r, nal, sets.vps), Pps):
                _derive_tiles(r, content, sets, nal.layer)
        else:
            sps = owner.sps if owner and owner.layer == nal.layer else None
            read_other_unit(r, nal, sps, sets.vps, unit.offset)

    first = unit.read()[:1]
    return read_tree(unit, TYPE_NAMES[first[0] >> 1 & 63] if first else NO_HEADER, MEANINGS, read)


def _derive_tiles(r: SyntaxReader, pps: Pps, sets: ParameterSets, layer: int) -> None:
    with suppress(StreamError):  # The SPS may come later, and a slice reports a misfit.
        if pps.tiles_enabled_flag:
            columns, rows = tile_sizes(*sets.paired(pps, layer))
            with r.structure("tile grid"):
                r.summarise(f"{len(columns)}×{len(rows)} tiles")
                for name, sizes in (("colWidth", columns), ("rowHeight", rows)):
                    for i, size in enumerate(sizes):
                        r.derive(name, size, "CTUs", (i,))


def _read_slice_segment(
    r: SyntaxReader,
    nal: NalHeader,
    sets: ParameterSets,
    owner: CodedHevcPicture | None,
    unit: NalUnit,
) -> None:
    # Nothing in a dependent segment's header depends on the slice that it continues.
    segment = read_slice_segment_header(
        r, nal, lambda pps_id: sets.activate(pps_id, nal.layer), SliceHeader()
    )
    if owner and not owner.notes[unit.offset].refused and not segment.dependent_slice_segment_flag:
        _derive_references(r, segment, owner)
    pass_over_slice_data(r, "slice_segment_data", "arithmetic-coded; the trace has its elements")


def _derive_references(r: SyntaxReader, segment: SegmentHeader, picture: CodedHevcPicture) -> None:
    header, references = segment.slice, picture.references
    r.summarise(f"{SLICE_TYPE_NAMES[header.slice_type]} slice, POC {picture.poc}")
    r.derive("PicOrderCntVal", picture.poc)

    def derive_list(name: str, slots: Iterable[int]) -> None:
        if entries := [references[slot] for slot in slots]:
            with r.structure(name):
                r.summarise("POC " + ", ".join(str(entry.poc) for entry in entries))
                for i, entry in enumerate(entries):
                    r.derive(name, entry.poc, _describe_reference(entry, picture), (i,))

    for name, slots in zip(SET_NAMES, header.slots_by_set, strict=False):
        derive_list("RefPicSet" + name, slots)
    for x, slots in enumerate(header.lists):
        derive_list(f"RefPicList{x}", slots)
    if (slot := collocated_slot(header, header.lists)) is not None:
        r.derive("ColPic", references[slot].poc, _describe_reference(references[slot], picture))


def _describe_reference(reference: Reference, picture: CodedHevcPicture) -> str:
    which = "a missing picture" if reference.picture is None else f"picture {reference.picture}"
    if reference.layer is not None:
        return f"the POC of {which} of layer {reference.layer}"
    if reference.picture == picture.number:
        return "the POC of this picture itself"
    return f"the POC of {which}" + ", long-term" * reference.long_term

"""Reads every NAL unit of one picture's access unit, so that each of its bits is booked."""

from collections.abc import Mapping
from functools import partial
from typing import Self

import numpy as np
from numpy.typing import NDArray

from codec.bytestream import NalUnit
from codec.errors import Problem, StreamError, UnsupportedError
from codec.hashes import PictureHash
from codec.hevc.headers.nal import PARAMETER_SET_NAMES, NalHeader, read_nal_header
from codec.hevc.headers.slice_header import (
    SLICE_TYPE_NAMES,
    SliceHeader,
    read_slice_segment_header,
)
from codec.hevc.headers.units import UNIT_NAMES, read_other_unit
from codec.hevc.layers.layer import NOT_DECODED_3D
from codec.hevc.layers.prediction import inter_layer_motion
from codec.hevc.parse.elements import ELEMENTS
from codec.hevc.parse.picture_parser import PictureParser
from codec.hevc.picture import CodedHevcPicture, ParsedHevcPicture
from codec.hevc.references import collocated_slot, reference_lists
from codec.picture import ParsedPicture, Rows, SliceInfo, joined_motion, joined_splits
from codec.recordings import Trace
from codec.reruns import notes_with, trace_with
from codec.syntax import SyntaxReader
from codec.tally import Tally
from codec.units import reader_of

MotionByPicture = Mapping[int, NDArray[np.uint8]]  # with the keys of `earlier`


def parse_picture(
    picture: CodedHevcPicture, earlier: Mapping[int, ParsedPicture]
) -> ParsedHevcPicture:
    if _is_3d(picture):
        raise UnsupportedError(f"layer {picture.layer} is not decoded: {NOT_DECODED_3D}")
    collocated = {number: earlier[number].motion for number in picture.needs_motion_of}
    for layer_id in picture.collocated_layers:
        collocated[~layer_id] = inter_layer_motion(picture, earlier[~layer_id])
    reader = _AccessUnitReader(picture, collocated).read()
    tables = [parser.tables() for parser in reader.parsers]
    counted = reader.settle_accounts()
    if missing := sum(parser.missing_ctus() for parser in reader.parsers):
        message = f"{missing} of {len(tables) * len(tables[0].ctus)} CTUs are missing or damaged"
        reader.problems.append(Problem(message, reader.last_slice_offset))
    sources = [earlier[number] for number in collocated]
    return ParsedHevcPicture(
        coded=picture,
        tables=tables[0],
        chroma_plane_tables=tuple(tables[1:]),
        slices=reader.slices,
        elements=reader.tally,
        stray_elements=reader.stray_tally,
        other_layer_elements=partial(_tally_other_layers, picture),
        splits=joined_splits([parser.splits() for parser in counted.parsers]),
        element_names=ELEMENTS,
        motion=joined_motion([parser.motion for parser in reader.parsers]),
        hash=reader.hash,
        problems=reader.problems,
        motion_reliable=reader.has_collocated
        and all(source.motion_reliable and not source.damaged for source in sources),
        damaged=bool(missing) or reader.damaged,
        lacks_references=any(
            entry.picture is None
            for part in reader.slices
            for entries in part.reference_lists
            for entry in entries
        ),
        slice_parameters=np.array(reader.slice_parameters, np.uint8),
        collocated_motion=collocated,
    )


def _is_3d(picture: CodedHevcPicture) -> bool:
    return bool(picture.layer and picture.sps.extensions.three_d)


def _tally_other_layers(picture: CodedHevcPicture) -> dict[int, Tally]:
    """Where an element ends never depends on motion, so each picture is read by itself."""
    tallies: dict[int, Tally] = {}
    for other in picture.other_layers:
        assert isinstance(other, CodedHevcPicture)
        reader = _AccessUnitReader(other, {}).read()
        reader.settle_accounts()
        tally = tallies.setdefault(other.layer, Tally())
        tally.merge(reader.tally)
        tally.merge(reader.stray_tally)
    return tallies


def trace_picture(parsed: ParsedHevcPicture, bins: bool, ctu: int | None) -> Trace:
    return trace_with(_AccessUnitReader(parsed.coded, parsed.collocated_motion), bins, ctu)


def note_derivations(parsed: ParsedHevcPicture, ctu: int | None) -> Rows:
    return notes_with(_AccessUnitReader(parsed.coded, parsed.collocated_motion), ctu)


class _AccessUnitReader:
    def __init__(
        self,
        picture: CodedHevcPicture,
        collocated: MotionByPicture,
        stops: dict[int, int] | None = None,
    ) -> None:
        self.slice_parameters: list[NDArray[np.uint8]] = []
        self.parsers = [
            PictureParser(picture, self.slice_parameters, stops or {})
            for _ in range(3 if picture.sps.separate_colour_plane_flag else 1)
        ]
        self.tally = Tally()  # of all but the slice data
        self.stray_tally = Tally()
        self.slices: list[SliceInfo] = []
        self.problems: list[Problem] = []
        self.hash: PictureHash | None = None
        self.has_collocated = True
        self.damaged = False
        self.last_slice_offset = picture.units[0].offset
        self._picture = picture
        self._collocated = collocated
        self._slice: SliceHeader | None = None

    def read(self) -> Self:
        for unit in self._picture.units_in_reading_order():
            self._read_unit(unit, self.tally)
        for unit in self._picture.stray_units:
            self._read_unit(unit, self.stray_tally)
        return self

    def settle_accounts(self) -> "_AccessUnitReader":
        """Adds the slice data to `tally`, and gives the reader whose counts those are."""
        counted = self
        if faults := {key: ctu for parser in self.parsers for key, ctu in parser.faults.items()}:
            # Faults are rare, so their CTUs are left out by a second run rather than by undoing.
            counted = _AccessUnitReader(self._picture, self._collocated, faults).read()
        for parser in counted.parsers:
            self.tally.merge(parser.tally())
        return counted

    def _read_unit(self, unit: NalUnit, tally: Tally) -> None:
        r = reader_of(unit)
        picture = self._picture
        nal, note = None, picture.notes[unit.offset]
        try:
            nal = read_nal_header(r)
            if not nal.is_slice:
                sps = picture.sps if nal.layer == picture.layer else None
                hashes = read_other_unit(r, nal, sps, note.sets.vps, unit.offset)
                for picture_hash in hashes if tally is self.tally else ():
                    self._take_hash(picture_hash)
            elif not note.refused:
                self._read_slice_segment(r, nal, unit)
        except StreamError as error:
            r.tolerate(error)
            self.damaged |= bool(nal and nal.is_slice)
        # The index has reported what is wrong with parameter sets.
        if nal and nal.layer == picture.layer and nal.type not in PARAMETER_SET_NAMES:
            where = UNIT_NAMES.get(nal.type, "slice data")
            self.problems += [Problem.from_error(error, where, unit.offset) for error in r.faults]
        r.tally_into(tally)
        unit.tally_framing(r.data, tally)

    def _take_hash(self, found: PictureHash) -> None:
        """A picture's own hash is the first after its slices; another is a lost picture's."""
        if self.slices and not self.hash:
            self.hash = found
        elif not self.hash or (found.kind == self.hash.kind and found.values != self.hash.values):
            side = "after" if self.hash else "before"
            message = f"a picture {side} it is lost, of which only the picture hash is left"
            self.problems.append(Problem(message, found.offset))

    def _read_slice_segment(self, r: SyntaxReader, nal: NalHeader, unit: NalUnit) -> None:
        picture = self._picture
        self.last_slice_offset = unit.offset
        segment = read_slice_segment_header(
            r, nal, lambda _: (picture.sps, picture.pps), self._slice
        )
        header = self._slice = segment.slice
        if _is_3d(picture):
            return
        lists = reference_lists(header, picture.references)
        motion = None
        if (slot := collocated_slot(header, lists)) is not None:
            source = picture.references[slot]
            key = source.picture if source.layer is None else ~source.layer
            if key is not None and key in self._collocated:
                motion = self._collocated[key][header.colour_plane_id]
            else:
                self.has_collocated = False
        self.slices.append(
            SliceInfo(
                SLICE_TYPE_NAMES[header.slice_type],
                header.SliceAddrRs,
                header.SliceQpY,
                tuple(tuple(picture.references[slot] for slot in slots) for slots in lists),
                unit.offset,
                segment.slice_segment_address,
                bool(segment.dependent_slice_segment_flag),
                header.colour_plane_id,
            )
        )
        self.parsers[header.colour_plane_id].parse_segment(r, segment, lists, motion)
        r.rbsp_trailing_bits()
        r.run("cabac_zero_word", 16, (r.size - r.position) // 16)

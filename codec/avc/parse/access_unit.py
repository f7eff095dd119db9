"""Reads every NAL unit of one frame's access units, so that each of its bits is booked."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Self

import numpy as np
from numpy.typing import NDArray

from codec.avc.headers.nal import TYPE_NAMES, NalType, read_nal_header
from codec.avc.headers.pps import Pps
from codec.avc.headers.sei import SeiContext
from codec.avc.headers.slice_header import (
    BOTTOM,
    SLICE_TYPE_NAMES,
    TOP,
    B,
    SliceHeader,
    read_partition_header,
    read_slice_header,
)
from codec.avc.headers.units import read_other_unit
from codec.avc.parse.elements import ELEMENTS
from codec.avc.parse.picture_parser import PictureParser
from codec.avc.picture import CodedAvcPicture, ParsedAvcPicture
from codec.avc.reference_lists import SliceLists
from codec.avc.slice_groups import slice_group_map
from codec.bytestream import NalUnit
from codec.errors import Problem, StreamError
from codec.picture import ParsedPicture, Rows, SliceInfo, joined_motion, joined_splits
from codec.recordings import Trace
from codec.reruns import notes_with, trace_with
from codec.syntax import SyntaxReader
from codec.tally import Group, Tally
from codec.units import reader_of

MotionByPicture = Mapping[int, NDArray[np.uint8]]


def parse_picture(
    picture: CodedAvcPicture, earlier: Mapping[int, ParsedPicture]
) -> ParsedAvcPicture:
    collocated = {number: earlier[number].motion for number in picture.needs_motion_of}
    reader = counted = _FrameReader(picture, collocated).read()
    parsers = reader.parsers
    tables = [parser.tables() for parser in parsers]
    if faults := {key: address for parser in parsers for key, address in parser.faults.items()}:
        # Faults are rare, so their macroblocks are left out by a second run, not by undoing.
        counted = _FrameReader(picture, collocated, faults).read()
    for parser in counted.parsers:
        reader.tally.merge(parser.tally())
    expected = len(tables) * len(tables[0].ctus) >> picture.is_lone_field
    if missing := expected - sum(len(plane.cus) for plane in tables):
        reader.report(f"{missing} of {expected} macroblocks are missing or damaged")
    absent = {store for store, number in picture.stores.items() if number is None}
    lacks_references = bool(absent) and any(absent & each.used_stores() for each in parsers)
    if lacks_references and not picture.recovering:
        reader.report("it is predicted from a reference picture that is missing")
    return ParsedAvcPicture(
        coded=picture,
        tables=tables[0],
        chroma_plane_tables=tuple(tables[1:]),
        slices=reader.slices,
        elements=reader.tally,
        stray_elements=reader.stray_tally,
        splits=joined_splits([parser.splits() for parser in counted.parsers]),
        element_names=ELEMENTS,
        motion=joined_motion([parser.macroblocks for parser in parsers]),
        hash=None,
        problems=reader.problems,
        motion_reliable=reader.has_collocated
        and all(earlier[n].motion_reliable and not earlier[n].damaged for n in collocated),
        damaged=bool(missing) or reader.damaged,
        lacks_references=lacks_references,
        slice_parameters=np.array(reader.slice_parameters, np.uint8),
        slice_sets=reader.slice_sets,
        collocated_motion=collocated,
    )


def trace_picture(parsed: ParsedAvcPicture, bins: bool, macroblock: int | None) -> Trace:
    return trace_with(_FrameReader(parsed.coded, parsed.collocated_motion), bins, macroblock)


def note_derivations(parsed: ParsedAvcPicture, macroblock: int | None) -> Rows:
    return notes_with(_FrameReader(parsed.coded, parsed.collocated_motion), macroblock)


def _read_slice_trailing_bits(r: SyntaxReader, is_arithmetic: int) -> None:
    """Clause 7.3.2.10. x264 ends the arithmetic code a few bits before the stop bit at times."""
    if is_arithmetic and r.bits_before_stop_bit() < 8:
        r.group = Group.TERMINATION
        r.run("cabac_flush_bit", 1, r.bits_before_stop_bit())
    r.rbsp_trailing_bits()
    r.run("cabac_zero_word", 16, r.bits_left // 16)


class _FrameReader:
    def __init__(
        self,
        picture: CodedAvcPicture,
        collocated: MotionByPicture,
        stops: dict[int, int] | None = None,
    ) -> None:
        self.slice_parameters: list[NDArray[np.uint8]] = []
        self.parsers = [
            PictureParser(picture.sps, self.slice_parameters, stops or {})
            for _ in range(3 if picture.sps.separate_colour_plane_flag else 1)
        ]
        self.tally = Tally()  # of all but the slice data
        self.stray_tally = Tally()
        self.slices: list[SliceInfo] = []
        self.slice_sets: list[Pps] = []
        self.problems: list[Problem] = []
        self.has_collocated = True
        self.damaged = False
        self._picture = picture
        self._collocated = collocated
        self._read_early: dict[int, SyntaxReader] = {}  # partitions B and C, by offset

    def read(self) -> Self:
        for place, unit in enumerate(self._picture.units):
            self._read_unit(unit, self.tally, place)
        for unit in self._picture.stray_units:
            self._read_unit(unit, self.stray_tally, 0)
        return self

    def report(self, message: str) -> None:
        offset = self.slices[-1].offset if self.slices else self._picture.units[0].offset
        self.problems.append(Problem(message, offset))

    def _read_unit(self, unit: NalUnit, tally: Tally, place: int) -> None:
        note = self._picture.notes[unit.offset]
        if not (r := self._read_early.pop(unit.offset, None)):
            r = reader_of(unit)
            try:
                nal = read_nal_header(r)
                if not nal.is_slice:
                    read_other_unit(r, nal, SeiContext(self._picture.sps, note.sets.sps))
                elif not note.refused:
                    header = read_slice_header(r, nal, note.sets.activate)
                    if note.lists:
                        self._read_slice_data(r, header, note.lists, place)
                    else:
                        r.extension_data("redundant_slice_data")
                        _read_slice_trailing_bits(r, False)
            except StreamError as error:
                r.tolerate(error)
            # The index has reported what it read itself.
            if note.nal and not note.refused and note.nal.type not in (NalType.SPS, NalType.PPS):
                where = "slice data" if note.nal.is_slice else TYPE_NAMES[note.nal.type]
                self.damaged |= bool(r.faults and note.lists)
                self.problems += [Problem.from_error(each, where, unit.offset) for each in r.faults]
        r.tally_into(tally)
        unit.tally_framing(r.data, tally)

    def _read_slice_data(
        self, r: SyntaxReader, header: SliceHeader, lists: SliceLists, place: int
    ) -> None:
        width = header.sps.PicWidthInMbs
        row, column = divmod(header.first_mb_in_slice, width)
        if header.parity or header.MbaffFrameFlag:
            row = 2 * row + (header.parity == BOTTOM)
        fields = (TOP, BOTTOM) if header.MbaffFrameFlag else ()
        self.slice_sets.append(header.pps)
        self.slices.append(
            SliceInfo(
                SLICE_TYPE_NAMES[header.type],
                row * width + column,
                header.SliceQPY,
                lists.references(header.parity),
                self._picture.units[place].offset,
                segment_address=row * width + column,
                plane=header.colour_plane_id,
                field_lists=tuple(lists.references(parity) for parity in fields),
            )
        )
        readers = [r, *self._partitions(header, place)]
        groups, collocated = slice_group_map(header), self._collocated_motion(header, lists)
        self.parsers[header.colour_plane_id].parse_slice(readers, header, lists, groups, collocated)
        for each in filter(None, readers):
            _read_slice_trailing_bits(each, header.pps.entropy_coding_mode_flag)

    def _collocated_motion(
        self, header: SliceHeader, lists: SliceLists
    ) -> NDArray[np.uint8] | None:
        if header.type != B:
            return None
        source = lists.by_parity[header.parity][1][1][0].picture
        if source is None:
            self.has_collocated = False
            return None
        if source == self._picture.number:
            return self.parsers[header.colour_plane_id].macroblocks
        return self._collocated[source][header.colour_plane_id]

    def _partitions(self, header: SliceHeader, place: int) -> list[SyntaxReader | None]:
        """The readers of the B and C that follow partition A, past their headers."""
        found: list[SyntaxReader | None] = [None, None]
        for unit in self._picture.units[place + 1 : place + 3] if header.nal.is_partition else ():
            nal = self._picture.notes[unit.offset].nal
            if not nal or nal.type not in (NalType.PARTITION_B, NalType.PARTITION_C):
                break
            r = reader_of(unit)
            with suppress(StreamError):
                read_nal_header(r)
                owner = read_partition_header(r, header.sps, header.pps)
                if owner == (header.slice_id, header.colour_plane_id, 0):
                    found[nal.type - NalType.PARTITION_B] = self._read_early[unit.offset] = r
        return found

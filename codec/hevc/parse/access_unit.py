"""Reads every NAL unit of one picture's access unit, so that each of its bits is booked."""

from collections.abc import Mapping
from typing import Self

import numpy as np
from numpy.typing import NDArray

from codec.bytestream import NalUnit, remove_emulation_prevention
from codec.errors import Problem, StreamError
from codec.hashes import PictureHash
from codec.hevc.headers.nal import NalHeader, read_nal_header
from codec.hevc.headers.slice_header import (
    SLICE_TYPE_NAMES,
    SliceHeader,
    read_slice_segment_header,
)
from codec.hevc.headers.units import UNIT_NAMES, read_other_unit
from codec.hevc.parse.elements import ELEMENTS
from codec.hevc.parse.picture_parser import PictureParser
from codec.hevc.picture import CodedHevcPicture, ParsedHevcPicture
from codec.hevc.references import collocated_slot, reference_lists
from codec.picture import ParsedPicture, SliceInfo, joined_splits
from codec.recordings import Trace
from codec.syntax import SyntaxReader
from codec.tally import Tally

MotionByPicture = Mapping[int, NDArray[np.uint8]]


def parse_picture(
    picture: CodedHevcPicture, earlier: Mapping[int, ParsedPicture]
) -> ParsedHevcPicture:
    collocated = {number: earlier[number].motion for number in picture.needs_motion_of}
    reader = _AccessUnitReader(picture, collocated).read()
    tables = [parser.tables() for parser in reader.parsers]
    counted = reader
    if faults := {key: ctu for parser in reader.parsers for key, ctu in parser.faults.items()}:
        # Faults are rare, so their CTUs are left out by a second run rather than by undoing.
        counted = _AccessUnitReader(picture, collocated, faults).read()
    for parser in counted.parsers:
        reader.tally.merge(parser.tally())
    if missing := sum(int((plane.ctus["slice"] < 0).sum()) for plane in tables):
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
        splits=joined_splits([parser.splits() for parser in counted.parsers]),
        element_names=ELEMENTS,
        motion=np.stack([parser.motion for parser in reader.parsers]),
        hash=reader.hash,
        problems=reader.problems,
        motion_reliable=reader.has_collocated
        and all(source.motion_reliable and not source.damaged for source in sources),
        damaged=bool(missing) or reader.damaged,
        slice_parameters=np.array(reader.slice_parameters, np.uint8),
        collocated_motion=collocated,
    )


def trace_picture(parsed: ParsedHevcPicture, bins: bool, ctu: int | None) -> Trace:
    reader = _AccessUnitReader(parsed.coded, parsed.collocated_motion)
    recorded = reader.parsers if ctu is None else reader.parsers[:1]
    for parser in recorded:
        parser.attach_recorder(ctu, bins)
    reader.read()
    return Trace.joined([parser.trace() for parser in recorded])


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
        for unit in self._picture.units:
            self._read_unit(unit, self.tally)
        for unit in self._picture.stray_units:
            self._read_unit(unit, self.stray_tally)
        return self

    def _read_unit(self, unit: NalUnit, tally: Tally) -> None:
        r = SyntaxReader(remove_emulation_prevention(unit.read()))
        reported = unit.offset in self._picture.refused
        nal = None
        try:
            nal = read_nal_header(r)
            if nal.layer == 0 and not nal.is_slice:
                components = len(self._picture.sequence.format.bit_depths)
                picture_hash = read_other_unit(r, nal, components, unit.offset)
                if picture_hash and tally is self.tally:
                    self._take_hash(picture_hash)
            elif nal.layer == 0 and not reported:
                self._read_slice_segment(r, nal, unit)
        except StreamError as error:
            if nal and not reported:
                self.damaged |= nal.is_slice
                where = "slice data" if nal.is_slice else UNIT_NAMES[nal.type]
                self.problems.append(Problem.from_error(error, where, unit.offset))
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
        lists = reference_lists(header, picture.references)
        motion = None
        if (slot := collocated_slot(header, lists)) is not None:
            source = picture.references[slot].picture
            if source is None:
                self.has_collocated = False
            else:
                motion = self._collocated[source][header.colour_plane_id]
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

"""Reads every NAL unit of one picture's access unit, so that each of its bits is booked."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from codec.bytestream import NalUnit, remove_emulation_prevention
from codec.errors import Problem, StreamError, UnsupportedError
from codec.hashes import PictureHash
from codec.hevc.headers.nal import NalHeader, read_nal_header
from codec.hevc.headers.slice_header import (
    SLICE_TYPE_NAMES,
    SliceHeader,
    read_slice_segment_header,
)
from codec.hevc.headers.units import UNIT_NAMES, read_other_unit
from codec.hevc.parameter_sets import WHAT_IS_SUPPORTED, unsupported_feature
from codec.hevc.parse.picture_parser import PictureParser
from codec.hevc.picture import CodedHevcPicture, ParsedHevcPicture
from codec.hevc.references import collocated_slot, reference_lists
from codec.picture import ParsedPicture, RecordedElement, SliceInfo
from codec.syntax import SyntaxReader
from codec.tally import Tally

MotionByPicture = Mapping[int, NDArray[np.uint8]]


def parse_picture(
    picture: CodedHevcPicture, earlier: Mapping[int, ParsedPicture]
) -> ParsedHevcPicture:
    if feature := unsupported_feature(picture.sps, picture.pps):
        raise UnsupportedError(
            f"picture {picture.number} ({picture.sequence.profile} profile) uses {feature}; "
            + WHAT_IS_SUPPORTED
        )
    collocated = {number: earlier[number].motion for number in picture.needs_motion_of}
    reader = _AccessUnitReader(picture, collocated)
    tables = reader.parser.tables()
    reader.tally.merge(reader.parser.tally())
    if missing := int((tables.ctus["slice"] < 0).sum()):
        message = f"{missing} of {len(tables.ctus)} CTUs are missing or damaged"
        reader.problems.append(Problem(message, reader.last_slice_offset))
    sources = [earlier[number] for number in collocated]
    return ParsedHevcPicture(
        coded=picture,
        tables=tables,
        slices=reader.slices,
        elements=reader.tally,
        stray_elements=reader.stray_tally,
        motion=reader.parser.motion,
        hash=reader.hash,
        problems=reader.problems,
        motion_reliable=reader.has_collocated
        and all(source.motion_reliable and not source.damaged for source in sources),
        damaged=bool(missing) or reader.damaged,
        slice_parameters=reader.parser.slice_parameters(),
        collocated_motion=collocated,
    )


def record_ctu(parsed: ParsedHevcPicture, ctu: int) -> list[RecordedElement]:
    reader = _AccessUnitReader(parsed.coded, parsed.collocated_motion, ctu)
    records: list[RecordedElement] = reader.parser.records()
    return records


class _AccessUnitReader:
    def __init__(
        self, picture: CodedHevcPicture, collocated: MotionByPicture, recorded_ctu: int = -1
    ) -> None:
        self.parser = PictureParser(picture, recorded_ctu)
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
        for unit in picture.units:
            self._read_unit(unit, self.tally)
        for unit in picture.stray_units:
            self._read_unit(unit, self.stray_tally)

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
                motion = self._collocated[source]
        self.slices.append(
            SliceInfo(
                SLICE_TYPE_NAMES[header.slice_type],
                header.SliceAddrRs,
                header.SliceQpY,
                tuple(tuple(picture.references[slot] for slot in slots) for slots in lists),
            )
        )
        self.parser.parse_segment(r, segment, lists, motion)
        r.rbsp_trailing_bits()
        r.run("cabac_zero_word", 16, (r.size - r.position) // 16)

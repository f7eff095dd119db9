"""Pass 1: groups NAL units into pictures, and derives POCs, references and output order."""

from collections.abc import Iterable, Iterator

from codec.bytestream import NalUnit, remove_emulation_prevention
from codec.errors import InputError, Problem, StreamError, UnsupportedError
from codec.hevc.headers.nal import ACCESS_UNIT_OPENERS, NalHeader, NalType, read_nal_header
from codec.hevc.headers.slice_header import (
    SLICE_TYPE_NAMES,
    SegmentHeader,
    SliceHeader,
    read_slice_segment_header,
)
from codec.hevc.headers.units import PARAMETER_SET_READERS, UNIT_NAMES
from codec.hevc.output_order import OutputOrder
from codec.hevc.parameter_sets import ParameterSets
from codec.hevc.pending_units import PendingUnits
from codec.hevc.picture import CodedHevcPicture
from codec.hevc.references import (
    ReferencePictures,
    collocated_slot,
    picture_order_count,
    reference_lists,
)
from codec.hevc.tiles import tile_scan
from codec.picture import Reference
from codec.syntax import SyntaxReader


def index_pictures(
    units: Iterable[tuple[NalUnit, bytes]], layer: int = 0
) -> Iterator[CodedHevcPicture]:
    """Yields each picture once its access unit has ended. Every unit goes to some picture."""
    if layer:
        raise UnsupportedError("only layer 0 can be decoded")
    indexer = _Indexer()
    for unit, data in units:
        picture = indexer.picture
        indexer.read(unit, data)
        if picture and picture is not indexer.picture:
            yield picture
    yield indexer.finish()


class _Indexer:
    def __init__(self) -> None:
        self.picture: CodedHevcPicture | None = None
        self._sets = ParameterSets()
        self._references = ReferencePictures()
        self._output = OutputOrder()
        self._slice: SliceHeader | None = None  # the one a dependent segment would continue
        self._identity = (0, 0)  # what all slices of the current picture have in common
        self._previous_poc = 0
        self._awaits_irap = True  # at the start, and after an end of sequence
        self._skips_rasl = False
        self._last_scan_address = 0  # where the current picture's latest slice segment starts
        self._pending = PendingUnits()

    def read(self, unit: NalUnit, data: bytes) -> None:
        r = SyntaxReader(remove_emulation_prevention(data))
        nal = refusal = None
        where, stays = "NAL unit header", not self._pending
        try:
            nal = read_nal_header(r)
            if nal.layer:
                if nal.is_slice and self.picture:
                    self.picture.layers |= {nal.layer}
            elif nal.is_slice:
                where = "slice header"
                # If it is refused, it stays only if it says that it is not a first slice.
                stays = stays and r.position < r.size and not r.peek(1)
                self._read_slice(r, nal, unit)
                stays = True
            elif nal.type in ACCESS_UNIT_OPENERS:
                stays = False
                if nal.type in PARAMETER_SET_READERS:
                    where = UNIT_NAMES[nal.type]
                    self._sets.receive(r, nal.type)
            elif nal.type in (NalType.EOS_NUT, NalType.EOB_NUT):
                self._end_sequence(nal)
        except StreamError as error:
            refusal = Problem.from_error(error, where, unit.offset)
        self._pending.add(unit, nal, refusal)
        if stays and self.picture:
            self._pending.hand_over(self.picture)

    def finish(self) -> CodedHevcPicture:
        if not self.picture:
            raise InputError(self._pending.why_no_picture())
        self._pending.set_aside_unreadable(self.picture, "after")
        self._pending.hand_over(self.picture)
        self._output.flush()
        return self.picture

    def _end_sequence(self, nal: NalHeader) -> None:
        self._awaits_irap = True
        if nal.type == NalType.EOB_NUT:
            self._output.flush()

    def _read_slice(self, r: SyntaxReader, nal: NalHeader, unit: NalUnit) -> None:
        previous, self._slice = self._slice, None
        segment = read_slice_segment_header(r, nal, self._sets.activate, previous)
        identity = (nal.type, segment.slice.slice_pic_order_cnt_lsb)
        address = tile_scan(segment.sps, segment.pps).scan_address[segment.slice_segment_address]
        if (
            not self.picture
            or segment.first_slice_segment_in_pic_flag
            or identity != self._identity
            # IDR pictures all look alike, so one that lost its first slice shows only in this.
            or (nal.is_idr and address < self._last_scan_address + bool(self._pending))
        ):
            if segment.dependent_slice_segment_flag:
                raise StreamError("the slice that it continues is missing")
            self.picture = self._start_picture(nal, segment, unit)
            self._identity = identity
            if segment.first_slice_segment_in_pic_flag:
                self._pending.set_aside_unreadable(self.picture, "before")
        elif not _same_content(segment, self.picture):
            raise StreamError("its parameter sets differ from those of the picture's first slice")
        _note_dependencies(self.picture, segment.slice)
        self._slice, self._last_scan_address = segment.slice, address

    def _start_picture(
        self, nal: NalHeader, segment: SegmentHeader, unit: NalUnit
    ) -> CodedHevcPicture:
        sps, header = segment.sps, segment.slice
        starts_sequence = nal.is_irap and (self._awaits_irap or nal.type != NalType.CRA_NUT)
        poc = header.slice_pic_order_cnt_lsb
        if not starts_sequence and self.picture:
            poc = picture_order_count(poc, sps.poc_lsb_bits, self._previous_poc)
        if nal.anchors_poc or not self.picture:
            self._previous_poc = poc
        if nal.is_irap:
            self._awaits_irap, self._skips_rasl = False, starts_sequence
        if starts_sequence:
            self._references.clear()
        picture = CodedHevcPicture(
            number=self.picture.number + 1 if self.picture else 0,
            poc=poc,
            nal_unit_type=nal.type,
            nal_unit_name=NalType(nal.type).name,
            temporal_id=nal.temporal_id,
            slice_type=SLICE_TYPE_NAMES[header.slice_type],
            sequence=self._sets.describe(sps),
            random_access=nal.is_irap,
            references=self._references.apply_set(header, poc, sps.poc_lsb_bits, sps.format),
            sps=sps,
            pps=segment.pps,
        )
        self._judge_decodability(picture, nal, unit)

        if not starts_sequence:
            self._output.make_room(sps.ordering, self._references.numbers)
        elif segment.no_output_of_prior_pics_flag or nal.type == NalType.CRA_NUT:
            self._output.discard()
        else:
            self._output.flush()
        if header.pic_output_flag and not picture.skipped:
            self._output.add(picture, sps.ordering)
        self._references.add(picture)
        return picture

    def _judge_decodability(self, picture: CodedHevcPicture, nal: NalHeader, unit: NalUnit) -> None:
        missing = [str(entry.poc) for entry in picture.references if entry.picture is None]
        if self._awaits_irap:
            picture.skipped = "no random access point comes before it"
            picture.problems.append(Problem(picture.skipped, unit.offset))
        elif nal.is_rasl and self._skips_rasl:
            picture.skipped = "it is a RASL picture of a random access point that starts a sequence"
        elif missing and not nal.is_irap:
            message = f"a reference picture is missing: POC {', '.join(missing)}"
            picture.problems.append(Problem(message, unit.offset))


def _same_content(segment: SegmentHeader, picture: CodedHevcPicture) -> bool:
    """A parameter set may be repeated between the slices of a picture, but not changed."""
    return vars(segment.pps) == vars(picture.pps) and vars(segment.sps) == vars(picture.sps)


def _note_dependencies(picture: CodedHevcPicture, header: SliceHeader) -> None:
    def with_numbers(known: tuple[int, ...], references: list[Reference]) -> tuple[int, ...]:
        return tuple(sorted({*known, *(r.picture for r in references if r.picture is not None)}))

    lists = reference_lists(header, picture.references)
    listed = [picture.references[slot] for entries in lists for slot in entries]
    picture.needs_samples_of = with_numbers(picture.needs_samples_of, listed)
    if (slot := collocated_slot(header, lists)) is not None:
        picture.needs_motion_of = with_numbers(picture.needs_motion_of, [picture.references[slot]])

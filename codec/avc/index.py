"""Pass 1: groups NAL units into frames (clause 7.4.1.2), reading headers only."""

from collections.abc import Iterable, Iterator
from functools import partial

from codec.avc.decoding_order import DecodingOrder
from codec.avc.headers.nal import (
    ACCESS_UNIT_OPENERS,
    OTHER_LAYERS,
    TYPE_NAMES,
    NalHeader,
    NalType,
    read_nal_header,
)
from codec.avc.headers.pps import Pps
from codec.avc.headers.sei import MESSAGES, RECOVERY_POINT, SeiContext
from codec.avc.headers.slice_header import SLICE_TYPE_NAMES, SliceHeader, read_slice_header
from codec.avc.headers.sps import Sps
from codec.avc.headers.units import read_other_unit
from codec.avc.parameter_sets import ParameterSets
from codec.avc.picture import AvcUnitNote, CodedAvcPicture
from codec.avc.reference_lists import SliceLists
from codec.bytestream import NalUnit, remove_emulation_prevention
from codec.errors import InputError, Problem, StreamError
from codec.late_start import MissingSetError, UnitQueue
from codec.pending_units import PendingUnits
from codec.picture import FIELD_PARITIES
from codec.sei.messages import message_titles
from codec.syntax import SyntaxReader, ValueReader
from codec.units import reader_of

LONGEST_SLICE_HEADER = 4096  # bytes; two full weight tables take a quarter of it


def index_pictures(units: Iterable[tuple[NalUnit, bytes]]) -> Iterator[CodedAvcPicture]:
    """Yields each frame once the next has begun. Every unit goes to some frame."""
    queue = UnitQueue(units, lambda byte: byte & 31 in (NalType.SPS, NalType.PPS))
    indexer = _Indexer(queue)
    for serial, (unit, data) in enumerate(queue):
        picture = indexer.order.picture
        indexer.read(serial, unit, data)
        if picture and picture is not indexer.order.picture:
            yield picture
    yield indexer.finish()


class _Indexer:
    def __init__(self, queue: UnitQueue) -> None:
        self.order = DecodingOrder()
        self._queue = queue
        self._sets = ParameterSets()
        self._pending = PendingUnits(ACCESS_UNIT_OPENERS)
        self._identity: tuple[object, ...] = ()  # of the current coded picture; none once it ended
        self._slice_starts: set[tuple[int, int]] = set()
        self._restarts = False  # whether that picture restarts frame_num and POC
        self._temporal_id = 0  # from a prefix NAL unit
        self._has_units = False

    def read(self, serial: int, unit: NalUnit, data: bytes) -> None:
        self._has_units = True
        is_slice = bool(data) and NalHeader(data[0] & 31, 0).is_slice
        r = ValueReader(
            remove_emulation_prevention(data[:LONGEST_SLICE_HEADER] if is_slice else data)
        )
        nal = lists = None
        where, detail, refused, stays = "NAL unit header", "", False, not self._pending
        messages: tuple[str, ...] = ()
        try:
            nal = read_nal_header(r)
            where = "slice header" if nal.is_slice else TYPE_NAMES[nal.type]
            stays = stays and nal.type not in ACCESS_UNIT_OPENERS
            if nal.is_slice:
                # If it is refused, it stays only if it says that it is not a first slice.
                stays = stays and r.bits_left > 0 and not r.peek(1)
                header = read_slice_header(r, nal, partial(self._activate, r))
                detail, lists, stays = _describe(header), self._take_slice(header, unit), True
            elif nal.type == NalType.SEI:
                messages = message_titles(r.data[1:], MESSAGES)
                detail = ", ".join(messages)
            elif nal.type in OTHER_LAYERS:
                detail, stays = f"{nal.extension} slice, not decoded", True
                if self.order.picture:
                    self.order.picture.layers |= {nal.layer}
            else:
                detail = self._take_other(r, nal, unit)
        except StreamError as error:
            r.faults.append(error)
            refused, detail = True, "unreadable"
        problems = [Problem.from_error(error, where, unit.offset) for error in r.faults]
        note = AvcUnitNote(serial, nal, self._sets, refused, detail, messages, lists)
        self._pending.add(unit, note, problems)
        if stays and self.order.picture:
            self._pending.hand_over(self.order.picture)

    def finish(self) -> CodedAvcPicture:
        if not (picture := self.order.picture):
            raise InputError(self._why_no_picture())
        self._pending.set_aside_unreadable(picture, "after")
        self._pending.hand_over(picture)
        self.order.end()
        return picture

    def _why_no_picture(self) -> str:
        if not self._has_units:
            return "not an H.264 byte stream: it has no start code (00 00 01)"
        if problem := self._pending.first_problem:
            return f"no H.264 picture can be read: {problem}"
        return "the file is cut short or holds no video: it ends before its first H.264 slice"

    def _take_other(self, r: SyntaxReader, nal: NalHeader, unit: NalUnit) -> str:
        if nal.type in (NalType.AUD, NalType.END_OF_SEQUENCE, NalType.END_OF_STREAM):
            self._identity = ()
        elif nal.type == NalType.PREFIX:
            self._temporal_id = nal.temporal_id
        elif nal.type in (NalType.SPS, NalType.PPS):
            name, self._sets = self._with_set(r, nal, unit)
            return name
        return nal.extension

    def _with_set(
        self, r: SyntaxReader, nal: NalHeader, unit: NalUnit
    ) -> tuple[str, ParameterSets]:
        """The set's name, and those in force once it is taken."""
        content = read_other_unit(r, nal, SeiContext(None, self._sets.sps))
        assert content
        sets = self._sets.including(content, unit, r.data)
        if isinstance(content, Pps):
            return f"PPS {content.pic_parameter_set_id}", sets
        return f"SPS {content.seq_parameter_set_id}", sets

    def _activate(self, r: SyntaxReader, pps_id: int) -> tuple[Sps, Pps]:
        while True:
            try:
                return self._sets.activate(pps_id)
            except MissingSetError as error:
                r.tolerate(self._queue.borrow(error, partial(self._take_early, error.name)))

    def _take_early(self, wanted: str, unit: NalUnit) -> bool:
        r = reader_of(unit)
        name, sets = self._with_set(r, read_nal_header(r), unit)
        if name == wanted:
            self._sets = sets
        return name == wanted

    def _take_slice(self, header: SliceHeader, unit: NalUnit) -> SliceLists | None:
        if header.redundant_pic_cnt:
            return None
        start = header.colour_plane_id, header.first_mb_in_slice
        identity = header.identity
        # Where the counts restart, as in streams that were joined, two pictures may look alike.
        if identity != self._identity or (self._restarts and start in self._slice_starts):
            previous = self.order.picture
            picture = self.order.begin(
                header, unit.offset, self._pending.has_message(RECOVERY_POINT)
            )
            if picture is previous:
                picture.second_field_start = len(picture.units)
            else:
                picture.temporal_id = self._temporal_id
                if header.first_mb_in_slice == 0:
                    self._pending.set_aside_unreadable(picture, "before")
            self._identity, self._slice_starts = identity, set()
            self._restarts = header.nal.is_idr or header.marking.resets
        self._slice_starts.add(start)
        return self.order.lists_of(header)


def _describe(header: SliceHeader) -> str:
    redundant = "redundant " if header.redundant_pic_cnt else ""
    field = f", {FIELD_PARITIES[header.parity]} field" if header.parity else ""
    address = header.first_mb_in_slice << header.MbaffFrameFlag
    return f"{redundant}{SLICE_TYPE_NAMES[header.type]} slice at macroblock {address}{field}"

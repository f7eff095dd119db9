"""Pass 1: shares the NAL units out to their layers, and yields the pictures of one of them."""

import sys
from collections.abc import Iterable, Iterator
from functools import lru_cache

from codec.bytestream import NalUnit, remove_emulation_prevention
from codec.errors import InputError, Problem, StreamError
from codec.hevc.headers.nal import (
    ACCESS_UNIT_OPENERS,
    PARAMETER_SET_NAMES,
    NalHeader,
    NalType,
    read_nal_header,
)
from codec.hevc.headers.pps import Pps
from codec.hevc.headers.slice_header import SLICE_TYPE_NAMES
from codec.hevc.headers.sps import Sps
from codec.hevc.layer_index import LayerIndex
from codec.hevc.layers.access_units import AccessUnits
from codec.hevc.layers.layer import Vps
from codec.hevc.parameter_sets import ParameterSets
from codec.hevc.picture import CodedHevcPicture
from codec.hevc.sei.catalogue import MESSAGES
from codec.late_start import MissingSetError, UnitQueue
from codec.sei.messages import message_titles
from codec.syntax import SyntaxReader, ValueReader
from codec.units import UnitNote, reader_of

PATIENCE = 50_000  # NAL units


def index_pictures(
    units: Iterable[tuple[NalUnit, bytes]], layer: int = 0
) -> Iterator[CodedHevcPicture]:
    """Yields each picture once its access unit has ended. Every unit goes with some picture."""
    queue = UnitQueue(units, lambda byte: byte >> 1 in PARAMETER_SET_NAMES)
    indexer = _Indexer(queue, layer)
    for unit, data in queue:
        picture = indexer.chosen.picture
        indexer.read(unit, data)
        if picture and picture is not indexer.chosen.picture:
            indexer.book_other_layers(picture, at_end=False)
            yield picture
        if not picture and indexer.gives_up():
            break
    yield indexer.finish()


@lru_cache(maxsize=256)
def _nal_header(data: bytes) -> NalHeader:
    """Units share these objects, as the index keeps one for each."""
    return read_nal_header(ValueReader(data))


class _Indexer:
    def __init__(self, queue: UnitQueue, layer: int) -> None:
        self._queue = queue
        self._sets = ParameterSets()
        self._layers: dict[int, LayerIndex] = {}
        self._access_units = AccessUnits(layer)
        self.chosen = self._layer(layer)
        self._unit_count = 0
        self._has_sets = False
        self._layers_with_slices: set[int] = set()

    def read(self, unit: NalUnit, data: bytes) -> None:
        r = ValueReader(remove_emulation_prevention(data))
        nal, layer, refused = None, None, False
        where, detail = "NAL unit header", ""
        messages: tuple[str, ...] = ()
        faults: list[StreamError] = []
        stays = True
        try:
            nal, r.position = _nal_header(data[:2]), 16
            layer = self._layer(nal.layer)
            stays = not layer.pending and nal.type not in ACCESS_UNIT_OPENERS
            if nal.is_slice:
                where = "slice header"
                # If it is refused, it stays only if it says that it is not a first slice.
                stays = stays and r.position < r.size and not r.peek(1)
                detail = self._read_slice(r, nal, unit, layer, faults)
                stays = True
            elif nal.type in PARAMETER_SET_NAMES:
                where = PARAMETER_SET_NAMES[nal.type]
                detail = self._read_parameter_set(r, nal, faults)
            elif nal.type in MESSAGES:
                messages = message_titles(r.data[2:], MESSAGES[nal.type])
                detail = ", ".join(messages)
            else:
                self._read_delimiter(nal, layer)
        except StreamError as error:
            faults.append(error)
            refused, detail = True, "unreadable"
        if not layer:
            layer = self._layer(0)
            stays = not layer.pending
        note = UnitNote(self._unit_count, nal, self._sets, refused, sys.intern(detail), messages)
        self._unit_count += 1
        problems = [Problem.from_error(e, where, unit.offset) for e in faults] if faults else ()
        layer.pending.add(unit, note, problems)
        if stays and layer.picture and layer.is_open:
            layer.pending.hand_over(layer.picture)

    def book_other_layers(self, picture: CodedHevcPicture, at_end: bool) -> None:
        picture.other_layers = self._access_units.take_finished(at_end)
        for layer in self._layers.values():
            if layer is not self.chosen:
                layer.is_open &= layer.picture not in picture.other_layers
                if at_end or not layer.picture:
                    layer.pending.leave_with(picture)

    def gives_up(self) -> bool:
        """A long stream is not searched to its end for a layer that is not there."""
        present = self._layers_with_slices
        return self._unit_count > PATIENCE and bool(present) and self.chosen.layer_id not in present

    def finish(self) -> CodedHevcPicture:
        if not (picture := self.chosen.picture):
            raise InputError(self._why_no_picture())
        for layer in self._layers.values():
            layer.finish()
        self.book_other_layers(picture, at_end=True)
        return picture

    def _layer(self, layer_id: int) -> LayerIndex:
        if layer_id not in self._layers:
            self._layers[layer_id] = LayerIndex(layer_id, self._layers, self._access_units)
        return self._layers[layer_id]

    def _read_delimiter(self, nal: NalHeader, layer: LayerIndex) -> None:
        if nal.type == NalType.AUD_NUT:
            self._access_units.delimit()
        elif nal.type == NalType.EOS_NUT:
            layer.end_sequence()
        elif nal.type == NalType.EOB_NUT and not nal.layer:
            for each in self._layers.values():
                each.end_bitstream()

    def _read_parameter_set(
        self, r: SyntaxReader, nal: NalHeader, faults: list[StreamError]
    ) -> str:
        self._has_sets |= nal.type != NalType.PPS_NUT and nal.temporal_id == nal.layer == 0
        received = self._sets.read(r, nal)
        self._sets = self._sets.including(received)
        # To the base layer, the extension of a VPS is data to be ignored.
        if not (isinstance(received.content, Vps) and received.content.extension_fault):
            faults += received.faults
        return received.name

    def _read_slice(
        self,
        r: SyntaxReader,
        nal: NalHeader,
        unit: NalUnit,
        layer: LayerIndex,
        faults: list[StreamError],
    ) -> str:
        def activate(pps_id: int) -> tuple[Sps, Pps]:
            while True:
                try:
                    return self._sets.activate(pps_id, nal.layer)
                except MissingSetError as error:
                    faults.append(self._borrow(error, nal.layer))

        self._layers_with_slices.add(nal.layer)
        segment = layer.read_segment_header(r, nal, activate)
        layer.take_segment(segment, nal, unit, self._sets)
        kind = SLICE_TYPE_NAMES[segment.slice.slice_type]
        part = "dependent segment" if segment.dependent_slice_segment_flag else "slice"
        return f"{kind} {part} at CTU {segment.slice_segment_address}"

    def _borrow(self, error: MissingSetError, layer: int) -> StreamError:
        later = self._sets  # An SPS above layer 0 is read with the VPS that comes before it.

        def take(unit: NalUnit) -> bool:
            nonlocal later
            r = reader_of(unit)
            received = later.read(r, read_nal_header(r))
            later = later.including(received)
            highest = 0 if received.nal.type == NalType.VPS_NUT else layer
            if is_wanted := received.name == error.name and received.nal.layer <= highest:
                self._sets = self._sets.including(received)
            return is_wanted

        return self._queue.borrow(error, take, layer)

    def _why_no_picture(self) -> str:
        wanted, present = self.chosen.layer_id, sorted(self._layers_with_slices)
        if not self._unit_count:
            return "not an HEVC or H.264 stream: it has no start code (00 00 01)"
        if not self._has_sets:
            return (
                "not an HEVC or H.264 stream, or one without its parameter sets: "
                "it has no VPS or SPS"
            )
        problem = self.chosen.pending.first_problem
        if problem and (wanted in present or not present):
            return f"no HEVC picture {f'of layer {wanted} ' * bool(wanted)}can be read: {problem}"
        if not present:
            return "the file is cut short or holds no video: it ends before its first HEVC slice"
        choice = f"the stream has layer{'s' * (len(present) > 1)} {', '.join(map(str, present))}"
        if wanted:
            return f"there is no layer {wanted}: {choice}"
        causes = (vps.layers[0].absence for vps in self._sets.vps.values() if vps.layers)
        cause = next((f" ({cause})" for cause in causes if cause), "")
        return f"the base layer is not in the file{cause}; {choice}, which --layer chooses"

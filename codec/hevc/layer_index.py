"""Follows one layer's pictures, and derives their POCs, references and output order."""

from collections.abc import Mapping

from codec.bytestream import NalUnit
from codec.errors import Problem, StreamError
from codec.hevc.headers.nal import ACCESS_UNIT_OPENERS, NalHeader, NalType
from codec.hevc.headers.slice_header import (
    SLICE_TYPE_NAMES,
    Activation,
    SegmentHeader,
    SliceHeader,
    read_slice_segment_header,
)
from codec.hevc.layers.access_units import AccessUnits
from codec.hevc.layers.references import inherit_scaling_lists, inter_layer_references
from codec.hevc.output_order import OutputOrder
from codec.hevc.parameter_sets import ParameterSets
from codec.hevc.picture import CodedHevcPicture
from codec.hevc.picture_order import PictureOrder
from codec.hevc.picture_slices import PictureSlices, place_of
from codec.hevc.references import ReferencePictures
from codec.hevc.sei.catalogue import RECOVERY_POINT
from codec.late_start import NO_RANDOM_ACCESS, output_all_the_same
from codec.pending_units import PendingUnits
from codec.picture import Reference
from codec.syntax import SyntaxReader


class LayerIndex:
    def __init__(
        self, layer_id: int, layers: Mapping[int, "LayerIndex"], access_units: AccessUnits
    ) -> None:
        self.layer_id = layer_id
        self.picture: CodedHevcPicture | None = None
        self.is_open = False  # whether that picture can still take units
        self.pending = PendingUnits(ACCESS_UNIT_OPENERS)
        self._layers, self._access_units = layers, access_units
        self._pictures: list[CodedHevcPicture] = []
        self._order = PictureOrder()
        self._references = ReferencePictures()
        self._output = OutputOrder()
        self._slices: PictureSlices | None = None  # of the current picture
        self._slice: SliceHeader | None = None  # the one a dependent segment would continue
        self._awaits_irap = True  # at the start, and after an end of sequence
        self._skips_rasl = False
        self._lowered_in: int | None = None  # the period in which a lower layer reset its POCs

    def end_sequence(self) -> None:
        self._awaits_irap = True
        if self.picture and self.picture.declared_layers:  # as SHM does
            self._output.flush()

    def end_bitstream(self) -> None:
        self.end_sequence()
        self._output.flush()

    def finish(self) -> None:
        if self.picture and self.is_open:
            self.pending.set_aside_unreadable(self.picture, "after")
            self.pending.hand_over(self.picture)
        if self._output.is_unused and all(p.skipped == NO_RANDOM_ACCESS for p in self._pictures):
            output_all_the_same(self._pictures)
        self._output.flush()

    def read_segment_header(
        self, r: SyntaxReader, nal: NalHeader, activate: Activation
    ) -> SegmentHeader:
        previous, self._slice = self._slice, None
        return read_slice_segment_header(r, nal, activate, previous)

    def take_segment(
        self, segment: SegmentHeader, nal: NalHeader, unit: NalUnit, sets: ParameterSets
    ) -> None:
        place, slices = place_of(segment), self._slices if self.is_open else None
        if not (slices and slices.go_on_with(segment, nal, place, bool(self.pending))):
            if segment.dependent_slice_segment_flag:
                raise StreamError("the slice that it continues is missing")
            self.picture = self._start_picture(nal, segment, unit, sets)
            slices = self._slices = PictureSlices(self.picture, segment, self._access_units.current)
            self.is_open = True
            if segment.first_slice_segment_in_pic_flag:
                self.pending.set_aside_unreadable(self.picture, "before")
        slices.add(segment, place, unit.offset)
        self._slice = segment.slice

    def _start_picture(
        self, nal: NalHeader, segment: SegmentHeader, unit: NalUnit, sets: ParameterSets
    ) -> CodedHevcPicture:
        sps, header = segment.sps, segment.slice
        recovers = self._awaits_irap and self.pending.has_message(RECOVERY_POINT)
        is_entry = nal.is_irap and not (self._awaits_irap and self._lacks_lower_start(header))
        starts_sequence = recovers or (
            is_entry and (self._awaits_irap or nal.type != NalType.CRA_NUT)
        )
        # At a POC reset, even an IDR picture tells how far the earlier pictures' counts fall.
        afresh = starts_sequence and (self._awaits_irap or not segment.poc_extension.poc_reset_idc)
        poc, fall = self._order.count(segment, afresh)
        if starts_sequence:
            self._start_sequence(nal, segment)
        if is_entry or recovers:
            self._awaits_irap, self._skips_rasl = False, starts_sequence
        self._align_pocs(nal, segment, poc, fall)
        picture = CodedHevcPicture(
            number=len(self._pictures),
            poc=poc,
            nal_unit_type=nal.type,
            nal_unit_name=NalType(nal.type).name,
            temporal_id=nal.temporal_id,
            slice_type=SLICE_TYPE_NAMES[header.slice_type],
            sequence=sets.describe(sps),
            random_access=nal.is_irap,
            references=self._references.apply_set(header, poc, sps.poc_lsb_bits, sps.format),
            qp=header.SliceQpY,
            layer=self.layer_id,
            same_layer=self._pictures,
            sps=sps,
            pps=segment.pps,
        )
        self._access_units.add(picture)
        if self.layer_id:
            self._keep_in_access_unit()
        self._judge_decodability(picture, nal, unit)
        if sps.layer:
            self._join_layers(picture, header, unit)
        if header.refers_to_itself:
            picture.references += (Reference(poc, True, picture.number),)
        picture.reference_lists = tuple(
            tuple(picture.references[slot] for slot in slots) for slots in header.lists
        )
        self._output.make_room(sps.ordering, self._references.numbers)
        picture.dpb = self._references.buffer(self._output.waiting)
        if header.pic_output_flag and not picture.skipped:
            self._output.add(picture, sps.ordering)
        self._references.add(picture)
        self._pictures.append(picture)
        return picture

    def _keep_in_access_unit(self) -> None:
        """Clause F.7.4.2.4.4: units between the pictures of an access unit open no new one."""
        for layer_id, picture in self._access_units.current.items():
            if layer_id < self.layer_id and self._layers[layer_id].is_open:
                self._layers[layer_id].pending.hand_over(picture)

    def _lacks_lower_start(self, header: SliceHeader) -> bool:
        """Clause F.8.1.3: a layer cannot start before those that it is predicted from have."""
        lower = (self._layers.get(n) for layers in header.inter_layer for n in layers)
        return bool(header.lists) and any(
            each and each.picture and each.picture.skipped == NO_RANDOM_ACCESS for each in lower
        )

    def _start_sequence(self, nal: NalHeader, segment: SegmentHeader) -> None:
        self._references.clear()
        is_cra = nal.type == NalType.CRA_NUT
        if segment.no_output_of_prior_pics_flag or (is_cra and not segment.sps.layer):
            self._output.discard()
        self._output.flush()
        if self.picture and (self._awaits_irap or nal.is_bla or segment.slice.cross_layer_bla_flag):
            # Clause F.8.1.3: each of these layers starts anew at its own next IRAP picture.
            for other in self._dependents(segment) if self.layer_id else self._layers.values():
                other._awaits_irap = True

    def _dependents(self, segment: SegmentHeader) -> list["LayerIndex"]:
        declared = segment.sps.layer.vps.layers.values() if segment.sps.layer else ()
        ids = {layer.id for layer in declared if self.layer_id in layer.ancestors}
        return [other for layer_id, other in self._layers.items() if layer_id in ids]

    def _align_pocs(
        self, nal: NalHeader, segment: SegmentHeader, poc: int, fall: int | None
    ) -> None:
        """With vps_poc_lsb_aligned_flag, a picture also acts for the layers predicted from it."""
        layer, period = segment.sps.layer, segment.poc_extension.poc_reset_period_id
        followers = (
            self._dependents(segment) if layer and layer.vps.vps_poc_lsb_aligned_flag else []
        )
        if fall is not None:
            for each in (self, *followers):
                if period not in (each._lowered_in, None if each is self else each._order.period):
                    each._output.flush()
                    each._references.lower_pocs(fall)
                    each._order.previous_poc = self._order.previous_poc
                each._lowered_in = None if each is self else period
        if self._order.note(nal, segment, poc):
            for each in followers:
                each._order.previous_poc = poc

    def _judge_decodability(self, picture: CodedHevcPicture, nal: NalHeader, unit: NalUnit) -> None:
        missing = [str(entry.poc) for entry in picture.references if entry.picture is None]
        if self._awaits_irap:
            picture.skipped = NO_RANDOM_ACCESS
            if not self.layer_id:  # Higher layers may start late.
                picture.problems.append(Problem(picture.skipped, unit.offset))
        elif nal.is_rasl and self._skips_rasl:
            picture.skipped = "it is a RASL picture of a random access point that starts a sequence"
        elif missing and not nal.is_irap:
            message = f"a reference picture is missing: POC {', '.join(missing)}"
            picture.problems.append(Problem(message, unit.offset))

    def _join_layers(self, picture: CodedHevcPicture, header: SliceHeader, unit: NalUnit) -> None:
        assert picture.sps.layer
        picture.declared_layers = picture.sps.layer.vps.declared_layers
        latest = {n: index.picture for n, index in self._layers.items() if index.picture}
        references, faults = inter_layer_references(
            picture, header, self._access_units.current, latest
        )
        picture.references += references
        faults += inherit_scaling_lists(picture, latest)
        if not picture.skipped:
            picture.problems += [Problem(fault, unit.offset) for fault in faults]

"""The rules that tie a picture to those before it (clauses 7.4.2.2, 8.3 and C.4)."""

from bisect import bisect_right, insort
from collections.abc import Iterator

from codec.conformance.findings import Finding, outside
from codec.hevc.conformance.headers import Headers
from codec.hevc.headers.nal import NalType
from codec.hevc.picture import CodedHevcPicture

LEADING = range(NalType.RADL_N, NalType.RASL_R + 1)
# The leading pictures that each kind of random access point may have.
ALLOWED_LEADING = {
    NalType.BLA_W_RADL.value: LEADING[:2],
    NalType.IDR_W_RADL.value: LEADING[:2],
    NalType.BLA_N_LP.value: LEADING[:0],
    NalType.IDR_N_LP.value: LEADING[:0],
}


class PictureOrder:
    def __init__(self) -> None:
        self._first: Headers | None = None  # of the coded video sequence
        self._irap: CodedHevcPicture | None = None
        self._has_trailing = False
        self._has_ended = True
        self._pictures: dict[int, CodedHevcPicture] = {}  # of the sequence, by POC
        self._output_pocs: list[int] = []

    def findings(self, headers: Headers) -> Iterator[Finding]:
        picture, nal = headers.picture, headers.nal
        if nal.is_irap:
            if self._has_ended or nal.type != NalType.CRA_NUT:
                self._first, self._pictures, self._output_pocs = headers, {}, []
            self._irap, self._has_trailing, self._has_ended = picture, False, False
        if headers.slices[0]["poc_reset_idc"]:  # Counts from before it cannot be compared.
            self._irap, self._pictures, self._output_pocs = picture if nal.is_irap else None, {}, []
        yield from self._buffer_size(headers)
        # Other layers may reset their POC, and need not start at a random access point.
        if not self._has_ended and not headers.layer:
            yield from self._leading_pictures(headers)
            yield from self._references(headers)
            yield from self._sequence(headers)
        ends = (NalType.EOS_NUT, NalType.EOB_NUT)
        self._has_ended |= any(info.type in ends and not info.layer for info in headers.units)

    def _leading_pictures(self, headers: Headers) -> Iterator[Finding]:
        picture, irap, fault = headers.picture, self._irap, ""
        if not irap or irap is picture:
            return
        point = f"its {irap.nal_unit_name} (picture {irap.number}, POC {irap.poc})"
        if picture.nal_unit_type not in LEADING:
            self._has_trailing = True
            if picture.poc < irap.poc:
                fault = (
                    f"has POC {picture.poc}, but only RADL and RASL may be output before {point}"
                )
        elif picture.nal_unit_type not in ALLOWED_LEADING.get(irap.nal_unit_type, LEADING):
            fault = f"follows {point}, which may have no such leading picture"
        elif picture.poc > irap.poc:
            fault = f"has POC {picture.poc}, but must be output before {point}"
        elif self._has_trailing and not picture.sps.vui.field_seq_flag:
            fault = f"follows a trailing picture of {point}, but must come before them all"
        if fault:
            message = f"{picture.nal_unit_name} {fault}"
            yield Finding("leading-picture", message, headers.offset, "nal_unit_type")

    def _references(self, headers: Headers) -> Iterator[Finding]:
        picture = headers.picture
        for entry in picture.references:
            source = self._pictures.get(entry.poc)
            if not source or source.number not in picture.needs_samples_of:
                continue
            own, fault = picture.temporal_id, ""
            if source.temporal_id > own:
                fault = f"has TemporalId {source.temporal_id}, but may have at most {own}"
            elif source.temporal_id == own and source.nal_unit_name.endswith("_N"):
                fault = f"is {source.nal_unit_name}, to which its own sub-layer may not refer"
            elif source.nal_unit_type in LEADING and picture.nal_unit_type not in LEADING:
                fault = f"is {source.nal_unit_name}, to which only leading pictures may refer"
            if fault:
                message = f"its reference with POC {entry.poc} (picture {source.number}) {fault}"
                yield Finding("reference", message, headers.offset)

    def _sequence(self, headers: Headers) -> Iterator[Finding]:
        picture, first = headers.picture, self._first
        if first and vars(first.picture.sps) != vars(picture.sps):
            message = (
                f"its SPS differs from that of picture {first.picture.number}, "
                "but may change only where a coded video sequence starts"
            )
            yield Finding("sps-change", message, headers.offset, "pps_seq_parameter_set_id")
            self._first = headers
        if twin := self._pictures.get(picture.poc):
            message = f"its POC is {picture.poc}, but must differ from picture {twin.number}'s"
            yield Finding("poc", message, headers.offset, "slice_pic_order_cnt_lsb")
        self._pictures[picture.poc] = picture
        if headers.first_header.pic_output_flag and not picture.skipped:
            later = len(self._output_pocs) - bisect_right(self._output_pocs, picture.poc)
            insort(self._output_pocs, picture.poc)
            name, allowed = "sps_max_num_reorder_pics", picture.sps.ordering.max_num_reorder_pics
            why = "for the pictures that are decoded before this one and output after it"
            yield from outside(
                "reordering", name, allowed, later, float("inf"), headers.offset, why
            )

    def _buffer_size(self, headers: Headers) -> Iterator[Finding]:
        if not headers.layer:
            yield from outside(
                "dpb",
                "sps_max_dec_pic_buffering_minus1",
                headers.picture.sps.ordering.max_dec_pic_buffering_minus1,
                len(headers.first_header.short_term) + len(headers.first_header.long_term),
                float("inf"),
                headers.offset,
                "for this picture's reference picture set",
            )

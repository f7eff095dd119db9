"""The rules on the NAL units of one access unit (clauses 7.4.1, 7.4.3 and E.2.1)."""

from collections.abc import Iterator

from codec.avc.conformance.headers import Headers
from codec.avc.headers.nal import NalType
from codec.avc.headers.slice_header import SLICE_TYPE_NAMES
from codec.conformance.findings import Finding, Severity, outside
from codec.conformance.framing import framing_findings
from codec.header_tree import UnitKind
from codec.units import reader_of

RESERVED = (17, 18, 22, 23)
ALWAYS_REFERENCE = (
    NalType.IDR,
    NalType.SPS,
    NalType.PPS,
    NalType.SPS_EXTENSION,
    NalType.SUBSET_SPS,
)
NEVER_REFERENCE = (NalType.SEI, *range(NalType.AUD, NalType.FILLER + 1))
# Table 7-5: the slice types that each primary_pic_type allows.
PRIMARY_TYPES = ("I", "I P", "I P B", "SI", "SI SP", "I SI", "I SI P SP", "I SI P SP B")
VUI_RANGES = {
    "chroma_sample_loc_type_top_field": (0, 5),
    "chroma_sample_loc_type_bottom_field": (0, 5),
    "num_units_in_tick": (1, float("inf")),
    "time_scale": (1, float("inf")),
    "max_bytes_per_pic_denom": (0, 16),
    "max_bits_per_mb_denom": (0, 16),
    "log2_max_mv_length_horizontal": (0, 16),
    "log2_max_mv_length_vertical": (0, 16),
}


def order(headers: Headers) -> Iterator[Finding]:
    yield from framing_findings(headers.units)
    has_slice = has_sei = False
    for place, info in enumerate(headers.units):
        offset, nal, fault = info.unit.offset, headers.picture.notes[info.unit.offset].nal, ""
        if info.type in RESERVED:
            message = f"nal_unit_type is {info.type}, which is reserved; decoders ignore the unit"
            yield Finding("reserved", message, offset, "nal_unit_type", Severity.NOTE)
        elif info.type == NalType.AUD and place and not has_slice and info.unit.start_code:
            fault = (
                f"follows {headers.units[place - 1].name}, but must be the first of its access unit"
            )
        elif info.type == NalType.FILLER and not has_slice:
            fault = "comes before its picture's first slice, but must follow it"
        elif info.type == NalType.SEI and has_slice and offset < max(headers.slices):
            fault = "follows its picture's first slice, but must come before it"
        elif "buffering period" in info.messages[0 if has_sei else 1 :] and info.unit.start_code:
            fault = "has a buffering period after another message, but that must be the first"
        if fault:
            yield Finding("nal-order", f"{info.name} {fault}", offset, "nal_unit_type")
        if nal and info.type in (*ALWAYS_REFERENCE, *NEVER_REFERENCE):
            low, high = (1, 3) if info.type in ALWAYS_REFERENCE else (0, 0)
            yield from outside(
                "range", "nal_ref_idc", nal.ref_idc, low, high, offset, f"in {info.name}"
            )
        has_slice |= info.kind == UnitKind.SLICE
        has_sei |= info.type == NalType.SEI


def ranges(headers: Headers) -> Iterator[Finding]:
    sps = headers.sps
    yield from sps.outside("range", "reserved_zero_2bits", 0, 0, severity=Severity.WARNING)
    for name, (low, high) in VUI_RANGES.items():
        yield from sps.outside("range", name, low, high)
    why = "by max_dec_frame_buffering"
    yield from sps.outside(
        "range", "max_num_reorder_frames", 0, sps["max_dec_frame_buffering"], why
    )
    why = "by max_num_ref_frames"
    yield from sps.outside("dpb", "max_dec_frame_buffering", sps["max_num_ref_frames"], 16, why)
    if not sps["frame_mbs_only_flag"]:
        yield from sps.outside("range", "direct_8x8_inference_flag", 1, 1, "where there are fields")
    used = {SLICE_TYPE_NAMES[header.type] for header in headers.slices.values()}
    for info in headers.units[:1]:
        if info.type == NalType.AUD:
            value = reader_of(info.unit).peek(11) & 7
            if others := used - set(PRIMARY_TYPES[value].split()):
                message = f"primary_pic_type is {value}, but the picture has {min(others)} slices"
                yield Finding("range", message, info.unit.offset, "primary_pic_type")


def slice_agreement(headers: Headers) -> Iterator[Finding]:
    first = headers.first
    is_uniform = len({header.type for header in headers.slices.values()}) == 1
    if first.nal.is_idr:
        why = "in an IDR picture"
        yield from outside("slice-header", "frame_num", first.frame_num, 0, 0, headers.offset, why)
    for offset, header in headers.slices.items():
        if header.slice_type > 4 and not is_uniform:
            message = f"slice_type is {header.slice_type}, but the picture's slices differ in type"
            yield Finding("slice-header", message, offset, "slice_type")
        if header.marking != first.marking:
            message = "its dec_ref_pic_marking differs from the first slice's, but must be the same"
            yield Finding("slice-header", message, offset, "adaptive_ref_pic_marking_mode_flag")
        cycle = first.slice_group_change_cycle
        yield from outside(
            "slice-header",
            "slice_group_change_cycle",
            header.slice_group_change_cycle,
            cycle,
            cycle,
            offset,
            "as in the first slice",
        )

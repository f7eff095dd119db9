"""The NAL units of one access unit: their order and their TemporalId (clause 7.4.2)."""

from collections.abc import Iterator

from codec.conformance.findings import Finding, Severity, outside
from codec.conformance.framing import framing_findings
from codec.header_tree import UnitInfo, UnitKind
from codec.hevc.conformance.headers import Headers
from codec.hevc.headers.nal import NalType

AFTER_FIRST_SLICE = (NalType.FD_NUT, NalType.SUFFIX_SEI_NUT)
RESERVED = frozenset([*range(10, 16), *range(22, 32), *range(41, 48)])
IN_LOWEST_SUB_LAYER = (NalType.VPS_NUT, NalType.SPS_NUT, NalType.EOS_NUT, NalType.EOB_NUT)
SWITCHING_POINTS = range(NalType.TSA_N, NalType.STSA_R + 1)


def is_type_1(info: UnitInfo) -> bool:
    """Whether the VCL HRD counts it."""
    return info.kind == UnitKind.SLICE or info.type == NalType.FD_NUT


def unit_order(headers: Headers) -> Iterator[Finding]:
    yield from framing_findings(headers.units)
    previous: UnitInfo | None = None
    has_slice = False
    # A reserved type may be a picture of its own, whose units the index has put with this one.
    is_known = not any(info.type in RESERVED for info in headers.units)
    for info in headers.units:
        fault = ""
        if info.type in RESERVED:
            message = f"nal_unit_type is {info.type}, which is reserved; decoders ignore the unit"
            yield Finding("reserved", message, info.unit.offset, "nal_unit_type", Severity.NOTE)
        elif info.layer != headers.layer or not is_known:
            continue
        elif info.type == NalType.AUD_NUT and previous and not has_slice and info.unit.start_code:
            fault = f"follows {previous.name}, but must be the first of its access unit"
        elif info.type in AFTER_FIRST_SLICE and not has_slice:
            fault = "comes before its picture's first slice, but must follow it"
        elif has_slice and previous and previous.type == NalType.EOS_NUT and is_type_1(info):
            fault = "follows EOS_NUT, which must be the last of its access unit"
        if fault:
            yield Finding("nal-order", f"{info.name} {fault}", info.unit.offset, "nal_unit_type")
        previous, has_slice = info, has_slice or info.kind == UnitKind.SLICE


def temporal_ids(headers: Headers) -> Iterator[Finding]:
    own = headers.picture.temporal_id
    if any(info.type in RESERVED for info in headers.units):
        return
    last_slice = headers.units.index(headers.slice_units[-1])
    for place, info in enumerate(headers.units):
        low, high, why = own, 6, f"in {info.name} of this picture"
        if info.layer != headers.layer or info.kind == UnitKind.UNKNOWN:
            continue
        if info.type in IN_LOWEST_SUB_LAYER or (
            info in headers.slice_units and headers.nal.is_irap
        ):
            low, high, why = 0, 0, f"in {info.name}"
        elif info is headers.slice_units[0]:
            low = int(info.type in SWITCHING_POINTS and not headers.layer)
            high = 6 if headers.layer else headers.sps["sps_max_sub_layers_minus1"]
            why = f"in {info.name} with this SPS"
        elif is_type_1(info) or (info.type == NalType.AUD_NUT and place < last_slice):
            high = own
        elif info.type == NalType.PPS_NUT or place > last_slice:
            continue  # It may be meant for a later picture, or be left of a lost one.
        # Decoders of all sub-layers do not look at it outside slices.
        severity = Severity.ERROR if info.kind == UnitKind.SLICE else Severity.WARNING
        name, value, offset = "nuh_temporal_id_plus1", info.temporal_id + 1, info.unit.offset
        yield from outside("temporal-id", name, value, low + 1, high + 1, offset, why, severity)

"""The parameter sets received so far, and their activation by a slice."""

from codec.errors import StreamError, UnsupportedError
from codec.hevc.headers.nal import NalType
from codec.hevc.headers.pps import Pps, read_pps, require_fit
from codec.hevc.headers.sps import Sps, read_sps
from codec.hevc.headers.vps import Vps, read_vps
from codec.picture import SequenceInfo
from codec.syntax import SyntaxReader

WHAT_IS_SUPPORTED = "only the tools of Main, Main 10 and Main Still Picture can be decoded"
MAX_BIT_DEPTH = 12  # above it, inter prediction needs more than 16 bits between its stages


class ParameterSets:
    def __init__(self) -> None:
        self._vps: dict[int, Vps] = {}
        self._sps: dict[int, Sps] = {}
        self._pps: dict[int, Pps] = {}

    def receive(self, r: SyntaxReader, nal_unit_type: int) -> None:
        if nal_unit_type == NalType.VPS_NUT:
            vps = read_vps(r)
            self._vps[vps.vps_video_parameter_set_id] = vps
        elif nal_unit_type == NalType.SPS_NUT:
            sps = read_sps(r)
            self._sps[sps.sps_seq_parameter_set_id] = sps
        else:
            pps = read_pps(r)
            self._pps[pps.pps_pic_parameter_set_id] = pps
        # Checked last: a set whose only fault lies here is still of use.
        r.rbsp_trailing_bits()

    def activate(self, pps_id: int) -> tuple[Sps, Pps]:
        pps = self._pps.get(pps_id)
        if not pps:
            raise StreamError(f"PPS {pps_id} is missing", "slice_pic_parameter_set_id")
        sps = self._sps.get(pps.pps_seq_parameter_set_id)
        if not sps:
            message = f"SPS {pps.pps_seq_parameter_set_id} is missing"
            raise StreamError(message, "pps_seq_parameter_set_id")
        if sps.extensions.screen_content:  # It changes the slice header too.
            raise UnsupportedError(f"the stream uses screen content coding; {WHAT_IS_SUPPORTED}")
        require_fit(pps, sps)
        return sps, pps

    def describe(self, sps: Sps) -> SequenceInfo:
        vps, claim = self._vps.get(sps.sps_video_parameter_set_id), sps.profile_tier_level
        return SequenceInfo(
            claim.profile,
            claim.tier,
            claim.level,
            sps.format,
            1 << sps.CtbLog2SizeY,
            sps.vui.colour,
            sps.vui.frame_rate or (vps.frame_rate if vps else None),
            bool(sps.vui.field_seq_flag),
            sps.vui.sample_aspect_ratio,
        )


def unsupported_feature(sps: Sps, pps: Pps) -> str | None:
    """What keeps pictures with these sets from being decoded, if anything."""
    if sps.chroma_format_idc != 1:
        return f"{sps.format.chroma_format} chroma"
    if (depth := max(sps.format.bit_depths)) > MAX_BIT_DEPTH:
        return f"{depth}-bit samples"
    return (
        "range extension tools"
        if sps.extensions.range_extension or pps.extensions.range_extension
        else None
    )

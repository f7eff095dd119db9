"""The extension flags of SPS and PPS, and the range extensions."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from codec.errors import StreamError
from codec.hevc.headers.screen_content import (
    PpsScreenContent,
    SpsScreenContent,
    read_pps_scc_extension,
    read_sps_scc_extension,
)
from codec.hevc.layers.pps_extension import PpsMultilayer, read_pps_multilayer_extension
from codec.hevc.layers.three_d import read_pps_3d_extension, read_sps_3d_extension
from codec.syntax import SyntaxReader, structure

SPS_RANGE_FLAGS = (
    "transform_skip_rotation_enabled_flag",
    "transform_skip_context_enabled_flag",
    "implicit_rdpcm_enabled_flag",
    "explicit_rdpcm_enabled_flag",
    "extended_precision_processing_flag",
    "intra_smoothing_disabled_flag",
    "high_precision_offsets_enabled_flag",
    "persistent_rice_adaptation_enabled_flag",
    "cabac_bypass_alignment_enabled_flag",
)
MAX_CHROMA_QP_OFFSETS = 6
LATE_PROFILES = (8, 9, 11)  # 3D and screen content


class ExtensionFlags(NamedTuple):
    range_extension: int = 0
    multilayer: int = 0
    three_d: int = 0
    screen_content: int = 0
    future: int = 0

    def as_before_version_3(self) -> "ExtensionFlags":
        """Two flags were then reserved, and conformance streams set them over arbitrary data."""
        future = self.future | self.three_d | self.screen_content
        return self._replace(three_d=0, screen_content=0, future=future)


class SpsRangeExtension:
    transform_skip_rotation_enabled_flag = 0
    transform_skip_context_enabled_flag = 0
    implicit_rdpcm_enabled_flag = 0
    explicit_rdpcm_enabled_flag = 0
    extended_precision_processing_flag = 0
    intra_smoothing_disabled_flag = 0
    high_precision_offsets_enabled_flag = 0
    persistent_rice_adaptation_enabled_flag = 0
    cabac_bypass_alignment_enabled_flag = 0


class PpsRangeExtension:
    Log2MaxTransformSkipSize = 2
    cross_component_prediction_enabled_flag = 0
    chroma_qp_offset_list_enabled_flag = 0
    diff_cu_chroma_qp_offset_depth = 0
    chroma_qp_offset_list_len_minus1 = 0
    cb_qp_offset_list = (0,) * MAX_CHROMA_QP_OFFSETS
    cr_qp_offset_list = (0,) * MAX_CHROMA_QP_OFFSETS
    log2_sao_offset_scale_luma = 0
    log2_sao_offset_scale_chroma = 0


class SpsExtensions(SpsRangeExtension, SpsScreenContent):
    extensions = ExtensionFlags()
    predicts_across_components = (False, False)  # in 3D-HEVC, for texture and for depth


class PpsExtensions(PpsRangeExtension, PpsScreenContent):
    extensions = ExtensionFlags()
    multilayer = PpsMultilayer()


def read_sps_extensions(
    r: SyntaxReader, sps: SpsExtensions, bit_depths: Sequence[int], profile_idc: int
) -> None:
    def read_late(r: SyntaxReader, target: SpsExtensions) -> None:
        if flags.three_d:
            target.predicts_across_components = read_sps_3d_extension(r)
        if flags.screen_content:
            read_sps_scc_extension(r, target, bit_depths)

    flags = sps.extensions = _read_flags(r, "sps_")
    if flags.range_extension:
        with r.structure("sps_range_extension"):
            for name in SPS_RANGE_FLAGS:
                setattr(sps, name, r.flag(name))
    if flags.multilayer:
        with r.structure("sps_multilayer_extension"):
            r.flag("inter_view_mv_vert_constraint_flag")
    if profile_idc in LATE_PROFILES or (
        not flags.future and _fits(r, lambda trial: read_late(trial, SpsExtensions()), flags)
    ):
        read_late(r, sps)
    else:
        flags = sps.extensions = flags.as_before_version_3()
    if flags.future:
        r.extension_data("sps_extension_data_flag")


def read_pps_extensions(
    r: SyntaxReader, pps: PpsExtensions, transform_skip_enabled_flag: int
) -> None:
    def read_late(r: SyntaxReader, target: PpsExtensions) -> None:
        if flags.three_d:
            read_pps_3d_extension(r)
        if flags.screen_content:
            read_pps_scc_extension(r, target)

    flags = pps.extensions = _read_flags(r, "pps_")
    if flags.range_extension:
        _read_pps_range_extension(r, pps, transform_skip_enabled_flag)
    if flags.multilayer:
        pps.multilayer = read_pps_multilayer_extension(r)
    if not flags.future or _fits(r, lambda trial: read_late(trial, PpsExtensions()), flags):
        read_late(r, pps)
    else:
        flags = pps.extensions = flags.as_before_version_3()
    if flags.future:
        r.extension_data("pps_extension_data_flag")


def _fits(r: SyntaxReader, read: Callable[[SyntaxReader], None], flags: ExtensionFlags) -> bool:
    """Whether what follows can be the extensions that `read` knows. It leaves `r` where it is."""
    trial = SyntaxReader(r.data)
    trial.position = r.position
    try:
        read(trial)
        if flags.future:
            trial.extension_data("")
        trial.rbsp_trailing_bits()
    except StreamError:
        return False
    return True


def _read_flags(r: SyntaxReader, prefix: str) -> ExtensionFlags:
    present = r.flag(prefix + "extension_present_flag")
    return ExtensionFlags(
        r.flag(prefix + "range_extension_flag", when=present),
        r.flag(prefix + "multilayer_extension_flag", when=present),
        r.flag(prefix + "3d_extension_flag", when=present),
        r.flag(prefix + "scc_extension_flag", when=present),
        r.u(4, prefix + "extension_4bits", when=present),
    )


@structure("pps_range_extension")
def _read_pps_range_extension(
    r: SyntaxReader, pps: PpsRangeExtension, transform_skip_enabled_flag: int
) -> None:
    if transform_skip_enabled_flag:
        pps.Log2MaxTransformSkipSize = r.ue("log2_max_transform_skip_block_size_minus2", 3) + 2
    pps.cross_component_prediction_enabled_flag = r.flag("cross_component_prediction_enabled_flag")
    pps.chroma_qp_offset_list_enabled_flag = r.flag("chroma_qp_offset_list_enabled_flag")
    if pps.chroma_qp_offset_list_enabled_flag:
        pps.diff_cu_chroma_qp_offset_depth = r.ue("diff_cu_chroma_qp_offset_depth", 3)
        last = r.ue("chroma_qp_offset_list_len_minus1", MAX_CHROMA_QP_OFFSETS - 1)
        cb, cr = list(pps.cb_qp_offset_list), list(pps.cr_qp_offset_list)
        for i in range(last + 1):
            cb[i] = r.se("cb_qp_offset_list", -12, 12, at=(i,))
            cr[i] = r.se("cr_qp_offset_list", -12, 12, at=(i,))
        pps.chroma_qp_offset_list_len_minus1 = last
        pps.cb_qp_offset_list, pps.cr_qp_offset_list = tuple(cb), tuple(cr)
    pps.log2_sao_offset_scale_luma = r.ue("log2_sao_offset_scale_luma", 6)
    pps.log2_sao_offset_scale_chroma = r.ue("log2_sao_offset_scale_chroma", 6)

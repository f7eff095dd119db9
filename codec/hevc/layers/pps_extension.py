"""The PPS multilayer extension, with its colour mapping table (clauses F.7.3.2.3.4 to 6)."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import product

import numpy as np
from numpy.typing import NDArray

from codec.errors import require_range
from codec.syntax import SyntaxReader, structure

SIDES = ("left", "top", "right", "bottom")
MAX_OFFSET = 2**14
COEFFICIENT_ONE = 1024
Offsets = tuple[int, ...]  # by SIDES, in chroma samples


@dataclass(frozen=True, slots=True)
class Location:
    """Which part of a reference layer's picture lands on which part of the current one."""

    scaled: Offsets = (0, 0, 0, 0)
    region: Offsets = (0, 0, 0, 0)
    phases: tuple[int, int, int, int] | None = None  # luma x and y, chroma x and y


@dataclass(frozen=True, slots=True, eq=False)
class ColourMapping:
    layers: frozenset[int]
    input_depths: tuple[int, int]  # luma, chroma
    output_depths: tuple[int, int]
    chroma_thresholds: tuple[int, int]
    # By [luma part][Cb part][Cr part][the factors of Y, Cb and Cr, and an offset][component].
    table: NDArray[np.int32]

    @property
    def shift(self) -> int:
        return 10 + self.input_depths[0] - self.output_depths[0]


@dataclass(frozen=True, slots=True)
class PpsMultilayer:
    poc_reset_info_present_flag: int = 0
    pps_scaling_list_ref_layer_id: int | None = None
    locations: Mapping[int, Location] = field(default_factory=dict)  # by reference layer
    colour_mapping: ColourMapping | None = None


@structure("pps_multilayer_extension")
def read_pps_multilayer_extension(r: SyntaxReader) -> PpsMultilayer:
    resets = r.flag("poc_reset_info_present_flag")
    lender = None
    if r.flag("pps_infer_scaling_list_flag"):
        lender = r.u(6, "pps_scaling_list_ref_layer_id")
    locations = {}
    for i in range(r.ue("num_ref_loc_offsets", 62)):
        layer = r.u(6, "ref_loc_offset_layer_id", at=(i,))
        scaled = _read_offsets(r, "scaled_ref_layer", i, layer)
        region = _read_offsets(r, "ref_region", i, layer)
        phases = None
        if r.flag("resample_phase_set_present_flag", (i,)):
            phases = (
                r.ue("phase_hor_luma", 31, at=(layer,)),
                r.ue("phase_ver_luma", 31, at=(layer,)),
                r.ue("phase_hor_chroma_plus8", 63, at=(layer,)) - 8,
                r.ue("phase_ver_chroma_plus8", 63, at=(layer,)) - 8,
            )
        locations[layer] = Location(scaled, region, phases)
    mapping = _read_colour_mapping_table(r) if r.flag("colour_mapping_enabled_flag") else None
    return PpsMultilayer(resets, lender, locations, mapping)


def _read_offsets(r: SyntaxReader, name: str, i: int, layer: int) -> Offsets:
    present = r.flag(name + "_offset_present_flag", (i,))
    return tuple(
        r.se(f"{name}_{side}_offset", -MAX_OFFSET, MAX_OFFSET - 1, (layer,), when=present)
        for side in SIDES
    )


@structure("colour_mapping_table")
def _read_colour_mapping_table(r: SyntaxReader) -> ColourMapping:
    count = r.ue("num_cm_ref_layers_minus1", 61) + 1
    layers = frozenset(r.u(6, "cm_ref_layer_id", at=(i,)) for i in range(count))
    depth = r.u(2, "cm_octant_depth", high=1)
    luma_parts = 1 << r.u(2, "cm_y_part_num_log2", high=3 - depth)
    luma_in = r.ue("luma_bit_depth_cm_input_minus8", 8) + 8
    chroma_in = r.ue("chroma_bit_depth_cm_input_minus8", 8) + 8
    luma_out = r.ue("luma_bit_depth_cm_output_minus8", 8, low=luma_in - 8) + 8
    chroma_out = r.ue("chroma_bit_depth_cm_output_minus8", 8, low=chroma_in - 8) + 8
    quantisation = r.u(2, "cm_res_quant_bits")
    fixed_bits = r.u(2, "cm_delta_flc_bits_minus1") + 1
    low_bits = max(0, 10 + luma_in - luma_out - quantisation - fixed_bits)
    r.derive("CMResLSBits", low_bits)
    middle = 1 << (chroma_in - 1)
    cb, cr = (
        middle + r.se(f"cm_adapt_threshold_{plane}_delta", -(2**16), 2**16, when=depth)
        for plane in "uv"
    )
    side = 1 << depth
    residuals = np.zeros((luma_parts * side, side, side, 4, 3), np.int32)
    with r.structure("colour_mapping_octants"):
        split = r.flag("split_octant_flag", when=depth)
        for k, m, n in product(range(1 + split), repeat=3):
            for i in range(luma_parts):
                at = (k * luma_parts + (i << (depth - split)), m, n)
                residuals[at] = _read_residuals(r, at, low_bits)
    # Each part is predicted from the one below it in luma, and the lowest from the identity.
    table = np.cumsum(residuals << quantisation, axis=0, dtype=np.int32)
    table += COEFFICIENT_ONE * np.eye(4, 3, dtype=np.int32)
    for extreme in (table.min(), table.max()):
        require_range("a colour mapping coefficient", int(extreme), -2048, 2047)
    return ColourMapping(layers, (luma_in, chroma_in), (luma_out, chroma_out), (cb, cr), table)


def _read_residuals(r: SyntaxReader, at: tuple[int, ...], low_bits: int) -> list[list[int]]:
    residuals = [[0, 0, 0] for _ in range(4)]
    for j in range(4):
        for c in range(3 * r.flag("coded_res_flag", (*at, j))):
            place = (*at, j, c)
            size = r.ue("res_coeff_q", 4095, at=place) << low_bits
            size += r.u(low_bits, "res_coeff_r", at=place, when=low_bits)
            residuals[j][c] = -size if r.flag("res_coeff_s", place, when=size) else size
    return residuals

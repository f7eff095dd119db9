"""Palette mode (clause 7.3.8.13): the palette, its predictor, and the escape values.

They go into the tables as residuals of their own kinds, with the index map.
"""

from typing import Any

from cython import address, cfunc, declare, exceptval, nogil, pointer, sizeof, void
from cython import int as cint
from cython.cimports.codec.cabac import (
    decode_bypass,
    decode_bypass_unary,
    decode_exp_golomb,
    decode_long_bypass,
    finish,
    read_bypass,
)
from cython.cimports.codec.hevc.parameters import (
    bit_depth_of,
    component_count,
    shift_x_of,
    shift_y_of,
)
from cython.cimports.codec.hevc.parse.elements import Element
from cython.cimports.codec.hevc.parse.palette_indices import (
    IndexMap,
    parse_index_map,
    scanned_place,
)
from cython.cimports.codec.hevc.parse.quantisation import scaling_qp
from cython.cimports.codec.hevc.parse.state import Palette, Parser
from cython.cimports.codec.ledger import bits_since, checked, enter_block, enter_component
from cython.cimports.codec.tables import (
    Cu,
    Residual,
    ResidualKind,
    append_coefficient,
    append_residual,
)
from cython.cimports.libc.stdint import uint8_t
from cython.cimports.libc.string import memset


def load_palette_predictor(p: pointer[Parser], picture: Any) -> cint:
    """What each slice, tile and unsynchronised row starts from."""
    initial = picture.pps.pps_palette_predictor_initializer
    if initial is None:
        initial = picture.sps.sps_palette_predictor_initializer
    predictor = address(p.initially_adapted.predictor)
    for component, entries in enumerate(initial):
        predictor.size = len(entries)
        for index, entry in enumerate(entries):
            predictor.entries[component][index] = entry
    return 0


def parse_palette(p: pointer[Parser], cu: pointer[Cu], log2_size: cint) -> void:
    cabac, ledger = address(p.cabac), address(p.cabac.ledger)
    palette = declare(Palette)
    reused = declare(uint8_t[128])
    memset(reused, False, sizeof(reused))
    position = ledger.position
    _parse_reuse(p, address(palette), reused)
    _parse_new_entries(p, address(palette))
    cu.palette, cu.palette_size = True, palette.size
    components = component_count(address(p.sps))
    for component in range(components if palette.size else 0):
        block = _append_block(p, cu, component, ResidualKind.RESIDUAL_PALETTE)
        block.coefficient_count = palette.size
        block.bits = 0 if component else bits_since(ledger, position)
        for index in range(palette.size):
            append_coefficient(address(p.tables), index, 0, palette.entries[component][index])

    enter_block(ledger, cu.x, cu.y, log2_size)
    position = ledger.position
    indices = declare(IndexMap)
    indices.log2_size = log2_size
    indices.has_escapes = (
        not palette.size or read_bypass(cabac, Element.palette_escape_val_present_flag, 1) == 1
    )
    indices.MaxPaletteIndex = palette.size - 1 + indices.has_escapes
    parse_index_map(p, cu, address(indices))
    block = _append_block(p, cu, 0, ResidualKind.RESIDUAL_INDICES)
    block.coefficient_count, block.rotated = cu.size * cu.size, indices.transposed
    block.bits = bits_since(ledger, position)
    for place in range(block.coefficient_count):
        append_coefficient(
            address(p.tables), place & (cu.size - 1), place >> log2_size, indices.at[place]
        )

    for component in range(components if indices.has_escapes else 0):
        _parse_escapes(p, cu, address(indices), component)
    _update_predictor(p, address(palette), reused)


@cfunc
@nogil
@exceptval(check=False)
def _append_block(
    p: pointer[Parser], cu: pointer[Cu], component: cint, kind: cint
) -> pointer[Residual]:
    shift_x, shift_y = shift_x_of(address(p.sps), component), shift_y_of(address(p.sps), component)
    log2_size = p.cabac.ledger.log2_size - shift_x
    block = append_residual(
        address(p.tables), cu.x >> shift_x, cu.y >> shift_y, log2_size, component
    )
    block.kind = kind
    return block


@cfunc
@nogil
@exceptval(check=False)
def _append_entry(palette: pointer[Palette], source: pointer[Palette], index: cint) -> void:
    for component in range(3):
        palette.entries[component][palette.size] = source.entries[component][index]
    palette.size += 1


@cfunc
@nogil
@exceptval(check=False)
def _parse_reuse(p: pointer[Parser], palette: pointer[Palette], reused: pointer[uint8_t]) -> void:
    cabac, predictor = address(p.cabac), address(p.adapted.predictor)
    palette.size = 0
    index: cint = 0
    while index < predictor.size and palette.size < p.sps.palette_max_size:
        run = finish(cabac, Element.palette_predictor_run, decode_exp_golomb(cabac, 0))
        run = checked(
            address(cabac.ledger), Element.palette_predictor_run, run, 0, predictor.size - index
        )
        if run == 1:
            return
        index += run - 1 if run else 0
        reused[index] = True
        _append_entry(palette, predictor, index)
        index += 1


@cfunc
@nogil
@exceptval(check=False)
def _parse_new_entries(p: pointer[Parser], palette: pointer[Palette]) -> void:
    cabac, ledger = address(p.cabac), address(p.cabac.ledger)
    room = p.sps.palette_max_size - palette.size
    if not room:
        return
    count = finish(cabac, Element.num_signalled_palette_entries, decode_exp_golomb(cabac, 0))
    count = checked(ledger, Element.num_signalled_palette_entries, count, 0, room)
    for component in range(component_count(address(p.sps))):
        enter_component(ledger, component, ledger.log2_size)
        bit_depth = bit_depth_of(address(p.sps), component)
        for index in range(palette.size, palette.size + count):
            palette.entries[component][index] = read_bypass(
                cabac, Element.new_palette_entries, bit_depth
            )
    palette.size += count


@cfunc
@nogil
@exceptval(check=False)
def _parse_escapes(
    p: pointer[Parser], cu: pointer[Cu], indices: pointer[IndexMap], component: cint
) -> void:
    cabac, ledger = address(p.cabac), address(p.cabac.ledger)
    shift_x, shift_y = shift_x_of(address(p.sps), component), shift_y_of(address(p.sps), component)
    bit_depth, position = bit_depth_of(address(p.sps), component), ledger.position
    block = _append_block(p, cu, component, ResidualKind.RESIDUAL_ESCAPES)
    block.qp = scaling_qp(p, component, False)
    enter_component(ledger, component, block.log2_size)
    for scan_position in range(cu.size * cu.size):
        place = scanned_place(indices, scan_position)
        x, y = place & (cu.size - 1), place >> indices.log2_size
        if indices.at[place] != cu.palette_size or x & shift_x or y & shift_y:
            continue
        if cu.bypass:
            value = decode_bypass(cabac, bit_depth)
        else:
            length = 3 + decode_bypass_unary(cabac, 16)
            value = (1 << length) - 8 + decode_long_bypass(cabac, length)
        finish(cabac, Element.palette_escape_val, value)
        value = checked(ledger, Element.palette_escape_val, value, 0, (2 << bit_depth) - 1)
        append_coefficient(address(p.tables), x >> shift_x, y >> shift_y, value)
        block.coefficient_count += 1
    block.bits = bits_since(ledger, position)


@cfunc
@nogil
@exceptval(check=False)
def _update_predictor(
    p: pointer[Parser], palette: pointer[Palette], reused: pointer[uint8_t]
) -> void:
    """The palette, and then the old predictor's other entries while there is room."""
    predictor = address(p.adapted.predictor)
    for index in range(predictor.size):
        if not reused[index] and palette.size < p.sps.PaletteMaxPredictorSize:
            _append_entry(palette, predictor, index)
    predictor[0] = palette[0]

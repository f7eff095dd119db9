"""Slice segment data (clause 7.3.8.1): CTU after CTU, across tiles and wavefront rows."""

from cython import NULL, address, bint, cfunc, exceptval, nogil, pointer, sizeof, void
from cython import int as cint
from cython.cimports.codec.cabac import overran, read_alignment, read_terminate, start
from cython.cimports.codec.hevc.parse.coding_tree import parse_coding_quadtree
from cython.cimports.codec.hevc.parse.contexts import initialise_contexts
from cython.cimports.codec.hevc.parse.elements import Element
from cython.cimports.codec.hevc.parse.sao import parse_sao
from cython.cimports.codec.hevc.parse.slice_data import Outcome
from cython.cimports.codec.hevc.parse.state import EVERY_CTU, Parser, available_cu
from cython.cimports.codec.ledger import bits_since, checked, disown_records, enter_block
from cython.cimports.codec.tables import fill_grid, reserve_ctu
from cython.cimports.libc.string import memset


def parse_slice_segment_data(p: pointer[Parser], dependent: bint) -> Outcome:
    """Starts at `p.next_scan_address`. A CTU with a fault leaves no rows in the tables."""
    ledger = address(p.cabac.ledger)
    starts_slice: bint = not dependent
    starts_engine: bint = True
    outcome: Outcome = Outcome.CONTINUES
    while outcome == Outcome.CONTINUES:
        p.ctu = p.raster_address[p.next_scan_address]
        if p.next_scan_address == p.stop_scan_address:
            return Outcome.CUT_SHORT
        if ledger.out_of_memory or not reserve_ctu(address(p.tables), 1 << p.sps.CtbLog2SizeY):
            return Outcome.OUT_OF_MEMORY
        ctu, position, rows = p.tables.ctus + p.ctu, ledger.position, p.tables.count
        ledger.recording = p.recorded_ctu in (p.ctu, EVERY_CTU)
        ledger.records_bins = ledger.recording and p.records_bins
        enter_block(ledger, ctu.x, ctu.y, p.sps.CtbLog2SizeY)
        _choose_contexts(p, starts_slice)
        if starts_engine:
            start(address(p.cabac), Element.cabac_start)
        _parse_coding_tree_unit(p)
        outcome = _end_ctu(p)
        if outcome != Outcome.CONTINUES and outcome != Outcome.ENDED:
            ledger.position, p.tables.count = position, rows
            disown_records(ledger, rows.cus)
            memset(ledger.group_cost, 0, sizeof(ledger.group_cost))
            fill_grid(address(p.tables), ctu.x, ctu.y, 1 << p.sps.CtbLog2SizeY, -1)
            ctu.slice = -1
            ctu.cu_count = 0
            return outcome
        ctu.bits = bits_since(ledger, position)
        p.next_scan_address += 1
        starts_slice = False
        starts_engine = outcome == Outcome.CONTINUES and _starts_subset(p, p.next_scan_address)
    return outcome


@cfunc
@nogil
@exceptval(check=False)
def _starts_tile(p: pointer[Parser], scan_address: cint) -> bint:
    tile = p.tile_of[p.raster_address[scan_address]]
    return scan_address == 0 or tile != p.tile_of[p.raster_address[scan_address - 1]]


@cfunc
@nogil
@exceptval(check=False)
def _starts_row_in_tile(p: pointer[Parser], ctu: cint) -> bint:
    return ctu % p.sps.PicWidthInCtbsY == 0 or p.tile_of[ctu] != p.tile_of[ctu - 1]


@cfunc
@nogil
@exceptval(check=False)
def _starts_subset(p: pointer[Parser], scan_address: cint) -> bint:
    return _starts_tile(p, scan_address) or (
        p.pps.entropy_coding_sync_enabled_flag
        and _starts_row_in_tile(p, p.raster_address[scan_address])
    )


@cfunc
@nogil
@exceptval(check=False)
def _choose_contexts(p: pointer[Parser], starts_slice: bint) -> void:
    """Clause 9.3.1. A dependent segment otherwise goes on with the contexts as they are."""
    if starts_slice or _starts_tile(p, p.next_scan_address):
        p.first_available_cu = p.tables.count.cus
    elif not _starts_subset(p, p.next_scan_address):
        return
    p.previous_qp = p.slice.header.SliceQpY
    ctu, size = p.tables.ctus + p.ctu, 1 << p.sps.CtbLog2SizeY
    if available_cu(p, ctu.x + size, ctu.y - size) != NULL:
        p.cabac.contexts, p.adapted = p.wavefront_contexts, p.wavefront_adapted
    else:
        initialise_contexts(address(p.cabac), address(p.slice.header))
        p.adapted = p.initially_adapted


@cfunc
@nogil
@exceptval(check=False)
def _parse_coding_tree_unit(p: pointer[Parser]) -> void:
    """Clause 7.3.8.2."""
    ctu = p.tables.ctus + p.ctu
    ctu.slice = p.slice_index
    ctu.tile = p.tile_of[p.ctu]
    ctu.first_cu = p.tables.count.cus
    parse_sao(p, ctu)
    parse_coding_quadtree(p, ctu.x, ctu.y, p.sps.CtbLog2SizeY)
    ctu.cu_count = p.tables.count.cus - ctu.first_cu
    p.cabac.ledger.place.cu = -1
    enter_block(address(p.cabac.ledger), ctu.x, ctu.y, p.sps.CtbLog2SizeY)
    if (
        p.pps.entropy_coding_sync_enabled_flag
        and not _starts_row_in_tile(p, p.ctu)
        and _starts_row_in_tile(p, p.ctu - 1)
    ):
        p.wavefront_contexts, p.wavefront_adapted = p.cabac.contexts, p.adapted


@cfunc
@nogil
@exceptval(check=False)
def _end_ctu(p: pointer[Parser]) -> Outcome:
    cabac = address(p.cabac)
    following = p.next_scan_address + 1
    outcome: Outcome = Outcome.CONTINUES
    if read_terminate(cabac, Element.end_of_slice_segment_flag):
        outcome = Outcome.ENDED
    elif following == p.sps.PicWidthInCtbsY * p.sps.PicHeightInCtbsY:
        outcome = Outcome.PAST_LAST_CTU
    elif _starts_subset(p, following):
        one_bit = read_terminate(cabac, Element.end_of_subset_one_bit)
        checked(address(cabac.ledger), Element.end_of_subset_one_bit, one_bit, 1, 1)
        read_alignment(
            cabac, Element.alignment_bit_equal_to_one, Element.alignment_bit_equal_to_zero
        )
    if overran(cabac):
        return Outcome.CUT_SHORT
    return Outcome.OUT_OF_RANGE if cabac.ledger.fault.found else outcome

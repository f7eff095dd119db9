"""Slice data (clause 7.3.4): macroblock after macroblock, or pair after pair."""

from cython import (
    NULL,
    address,
    bint,
    cast,
    cfunc,
    declare,
    exceptval,
    inline,
    nogil,
    pointer,
    sizeof,
    void,
)
from cython import float as cfloat
from cython import int as cint
from cython.cimports.codec.avc.macroblocks import NO_REFERENCE, Macroblock, find_neighbours
from cython.cimports.codec.avc.mb_types import MbType
from cython.cimports.codec.avc.parameters import SliceType
from cython.cimports.codec.avc.parse.bits import read_either_flag, read_ue
from cython.cimports.codec.avc.parse.contexts import initialise_contexts
from cython.cimports.codec.avc.parse.elements import Element
from cython.cimports.codec.avc.parse.macroblock_layer import derive_skipped, parse_macroblock
from cython.cimports.codec.avc.parse.slice_data import Outcome
from cython.cimports.codec.avc.parse.state import (
    EVERY_MB,
    MbContext,
    Parser,
    context_of,
    enter_macroblock,
    total_position,
)
from cython.cimports.codec.cabac import overran, read_flag, read_terminate, start
from cython.cimports.codec.ledger import COST_SHIFT, disown_records, take_group_bits
from cython.cimports.codec.notebook import covers
from cython.cimports.codec.tables import CU_GROUP_COUNT, Cu, RowCounts, fill_grid, reserve_ctu
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libc.string import memset


def parse_slice_data(p: pointer[Parser]) -> Outcome:
    """A macroblock or pair with a fault leaves no rows in the tables."""
    ledger, header = address(p.cabac.ledger), address(p.slice.header)
    p.address = header.first_mb_in_slice << header.MbaffFrameFlag
    p.qp, p.had_qp_delta, p.skip_run = header.SliceQPY, False, -1
    starts_engine: bint = p.arithmetic
    if starts_engine:
        initialise_contexts(address(p.cabac), header)
    positions = declare(int64_t[3])
    outcome: Outcome = Outcome.CONTINUES
    while outcome == Outcome.CONTINUES:
        _locate(p)
        if p.address == p.stop_address:
            return Outcome.CUT_SHORT
        if p.macroblocks[p.mb_y * p.sps.PicWidthInMbs + p.mb_x].slice:
            return Outcome.OVERLAPS
        if ledger.out_of_memory or not reserve_ctu(address(p.tables), 32):
            return Outcome.OUT_OF_MEMORY
        rows = p.tables.count
        positions[0] = ledger.position
        positions[1], positions[2] = p.partitions[1].position, p.partitions[2].position
        if header.MbaffFrameFlag:
            outcome = _parse_pair(p, starts_engine)
        else:
            outcome = _parse_single(p, starts_engine)
        starts_engine = False
        if outcome != Outcome.CONTINUES and outcome != Outcome.ENDED:
            _take_back(p, rows, positions)
        elif outcome == Outcome.CONTINUES and not _advance(p):
            return Outcome.PAST_LAST_MB
    return outcome


@cfunc
@inline
@nogil
@exceptval(check=False)
def _locate(p: pointer[Parser]) -> void:
    """Clause 6.4.1, for the first macroblock of a pair."""
    header = address(p.slice.header)
    place = p.address >> header.MbaffFrameFlag
    p.mb_x, p.mb_y = place % p.sps.PicWidthInMbs, place // p.sps.PicWidthInMbs
    if header.MbaffFrameFlag or header.parity:
        p.mb_y = 2 * p.mb_y + (header.parity >> 1)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _advance(p: pointer[Parser]) -> bint:
    """NextMbAddress of clause 8.2.2. False if there is none."""
    size: cint = p.sps.PicWidthInMbs * p.sps.FrameHeightInMbs >> (p.slice.header.parity != 0)
    step = 1 + p.slice.header.MbaffFrameFlag
    following = p.address + step
    if p.slice_groups != NULL:
        while following < size and p.slice_groups[following] != p.slice_groups[p.address]:
            following += step
    p.address = following
    return following < size


@cfunc
@nogil
@exceptval(check=False)
def _take_back(p: pointer[Parser], rows: RowCounts, positions: pointer[int64_t]) -> void:
    ledger = address(p.cabac.ledger)
    for index in range(rows.cus, p.tables.count.cus):
        cu = p.tables.cus + index
        memset(p.macroblocks + cu.ctu, 0, sizeof(Macroblock))
        fill_grid(address(p.tables), cu.x, cu.y, 16, -1)
        ctu = p.tables.ctus + cu.ctu
        ctu.slice, ctu.cu_count, ctu.bits = -1, 0, 0
    p.tables.count = rows
    ledger.position = positions[0]
    p.partitions[1].position, p.partitions[2].position = positions[1], positions[2]
    disown_records(ledger, rows.cus)
    memset(ledger.group_cost, 0, sizeof(ledger.group_cost))


@cfunc
@inline
@nogil
@exceptval(check=False)
def _select(p: pointer[Parser], mb_y: cint, field: cint) -> void:
    """Makes a macroblock that has been opened the current one, as a field macroblock or not."""
    ledger, width = address(p.cabac.ledger), p.sps.PicWidthInMbs
    index = mb_y * width + p.mb_x
    p.mb_y, p.mb = mb_y, p.macroblocks + index
    p.context = context_of(p, p.mb)
    ledger.place.cu = p.tables.ctus[index].first_cu
    p.cu = p.tables.cus + ledger.place.cu
    p.cu.field = p.mb.field = 1 + (mb_y & 1) if field else 0
    p.lists = p.slice.lists + p.mb.field
    mbaff = p.slice.header.MbaffFrameFlag
    find_neighbours(address(p.neighbours), p.mb, p.mb_x, mb_y, width, mbaff, p.slice_number)
    ledger.recording = p.recorded_mb in (index, EVERY_MB)
    ledger.records_bins = ledger.recording and p.records_bins
    p.noting = covers(address(p.notebook), index)
    enter_macroblock(p)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _open(p: pointer[Parser], mb_y: cint, field: cint) -> int64_t:
    """Gives a macroblock its rows, and the position at which its bits start."""
    tables = address(p.tables)
    index, row = mb_y * p.sps.PicWidthInMbs + p.mb_x, tables.count.cus
    mb, ctu, cu = p.macroblocks + index, tables.ctus + index, tables.cus + row
    mb.slice, mb.context = p.slice_number, index & p.context_mask
    memset(mb.ref_idx, -1, sizeof(mb.ref_idx))
    memset(mb.ref_id, NO_REFERENCE, sizeof(mb.ref_id))
    memset(context_of(p, mb), 0, sizeof(MbContext))
    ctu.slice, ctu.first_cu, ctu.cu_count = p.slice_number - 1, row, 1
    if p.slice_groups != NULL:
        ctu.tile = p.slice_groups[p.address]
    tables.count.cus += 1
    memset(cu, 0, sizeof(Cu))
    cu.x, cu.y, cu.size, cu.ctu = 16 * p.mb_x, 16 * mb_y, 16, index
    cells = tables.cu_at + 2 * (mb_y * tables.grid_width + p.mb_x)
    cells[0] = cells[1] = cells[tables.grid_width] = cells[tables.grid_width + 1] = row
    _select(p, mb_y, field)
    return total_position(p)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _close(p: pointer[Parser], first_position: int64_t) -> void:
    for group in range(CU_GROUP_COUNT):
        p.cu.bits[group] = take_group_bits(address(p.cabac.ledger), group)
    p.tables.ctus[p.cu.ctu].bits = cast(cfloat, total_position(p) - first_position) / (
        1 << COST_SHIFT
    )


@cfunc
@inline
@nogil
@exceptval(check=False)
def _is_coded(mb: pointer[Macroblock]) -> cint:
    return mb != NULL and mb.type != MbType.P_Skip and mb.type != MbType.B_Skip


@cfunc
@inline
@nogil
@exceptval(check=False)
def _read_skip(p: pointer[Parser]) -> bint:
    slice_type = p.slice.header.type
    if slice_type == SliceType.I_SLICE or slice_type == SliceType.SI_SLICE:
        return False
    is_b: bint = slice_type == SliceType.B_SLICE
    skipped: bint
    if p.arithmetic:
        around = _is_coded(p.neighbours.left[0]) + _is_coded(p.neighbours.above)
        skipped = read_flag(address(p.cabac), Element.mb_skip_flag, (24 if is_b else 11) + around)
    else:
        if p.skip_run < 0:
            size: cint = p.sps.PicWidthInMbs * p.sps.FrameHeightInMbs >> (
                p.slice.header.parity != 0
            )
            p.skip_run = read_ue(p, Element.mb_skip_run, size - p.address)
        skipped = p.skip_run > 0
        p.skip_run -= 1
    if skipped:
        p.mb.type = MbType.B_Skip if is_b else MbType.P_Skip
    return skipped


@cfunc
@inline
@nogil
@exceptval(check=False)
def _parse_content(p: pointer[Parser], skipped: bint) -> void:
    if skipped:
        derive_skipped(p)
    else:
        parse_macroblock(p)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _end(p: pointer[Parser], first_position: int64_t) -> Outcome:
    """After a single macroblock or the second of a pair."""
    ledger = address(p.cabac.ledger)
    ends: bint
    cut_short: bint
    if p.arithmetic:
        ledger.place.cu = -1
        ends = read_terminate(address(p.cabac), Element.end_of_slice_flag)
        cut_short = overran(address(p.cabac))
    else:
        ends = p.skip_run <= 0 and ledger.position >= p.partitions[0].stop_bit
        cut_short = ledger.position > p.partitions[0].stop_bit
        for index in range(1, 3):
            cut_short |= p.partitions[index].position > p.partitions[index].stop_bit
    _close(p, first_position)
    if cut_short:
        return Outcome.CUT_SHORT
    if ledger.fault.found:
        return Outcome.OUT_OF_RANGE
    return Outcome.ENDED if ends else Outcome.CONTINUES


@cfunc
@nogil
@exceptval(check=False)
def _start_engine(p: pointer[Parser]) -> void:
    ledger = address(p.cabac.ledger)
    row, ledger.place.cu = ledger.place.cu, -1
    start(address(p.cabac), Element.cabac_start)
    ledger.place.cu = row


@cfunc
@inline
@nogil
@exceptval(check=False)
def _parse_single(p: pointer[Parser], starts_engine: bint) -> Outcome:
    position = _open(p, p.mb_y, p.slice.header.parity)
    if starts_engine:
        _start_engine(p)
    _parse_content(p, _read_skip(p))
    return _end(p, position)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _pair_is_field(p: pointer[Parser], mb_x: cint, mb_y: cint) -> cint:
    """-1 if the pair is not available."""
    if mb_x < 0 or mb_y < 0:
        return -1
    mb = p.macroblocks + mb_y * p.sps.PicWidthInMbs + mb_x
    return mb.field if mb.slice == p.slice_number else -1


@cfunc
@nogil
@exceptval(check=False)
def _parse_pair(p: pointer[Parser], starts_engine: bint) -> Outcome:
    """A skipped first macroblock waits for the second, which may tell that they are fields."""
    top = p.mb_y
    left, above = _pair_is_field(p, p.mb_x - 1, top), _pair_is_field(p, p.mb_x, top - 2)
    field: cint = left if left >= 0 else above > 0
    context: cint = 70 + (left > 0) + (above > 0)
    position = _open(p, top, field)
    if starts_engine:
        _start_engine(p)
    top_skipped = _read_skip(p)
    if not top_skipped:
        field = read_either_flag(p, Element.mb_field_decoding_flag, context)
        _select(p, top, field)
        parse_macroblock(p)
    _close(p, position)
    position = _open(p, top + 1, field)
    skipped = _read_skip(p)
    if top_skipped:
        if not skipped:
            field = read_either_flag(p, Element.mb_field_decoding_flag, context)
        _select(p, top, field)
        derive_skipped(p)
        _select(p, top + 1, field)
    _parse_content(p, skipped)
    return _end(p, position)

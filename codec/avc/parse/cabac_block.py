"""residual_block_cabac (clauses 7.3.5.3.3 and 9.3.3.1.3)."""

from cython import address, bint, cast, cfunc, declare, exceptval, inline, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.arithmetic import smaller
from cython.cimports.codec.avc.parse.bits import decode_suffix
from cython.cimports.codec.avc.parse.elements import Element
from cython.cimports.codec.avc.parse.state import Parser, in_range
from cython.cimports.codec.cabac import (
    LOG2_RANGE,
    Run,
    begin_run,
    decide,
    decode_decision,
    end_run,
    finish,
    read_bypass,
    read_flag,
    read_run_flag,
    refill,
)
from cython.cimports.codec.ledger import COST_SHIFT, Ledger, book
from cython.cimports.libc.stdint import int16_t, int64_t, uint8_t, uint64_t

from codec.avc.parse.context_values import LAST_8X8, SIGNIFICANT_8X8_FIELD, SIGNIFICANT_8X8_FRAME

# The first ctxIdx by ctxBlockCat (tables 9-34 and 9-40); for frames, then for fields.
# fmt: off
CODED = declare(int16_t[14], [85, 89, 93, 97, 101, 1012, 460, 464, 468, 1016, 472, 476, 480, 1020])
SIGNIFICANT = declare(int16_t[28], [
    105, 120, 134, 149, 152, 402, 484, 499, 513, 660, 528, 543, 557, 718,
    277, 292, 306, 321, 324, 436, 776, 791, 805, 675, 820, 835, 849, 733,
])
LAST = declare(int16_t[28], [
    166, 181, 195, 210, 213, 417, 572, 587, 601, 690, 616, 631, 645, 748,
    338, 353, 367, 382, 385, 451, 864, 879, 893, 699, 908, 923, 937, 757,
])
LEVEL = declare(int16_t[14], [
    227, 237, 247, 257, 266, 426, 952, 962, 972, 708, 982, 992, 1002, 766,
])
# fmt: on
# ctxIdxInc by scan position, 64 apart: of most blocks, of 2x4 chroma DC, and the three of 8x8.
INCREMENTS = declare(uint8_t[5 * 64])
MAX_LEVEL = declare(cint, 1 << 21)


def _fill_increments() -> None:
    chroma_dc = (0, 0, 1, 1, 2, 2, 2)
    rows = (range(15), chroma_dc, SIGNIFICANT_8X8_FRAME, SIGNIFICANT_8X8_FIELD, LAST_8X8)
    for row, increments in enumerate(rows):
        for position, increment in enumerate(increments):
            INCREMENTS[64 * row + position] = increment


_fill_increments()


@cfunc
@inline
@nogil
@exceptval(check=False)
def _position(run: pointer[Run]) -> int64_t:
    bits_read: int64_t = 8 * cast(int64_t, run.cabac.next_byte) - run.engine.spare
    return (bits_read << COST_SHIFT) - LOG2_RANGE[run.engine.range]


@cfunc
@inline
@nogil
@exceptval(check=False)
def _book_together(ledger: pointer[Ledger], element: cint, count: cint, cost: int64_t) -> void:
    """Elements that lay between those of a run, before the run is booked."""
    book(ledger, element, 0, ledger.position + cost)
    ledger.page[element].count += count - 1


@cfunc
@inline
@nogil
@exceptval(check=False)
def _read_positions(p: pointer[Parser], category: cint, size: cint, out: pointer[uint8_t]) -> cint:
    cabac = address(p.cabac)
    field: cint = p.mb.field != 0
    significant, last = SIGNIFICANT[14 * field + category], LAST[14 * field + category]
    significant_steps: pointer[uint8_t] = INCREMENTS + (64 if size == 8 else 0)
    last_steps = significant_steps
    if size == 64:
        significant_steps, last_steps = INCREMENTS + 64 * (2 + field), INCREMENTS + 64 * 4
    element: cint = Element.last_significant_coeff_flag
    count: cint = 0
    is_last: cint = 0
    last_cost: int64_t = 0
    run = declare(Run)
    begin_run(address(run), cabac, Element.significant_coeff_flag)
    for index in range(size - 1):
        if read_run_flag(address(run), significant + significant_steps[index]):
            out[count] = index
            count += 1
            if run.recording:
                is_last = read_flag(cabac, element, last + last_steps[index])
            else:
                last_cost -= _position(address(run))
                is_last = decide(
                    cabac, address(run.engine), run.contexts + last + last_steps[index]
                )
                last_cost += _position(address(run))
            if is_last:
                break
    if count and not run.recording:
        _book_together(address(cabac.ledger), element, count, last_cost)
        cabac.ledger.page[element].context_bins += count
    end_run(address(run))
    out[count] = size - 1
    return count + 1 - is_last


@cfunc
@inline
@nogil
@exceptval(check=False)
def _level_bin(run: pointer[Run], context: cint) -> cint:
    if run.recording:
        return decode_decision(run.cabac, run.element, context)
    run.count += 1
    return decide(run.cabac, address(run.engine), run.contexts + context)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _level_suffix(run: pointer[Run]) -> cint:
    if not run.recording:
        run.cabac.engine = run.engine
    value = decode_suffix(run.cabac, 0)
    run.engine = run.cabac.engine
    return value


@cfunc
@inline
@nogil
@exceptval(check=False)
def _end_level(run: pointer[Run], value: cint) -> cint:
    """Gives the coeff_sign_flag that follows."""
    if run.recording:
        finish(run.cabac, run.element, value)
        return read_bypass(run.cabac, Element.coeff_sign_flag, 1)
    engine = address(run.engine)
    engine.spare -= 1
    threshold: uint64_t = cast(uint64_t, engine.range) << engine.spare
    negative: cint = engine.window >= threshold
    engine.window -= threshold & -cast(uint64_t, negative)
    refill(run.cabac, engine)
    return negative


@cfunc
@inline
@nogil
@exceptval(check=False)
def _book_levels(run: pointer[Run], count: cint) -> void:
    cabac = run.cabac
    cabac.engine = run.engine
    _book_together(address(cabac.ledger), Element.coeff_sign_flag, count, count << COST_SHIFT)
    cabac.ledger.page[cast(cint, Element.coeff_sign_flag)].bypass_bins += count
    finish(cabac, run.element, 0)
    cabac.ledger.page[run.element].count += count - 1
    cabac.ledger.page[run.element].context_bins += run.count


def read_cabac_block(
    p: pointer[Parser], category: cint, coded_around: cint, scan: pointer[uint8_t], size: cint
) -> cint:
    """Appends the coefficients, and gives their number. `coded_around` is the flag's ctxIdxInc."""
    cabac = address(p.cabac)
    has_flag: bint = size != 64 or p.sps.ChromaArrayType == 3
    if has_flag and not read_flag(cabac, Element.coded_block_flag, CODED[category] + coded_around):
        return 0
    positions = declare(uint8_t[64])
    count = _read_positions(p, category, size, positions)
    out = p.tables.coefficients + p.tables.count.coefficients
    p.tables.count.coefficients += count
    contexts: cint = LEVEL[category]
    first_bin: cint = 1
    later_bins: cint = 5
    run = declare(Run)
    begin_run(address(run), cabac, Element.coeff_abs_level_minus1)
    for index in range(count - 1, -1, -1):
        value = _level_bin(address(run), contexts + first_bin)
        if value:
            while value < 14 and _level_bin(address(run), contexts + later_bins):
                value += 1
            if value == 14:
                value = in_range(p, run.element, value + _level_suffix(address(run)), 0, MAX_LEVEL)
            first_bin, later_bins = 0, smaller(later_bins + 1, 8 if category == 3 else 9)
        else:
            first_bin += 0 < first_bin < 4
        negative = _end_level(address(run), value)
        place = scan[positions[index]]
        out.level, out.x, out.y = ((value + 1) ^ -negative) + negative, place & 15, place >> 4
        out += 1
    if not run.recording:
        _book_levels(address(run), count)
    return count

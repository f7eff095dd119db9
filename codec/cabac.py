"""The arithmetic decoding engine that HEVC (clause 9.3.4.3) and H.264 share.

The engine's position is `bits read - log2(range)`. An element costs the change of position
across it, so costs are fractional and add up to the length of the data.
"""

import math

from cython import address, bint, cast, cfunc, exceptval, inline, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.arithmetic import clip3, floor_log2, smaller
from cython.cimports.codec.cabac import (
    LOG2_RANGE,
    MIN_SPARE,
    TRANSITIONS,
    Cabac,
    decide,
    peek_bypass,
    position_of,
    refill,
    take_bypass,
)
from cython.cimports.codec.ledger import (
    BYPASS_BIN,
    COST_SHIFT,
    TERMINATING_BIN,
    book,
    checked,
    record_bin,
)
from cython.cimports.libc.stdint import int64_t, uint8_t, uint32_t, uint64_t

# fmt: off
RANGE_TAB_LPS = (
    128, 176, 208, 240,  128, 167, 197, 227,  128, 158, 187, 216,  123, 150, 178, 205,
    116, 142, 169, 195,  111, 135, 160, 185,  105, 128, 152, 175,  100, 122, 144, 166,
     95, 116, 137, 158,   90, 110, 130, 150,   85, 104, 123, 142,   81,  99, 117, 135,
     77,  94, 111, 128,   73,  89, 105, 122,   69,  85, 100, 116,   66,  80,  95, 110,
     62,  76,  90, 104,   59,  72,  86,  99,   56,  69,  81,  94,   53,  65,  77,  89,
     51,  62,  73,  85,   48,  59,  69,  80,   46,  56,  66,  76,   43,  53,  63,  72,
     41,  50,  59,  69,   39,  48,  56,  65,   37,  45,  54,  62,   35,  43,  51,  59,
     33,  41,  48,  56,   32,  39,  46,  53,   30,  37,  43,  50,   29,  35,  41,  48,
     27,  33,  39,  45,   26,  31,  37,  43,   24,  30,  35,  41,   23,  28,  33,  39,
     22,  27,  32,  37,   21,  26,  30,  35,   20,  24,  29,  33,   19,  23,  27,  31,
     18,  22,  26,  30,   17,  21,  25,  28,   16,  20,  23,  27,   15,  19,  22,  25,
     14,  18,  21,  24,   14,  17,  20,  23,   13,  16,  19,  22,   12,  15,  18,  21,
     12,  14,  17,  20,   11,  14,  16,  19,   11,  13,  15,  18,   10,  12,  15,  17,
     10,  12,  14,  16,    9,  11,  13,  15,    9,  11,  12,  14,    8,  10,  12,  14,
      8,   9,  11,  13,    7,   9,  11,  12,    7,   9,  10,  12,    7,   8,  10,  11,
      6,   8,   9,  11,    6,   7,   9,  10,    6,   7,   8,   9,    2,   2,   2,   2,
)
TRANS_IDX_LPS = (
     0,  0,  1,  2,  2,  4,  4,  5,  6,  7,  8,  9,  9, 11, 11, 12,
    13, 13, 15, 15, 16, 16, 18, 18, 19, 19, 21, 21, 22, 22, 23, 24,
    24, 25, 26, 26, 27, 27, 28, 29, 29, 30, 30, 30, 31, 32, 32, 33,
    33, 33, 34, 34, 35, 35, 35, 36, 36, 36, 37, 37, 37, 38, 38, 63,
)
# fmt: on


def _fill_tables() -> None:
    for state in range(128):
        index, most_probable = state >> 1, state & 1
        transition = TRANSITIONS + state
        transition.next_state[0] = 2 * min(index + 1, 62) + most_probable
        transition.next_state[1] = 2 * TRANS_IDX_LPS[index] + (most_probable ^ (index == 0))
        for quarter in range(4):
            transition.lps_range[quarter] = RANGE_TAB_LPS[4 * index + quarter]
            transition.lps_shift[quarter] = 8 - floor_log2(transition.lps_range[quarter])
    for size in range(1, 512):
        LOG2_RANGE[size] = round(math.log2(size) * (1 << COST_SHIFT))


_fill_tables()


@cfunc
@inline
@nogil
@exceptval(check=False)
def _load_32_bits(cabac: pointer[Cabac], first_byte: cint) -> uint32_t:
    value: uint32_t = 0
    if first_byte + 4 <= cabac.size:
        data = cabac.data + first_byte
        return cast(uint32_t, data[0]) << 24 | data[1] << 16 | data[2] << 8 | data[3]
    for index in range(first_byte, first_byte + 4):
        value = value << 8 | (cabac.data[index] if index < cabac.size else 0)
    return value


def load_next_bits(cabac: pointer[Cabac]) -> uint32_t:
    cabac.next_byte += 4
    return _load_32_bits(cabac, cabac.next_byte - 4)


def initial_state(slope: cint, offset: cint, qp: cint) -> uint8_t:
    """Clause 9.3.2.2."""
    state = clip3(1, 126, ((slope * clip3(0, 51, qp)) >> 4) + offset)
    return 2 * (state - 64) + 1 if state > 63 else 2 * (63 - state)


def start(cabac: pointer[Cabac], element: cint) -> void:
    """Starts the engine at the byte the ledger has reached."""
    cabac.next_byte = cabac.ledger.position >> (COST_SHIFT + 3)
    cabac.engine.window = 0
    cabac.engine.spare = -9
    cabac.engine.range = 510
    refill(cabac, address(cabac.engine))
    _book_restart(cabac, element)


def align_bypass(cabac: pointer[Cabac], element: cint) -> void:
    """Makes the following bypass bins plain bits, at the price of the rest of the range."""
    cabac.engine.range = 256
    _book_restart(cabac, element)


@cfunc
@nogil
@exceptval(check=False)
def _book_restart(cabac: pointer[Cabac], element: cint) -> void:
    """Every bound on decoded values rests on offset < range."""
    offset = finish(cabac, element, cabac.engine.window >> cabac.engine.spare)
    if checked(address(cabac.ledger), element, offset, 0, cabac.engine.range - 1) != offset:
        cabac.engine.window = 0


def overran(cabac: pointer[Cabac]) -> bint:
    return 8 * cast(int64_t, cabac.next_byte - cabac.size) > cabac.engine.spare


@cfunc
@inline
@nogil
@exceptval(check=False)
def _decision(cabac: pointer[Cabac], element: cint, increment: cint) -> cint:
    context = cabac.contexts.state + cabac.first_context[element] + increment
    engine, state = cabac.engine, context[0]
    value = decide(cabac, address(engine), context)
    if cabac.ledger.records_bins:
        record_bin(address(cabac.ledger), increment, value, state, context[0], cabac.engine.range)
    cabac.engine = engine
    cabac.ledger.page[element].context_bins += 1
    return value


def decode_decision(cabac: pointer[Cabac], element: cint, increment: cint) -> cint:
    return _decision(cabac, element, increment)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _take_bypass(cabac: pointer[Cabac], bins: cint, count: cint) -> cint:
    take_bypass(cabac, address(cabac.engine), bins, count)
    if cabac.ledger.records_bins:
        for index in range(count - 1, -1, -1):
            record_bin(
                address(cabac.ledger), BYPASS_BIN, (bins >> index) & 1, 0, 0, cabac.engine.range
            )
    return bins


def decode_bypass(cabac: pointer[Cabac], count: cint) -> cint:
    """Up to 16 bypass bins, first bin highest."""
    return _take_bypass(cabac, peek_bypass(address(cabac.engine), count), count)


def decode_long_bypass(cabac: pointer[Cabac], count: cint) -> cint:
    """Up to 30 bypass bins."""
    if count <= MIN_SPARE:
        return decode_bypass(cabac, count)
    high = decode_bypass(cabac, count - MIN_SPARE)
    return high << MIN_SPARE | decode_bypass(cabac, MIN_SPARE)


def decode_bypass_unary(cabac: pointer[Cabac], limit: cint) -> cint:
    """The number of ones before a zero, or `limit` ones."""
    ones: cint = 0
    while ones < limit:
        room = smaller(limit - ones, MIN_SPARE)
        bins = peek_bypass(address(cabac.engine), room)
        more = room - floor_log2(2 * (bins ^ ((1 << room) - 1)) + 1)
        taken = smaller(more + 1, room)
        _take_bypass(cabac, bins >> (room - taken), taken)
        ones += more
        if more < room:
            break
    return ones


def decode_exp_golomb(cabac: pointer[Cabac], order: cint) -> cint:
    """A k-th order Exp-Golomb code. One too long for 16-bit data gives a value above 65535."""
    length = order + decode_bypass_unary(cabac, 17 - order)
    first = (1 << length) - (1 << order)
    return first + decode_bypass(cabac, length) if length <= 16 else first


@cfunc
@inline
@nogil
@exceptval(check=False)
def _book(cabac: pointer[Cabac], element: cint, value: cint) -> cint:
    book(address(cabac.ledger), element, value, position_of(cabac))
    return value


def finish(cabac: pointer[Cabac], element: cint, value: cint) -> cint:
    cabac.ledger.page[element].bypass_bins += cabac.ledger.unbooked_bypass_bins
    cabac.ledger.unbooked_bypass_bins = 0
    return _book(cabac, element, value)


def read_flag(cabac: pointer[Cabac], element: cint, increment: cint) -> cint:
    return _book(cabac, element, _decision(cabac, element, increment))


def read_unary(cabac: pointer[Cabac], element: cint, limit: cint, first: cint, shift: cint) -> cint:
    """Truncated unary, where bin n has the context `first + (n >> shift)`."""
    value: cint = 0
    while value < limit and _decision(cabac, element, first + (value >> shift)):
        value += 1
    return _book(cabac, element, value)


def read_bypass(cabac: pointer[Cabac], element: cint, count: cint) -> cint:
    return finish(cabac, element, decode_bypass(cabac, count))


def read_bypass_flags(cabac: pointer[Cabac], element: cint, count: cint) -> cint:
    """`count` elements of one bypass bin each, first element highest."""
    if cabac.ledger.recording:
        flags: cint = 0
        for _ in range(count):
            flags = 2 * flags + read_bypass(cabac, element, 1)
        return flags
    cabac.ledger.page[element].count += count - 1
    return read_bypass(cabac, element, count)


def read_truncated_unary(cabac: pointer[Cabac], element: cint, limit: cint, contexts: cint) -> cint:
    """The first `contexts` bins have a context each; the others are bypass bins."""
    value: cint = 0
    while value < limit and value < contexts:
        if not decode_decision(cabac, element, value):
            return finish(cabac, element, value)
        value += 1
    return finish(cabac, element, value + decode_bypass_unary(cabac, limit - value))


def decode_terminate(cabac: pointer[Cabac], element: cint) -> cint:
    """A 1 leaves a range of 2, which puts the position just before the closing one bit."""
    value: cint = (
        cabac.engine.window >= cast(uint64_t, cabac.engine.range - 2) << cabac.engine.spare
    )
    cabac.ledger.page[element].context_bins += 1
    if cabac.ledger.records_bins:
        record_bin(address(cabac.ledger), TERMINATING_BIN, value, 0, 0, cabac.engine.range)
    cabac.engine.range = 2 if value else cabac.engine.range - 2
    if not value and cabac.engine.range < 256:
        cabac.engine.range <<= 1
        cabac.engine.spare -= 1
        refill(cabac, address(cabac.engine))
    return value


def read_terminate(cabac: pointer[Cabac], element: cint) -> cint:
    return _book(cabac, element, decode_terminate(cabac, element))


def read_raw(cabac: pointer[Cabac], element: cint, count: cint) -> cint:
    """Up to 16 plain bits, between a terminating bin and the next `start`."""
    ledger = address(cabac.ledger)
    first_bit = ledger.position >> COST_SHIFT
    aligned: uint32_t = _load_32_bits(cabac, first_bit >> 3) << (first_bit & 7)
    value: cint = aligned >> (32 - count)
    book(ledger, element, value, (first_bit + count) << COST_SHIFT)
    return value


def read_alignment(cabac: pointer[Cabac], one_bit: cint, zero_bit: cint) -> void:
    ledger = address(cabac.ledger)
    checked(ledger, one_bit, read_raw(cabac, one_bit, 1), 1, 1)
    while (ledger.position >> COST_SHIFT) & 7:
        checked(ledger, zero_bit, read_raw(cabac, zero_bit, 1), 0, 0)

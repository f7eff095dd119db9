"""Initialises the contexts (clause 9.3.1.1). The engine holds them by the standard's ctxIdx."""

from cython import declare, pointer, void
from cython import int as cint
from cython.cimports.codec.avc.parameters import SliceParameters, SliceType
from cython.cimports.codec.cabac import Cabac, initial_state
from cython.cimports.libc.stdint import int8_t

from codec.avc.parse.context_values import INIT_VALUES, REPEATED_RUNS

CONTEXTS = declare(cint, 1024)
SLOPE_AND_OFFSET = declare(int8_t[4 * 1024 * 2])


def _lay_out() -> None:
    place: cint = 0
    for own in INIT_VALUES:
        for values in (own, *(own[2 * first : 2 * (first + n)] for first, n in REPEATED_RUNS)):
            for value in values:
                SLOPE_AND_OFFSET[place] = value
                place += 1


_lay_out()


def initialise_contexts(cabac: pointer[Cabac], header: pointer[SliceParameters]) -> void:
    values: pointer[int8_t] = SLOPE_AND_OFFSET
    if header.type != SliceType.I_SLICE and header.type != SliceType.SI_SLICE:
        values += 2 * CONTEXTS * (1 + header.cabac_init_idc)
    for context in range(CONTEXTS):
        slope, offset = values[2 * context], values[2 * context + 1]
        cabac.contexts.state[context] = initial_state(slope, offset, header.SliceQPY)

"""Lays out HEVC's contexts in the engine, and initialises them (clause 9.3.2.2)."""

from cython import pointer, void
from cython.cimports.codec.cabac import Cabac, initial_state
from cython.cimports.codec.hevc.parameters import SliceParameters, SliceType
from cython.cimports.codec.hevc.parse.contexts import (
    CONTEXT_ROOM,
    FIRST_CONTEXT,
    GROUP_OF,
    INIT_VALUE,
)
from cython.cimports.codec.ledger import MAX_ELEMENTS

from codec.hevc.parse.context_values import INIT_VALUES
from codec.hevc.parse.elements import ELEMENTS


def _lay_out() -> None:
    names = [name for name, _ in ELEMENTS]
    assert len(names) <= MAX_ELEMENTS
    assert sum(len(values[1]) for values in INIT_VALUES.values()) <= CONTEXT_ROOM
    for number, (_, group) in enumerate(ELEMENTS):
        GROUP_OF[number] = group
    first = 0
    for sharers, by_init_type in INIT_VALUES.items():
        for name in sharers:
            FIRST_CONTEXT[names.index(name)] = first
        for init_type, values in enumerate(by_init_type):
            for increment, value in enumerate(values):
                INIT_VALUE[init_type][first + increment] = value
        first += len(by_init_type[1])


_lay_out()


def load_elements(cabac: pointer[Cabac]) -> void:
    for element in range(MAX_ELEMENTS):
        cabac.first_context[element] = FIRST_CONTEXT[element]
        cabac.ledger.group_of[element] = GROUP_OF[element]


def initialise_contexts(cabac: pointer[Cabac], header: pointer[SliceParameters]) -> void:
    init_type = 0
    if header.slice_type == SliceType.P_SLICE:
        init_type = 2 if header.cabac_init_flag else 1
    elif header.slice_type == SliceType.B_SLICE:
        init_type = 1 if header.cabac_init_flag else 2
    for context in range(CONTEXT_ROOM):
        value = INIT_VALUE[init_type][context]
        slope, offset = (value >> 4) * 5 - 45, (value & 15) * 8 - 16
        cabac.contexts.state[context] = initial_state(slope, offset, header.SliceQpY)

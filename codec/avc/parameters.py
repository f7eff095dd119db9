"""Copies header values into the structs of parameters.pxd."""

from typing import Any

from cython import address, cast, pointer
from cython import int as cint
from cython.cimports.codec.avc.parameters import Slice
from cython.cimports.codec.memory import address_of
from cython.cimports.libc.stdint import int32_t

MAX_DISTANCE = 1 << 20  # valid streams stay within 16 bits


def load_slice(out: pointer[Slice], header: Any, lists: Any) -> cint:
    """`out` starts as zeros; `lists` are the slice's `SliceLists`."""
    out.header = vars(header)
    out.pps = vars(header.pps)
    out.level_scales = cast(pointer[int32_t], address_of(header.pps.level_scales))
    weights = header.weights
    if weights:
        out.log2_weight_denominator = weights.log2_denominators
    parity: cint
    x: cint
    ref_idx: cint
    for parity, (poc, both, collocated_row) in lists.by_parity.items():
        out.lists[parity].collocated_row = collocated_row
        # The two fields of a frame in an MBAFF frame's list share its weights.
        shift: cint = parity != out.header.parity
        for x, entries in enumerate(both):
            out.lists[parity].size[x] = len(entries)
            for ref_idx, listed in enumerate(entries):
                entry = address(out.lists[parity].entries[x][ref_idx])
                entry.id = 2 * listed.store + (listed.parity >> 1)
                entry.long_term = listed.long_term
                entry.distance = min(max(poc - listed.poc, -MAX_DISTANCE), MAX_DISTANCE)
                if weights:
                    entry.weight = weights.weights[x][ref_idx >> shift]
                    entry.offset = weights.offsets[x][ref_idx >> shift]
    return 0

"""Copies header values into the structs of parameters.pxd."""

from functools import cache
from typing import Any

from cython import address, pointer
from cython import int as cint
from cython.cimports.codec.hevc.parameters import PictureParameters, SequenceParameters, Slice


@cache
def _inferred(kind: Any) -> Any:
    return {name: getattr(kind, name) for name in dir(kind) if not name.startswith("_")}


def _attributes(header: Any) -> Any:
    """The values that were read, in front of the inferred ones."""
    return _inferred(header.__class__) | vars(header)


def load_parameter_sets(
    sps: pointer[SequenceParameters], pps: pointer[PictureParameters], picture: Any
) -> cint:
    sps[0] = _attributes(picture.sps)
    pps[0] = _attributes(picture.pps)
    return 0


def load_slice(out: pointer[Slice], header: Any, lists: Any, picture: Any) -> cint:
    """`out` starts as zeros; `lists` are as `reference_lists` gives them."""
    out.header = _attributes(header)
    out.no_backward_reference = True
    out.weighted = header.weights is not None
    if out.weighted:
        out.log2_weight_denominator = header.weights.log2_denominators
    x: cint
    ref_idx: cint
    for x, slots in enumerate(lists):
        out.list_size[x] = len(slots)
        for ref_idx, slot in enumerate(slots):
            reference = picture.references[slot]
            entry = address(out.lists[x][ref_idx])
            entry.slot = slot
            entry.is_current = slot == header.current_slot
            entry.long_term = reference.long_term
            entry.distance = min(max(picture.poc - reference.poc, -32768), 32767)
            if entry.distance < 0:
                out.no_backward_reference = False
            if out.weighted:
                entry.weight = header.weights.weights[x][ref_idx]
                entry.offset = header.weights.offsets[x][ref_idx]
    return 0

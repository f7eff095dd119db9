"""The samples that an intra block is predicted from (clauses 8.3.1.2, 8.3.2.2, 8.3.3, 8.3.4)."""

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
from cython import int as cint
from cython.cimports.codec.avc.macroblocks import Macroblock, Neighbours, is_intra
from cython.cimports.codec.avc.mb_types import MbType
from cython.cimports.codec.avc.recon.intra_neighbours import (
    BORDER_SIZE,
    CORNER,
    Availability,
    Border,
)
from cython.cimports.codec.avc.recon.state import (
    Reconstructor,
    View,
    find_current_neighbours,
    sample_at,
)
from cython.cimports.codec.planes import Area, Sample
from cython.cimports.libc.stdint import uint16_t
from cython.cimports.libc.string import memcpy

# A bit for each 4x4 block whose neighbour above and to the right is decoded before it.
FOLLOWS_ABOVE_RIGHT = declare(cint, 0b0101_0111_0101_0000)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _serves(r: pointer[Reconstructor], mb: pointer[Macroblock]) -> bint:
    if mb == NULL or not r.slice.pps.constrained_intra_pred_flag:
        return mb != NULL
    return is_intra(mb) and (mb.type != MbType.SI or r.mb.type == MbType.SI)


def find_availability(r: pointer[Reconstructor], out: pointer[Availability]) -> void:
    n = declare(Neighbours)
    find_current_neighbours(r, address(n), False)
    out.above, out.above_right = _serves(r, n.above), _serves(r, n.above_right)
    out.above_left = _serves(r, n.above_left)
    rows_of_first: cint = 0x00FF if r.mb.field else 0x5555
    out.left_rows = rows_of_first if _serves(r, n.left[0]) else 0
    out.left_rows |= 0xFFFF ^ rows_of_first if _serves(r, n.left[1]) else 0


@cfunc
@inline
@nogil
@exceptval(check=False)
def _has_rows(around: pointer[Availability], first: cint, count: cint) -> bint:
    return not ~around.left_rows >> first & ((1 << count) - 1)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _load(
    at: pointer[Sample], stride: cint, width: cint, height: cint, border: pointer[Border]
) -> void:
    corner = border.samples + CORNER
    above = at - stride
    if border.has_corner:
        corner[0] = (above - 1)[0]
    for half in range(2):
        if border.has_left[half]:
            for y in range(half * height >> 1, (half + 1) * height >> 1):
                corner[-1 - y] = at[y * stride - 1]
    if border.has_above:
        for x in range(width):
            corner[1 + x] = above[x]
        for x in range(width, 2 * width if width < 16 else 0):
            corner[1 + x] = above[x if border.has_above_right else width - 1]


@cfunc
@inline
@nogil
@exceptval(check=False)
def _load_view(view: pointer[View], area: Area, border: pointer[Border]) -> void:
    for index in range(BORDER_SIZE):
        border.samples[index] = 1 << (view.bit_depth - 1)
    at = sample_at(view, area.x, area.y)
    if view.wide:
        _load(cast(pointer[uint16_t], at), view.stride >> 1, area.width, area.height, border)
    else:
        _load(at, view.stride, area.width, area.height, border)


def load_whole_border(
    view: pointer[View], around: pointer[Availability], border: pointer[Border]
) -> void:
    """For Intra_16x16, and for subsampled chroma, whose halves may differ in having a left side."""
    border.has_left[0], border.has_left[1] = _has_rows(around, 0, 8), _has_rows(around, 8, 8)
    border.has_above, border.has_corner = around.above, around.above_left
    border.has_above_right = False
    _load_view(view, Area(0, 0, view.width, view.height), border)


def load_block_border(
    view: pointer[View],
    around: pointer[Availability],
    x: cint,
    y: cint,
    size: cint,
    border: pointer[Border],
) -> void:
    """For Intra_4x4 and Intra_8x8."""
    border.has_left[0] = border.has_left[1] = x > 0 or _has_rows(around, y, size)
    if y == 0:
        border.has_above = around.above
        border.has_corner = around.above if x else around.above_left
        border.has_above_right = around.above if x + size < 16 else around.above_right
    else:
        border.has_above = True
        border.has_corner = x > 0 or _has_rows(around, y - 1, 1)
        border.has_above_right = FOLLOWS_ABOVE_RIGHT >> (y + ((x + size) >> 2) - 1) & 1
    if size == 4:
        _load_view(view, Area(x, y, 4, 4), border)
    else:
        _load_view(view, Area(x, y, 8, 8), border)


def smooth_border(border: pointer[Border]) -> void:
    """Clause 8.3.2.2.1, for Intra_8x8. A missing neighbour of a sample counts as that sample."""
    raw = declare(uint16_t[BORDER_SIZE])
    memcpy(raw, border.samples, sizeof(raw))
    raw[CORNER - 9], raw[CORNER + 17] = raw[CORNER - 8], raw[CORNER + 16]
    out = border.samples
    for index in range(CORNER - 8, CORNER + 17):
        out[index] = (raw[index - 1] + 2 * raw[index] + raw[index + 1] + 2) >> 2
    if not border.has_corner:
        out[CORNER - 1] = (3 * raw[CORNER - 1] + raw[CORNER - 2] + 2) >> 2
        out[CORNER + 1] = (3 * raw[CORNER + 1] + raw[CORNER + 2] + 2) >> 2
    elif not (border.has_above and border.has_left[0]):
        left = raw[CORNER - 1] if border.has_left[0] else raw[CORNER]
        above = raw[CORNER + 1] if border.has_above else raw[CORNER]
        out[CORNER] = (left + 2 * raw[CORNER] + above + 2) >> 2

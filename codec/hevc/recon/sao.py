"""Sample adaptive offset (clause 8.7.3)."""

from cython import (
    address,
    bint,
    cast,
    cfunc,
    declare,
    exceptval,
    inline,
    nogil,
    pointer,
    void,
)
from cython import int as cint
from cython.cimports.codec.arithmetic import clip3, clip_short, larger, smaller
from cython.cimports.codec.hevc.parameters import component_count
from cython.cimports.codec.hevc.recon.sao import twin_sao
from cython.cimports.codec.hevc.recon.state import (
    Reconstructor,
    bypasses_loop_filters,
    filters_across,
)
from cython.cimports.codec.planes import Area, Plane, Sample, narrow_at, sample_at, wide_at
from cython.cimports.codec.tables import Ctu, SaoType
from cython.cimports.codec.vector.switch import twins_on
from cython.cimports.libc.stdint import int16_t, int32_t, uint8_t, uint16_t
from cython.cimports.libc.string import memcpy

# By edge class: where one neighbour lies. The other lies opposite.
NEIGHBOUR_X = declare(int32_t[4], [1, 0, 1, -1])
NEIGHBOUR_Y = declare(int32_t[4], [0, 1, 1, 1])


def save_seam(r: pointer[Reconstructor], ctu_row: cint) -> void:
    """Keeps the two rows of samples between bands, before either band changes them."""
    for component in range(component_count(address(r.sps))):
        plane = address(r.planes[component])
        _save(
            r,
            component,
            0,
            plane.width,
            _top_of(r, plane, ctu_row) - 1,
            _top_of(r, plane, ctu_row) + 1,
        )


def apply_sao(r: pointer[Reconstructor], first_ctu_row: cint, end_ctu_row: cint) -> void:
    """To a band. Deblocked samples are saved a CTU row ahead of those that change."""
    for component in range(component_count(address(r.sps))):
        plane, saved = address(r.planes[component]), r.deblocked[component]
        top: cint = _top_of(r, plane, first_ctu_row) + (first_ctu_row > 0)
        bottom: cint = _top_of(r, plane, end_ctu_row) - (end_ctu_row < r.sps.PicHeightInCtbsY)
        for row in range(first_ctu_row - 1, end_ctu_row):
            if row + 1 < end_ctu_row:
                _save_ctus(r, component, row + 1, top, bottom)
            if row < first_ctu_row:
                continue
            if plane.wide:
                _apply(r, component, row, cast(pointer[uint16_t], saved), wide_at(plane, 0, 0))
            else:
                _apply(r, component, row, cast(pointer[uint8_t], saved), narrow_at(plane, 0, 0))


@cfunc
@inline
@nogil
@exceptval(check=False)
def _top_of(r: pointer[Reconstructor], plane: pointer[Plane], ctu_row: cint) -> cint:
    return smaller(ctu_row << (r.sps.CtbLog2SizeY - plane.shift_y), plane.height)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _is_on(ctu: pointer[Ctu], component: cint) -> bint:
    return ctu.slice >= 0 and ctu.sao_type[component] != SaoType.SAO_OFF


@cfunc
@nogil
@exceptval(check=False)
def _save_ctus(
    r: pointer[Reconstructor], component: cint, row: cint, top: cint, bottom: cint
) -> void:
    """Each run of CTUs with SAO on, and a sample around it, between the rows `top` and `bottom`."""
    plane, ctus = address(r.planes[component]), r.tables.ctus + row * r.sps.PicWidthInCtbsY
    top, bottom = (
        larger(top, _top_of(r, plane, row) - 1),
        smaller(bottom, _top_of(r, plane, row + 1) + 1),
    )
    log2_width = r.sps.CtbLog2SizeY - plane.shift_x
    first: cint = 0
    for column in range(r.sps.PicWidthInCtbsY + 1):
        if column == r.sps.PicWidthInCtbsY or not _is_on(ctus + column, component):
            if first < column:
                left, right = (
                    larger((first << log2_width) - 1, 0),
                    smaller((column << log2_width) + 1, plane.width),
                )
                _save(r, component, left, right, top, bottom)
            first = column + 1


@cfunc
@nogil
@exceptval(check=False)
def _save(
    r: pointer[Reconstructor], component: cint, left: cint, right: cint, top: cint, bottom: cint
) -> void:
    plane = address(r.planes[component])
    for y in range(top, bottom):
        copy = cast(pointer[uint8_t], r.deblocked[component]) + (
            (y * plane.width + left) << plane.wide
        )
        memcpy(copy, sample_at(plane, left, y), (right - left) << plane.wide)


@cfunc
@nogil
@exceptval(check=False)
def _apply(
    r: pointer[Reconstructor],
    component: cint,
    row: cint,
    source: pointer[Sample],
    out: pointer[Sample],
) -> void:
    plane = address(r.planes[component])
    for column in range(r.sps.PicWidthInCtbsY):
        ctu = r.tables.ctus + row * r.sps.PicWidthInCtbsY + column
        if not _is_on(ctu, component):
            continue
        area = _area_of(plane, ctu.x, ctu.y, 1 << r.sps.CtbLog2SizeY)
        sao_class, offsets = ctu.sao_class[component], address(ctu.sao_offsets[component][0])
        if ctu.sao_type[component] == SaoType.SAO_BAND:
            _offset_bands(source, out, plane, area, sao_class, offsets)
        else:
            _offset_edges(source, out, plane, area, sao_class, offsets)
            _undo_at_closed_borders(r, ctu, source, out, plane, area, sao_class)
        if r.pps.transquant_bypass_enabled_flag or r.sps.pcm_loop_filter_disabled_flag:
            _undo_in_unfiltered_cus(r, ctu, source, out, plane)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _area_of(plane: pointer[Plane], luma_x: cint, luma_y: cint, luma_size: cint) -> Area:
    area = declare(Area)
    area.x, area.y = luma_x >> plane.shift_x, luma_y >> plane.shift_y
    area.width = smaller(luma_size >> plane.shift_x, plane.width - area.x)
    area.height = smaller(luma_size >> plane.shift_y, plane.height - area.y)
    return area


@cfunc
@inline
@nogil
@exceptval(check=False)
def _where(key: int16_t, wanted: int16_t, value: int16_t) -> int16_t:
    """Choosing by mask vectorises, which a table look-up does not."""
    return value & -(key == wanted)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _store(out: pointer[Sample], value: cint, peak: cint) -> void:
    if Sample is uint8_t:
        out[0] = clip_short(value, 255)
    else:
        out[0] = clip3(0, peak, value)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _twin_offsets(
    source: pointer[Sample],
    out: pointer[Sample],
    plane: pointer[Plane],
    area: Area,
    reach: cint,
    position: cint,
    offsets: pointer[int16_t],
) -> bint:
    """False if the twin cannot take the area."""
    if not twins_on or area.width < 16 or plane.bit_depth > 14:
        return False
    first = area.y * plane.width + area.x
    twin_sao(
        source + first,
        out + first,
        plane.width,
        plane.wide,
        plane.bit_depth,
        area.width,
        area.height,
        reach,
        position,
        offsets,
    )
    return True


@cfunc
@nogil
@exceptval(check=False)
def _offset_bands(
    source: pointer[Sample],
    out: pointer[Sample],
    plane: pointer[Plane],
    area: Area,
    position: int16_t,
    offsets: pointer[int16_t],
) -> void:
    if _twin_offsets(source, out, plane, area, 0, position, offsets):
        return
    o0, o1, o2, o3 = offsets[0], offsets[1], offsets[2], offsets[3]
    shift = (plane.bit_depth - 5) & 15
    peak: cint = (1 << plane.bit_depth) - 1
    for y in range(area.y, area.y + area.height):
        row, result = source + y * plane.width + area.x, out + y * plane.width + area.x
        for x in range(area.width):
            band: int16_t = ((row[x] >> shift) - position) & 31
            offset: int16_t = _where(band, 0, o0) | _where(band, 1, o1)
            offset |= _where(band, 2, o2) | _where(band, 3, o3)
            _store(result + x, row[x] + offset, peak)


@cfunc
@nogil
@exceptval(check=False)
def _offset_edges(
    source: pointer[Sample],
    out: pointer[Sample],
    plane: pointer[Plane],
    area: Area,
    edge_class: cint,
    offsets: pointer[int16_t],
) -> void:
    """Leaves out the samples that have a neighbour outside the picture."""
    o0, o1, o2, o3 = offsets[0], offsets[1], offsets[2], offsets[3]
    peak: cint = (1 << plane.bit_depth) - 1
    margin_x: cint = NEIGHBOUR_X[edge_class] != 0
    margin_y: cint = NEIGHBOUR_Y[edge_class] != 0
    reach = NEIGHBOUR_Y[edge_class] * plane.width + NEIGHBOUR_X[edge_class]
    left, top = larger(area.x, margin_x), larger(area.y, margin_y)
    area.width = smaller(area.x + area.width, plane.width - margin_x) - left
    area.height = smaller(area.y + area.height, plane.height - margin_y) - top
    area.x, area.y = left, top
    if _twin_offsets(source, out, plane, area, reach, 0, offsets):
        return
    for y in range(top, top + area.height):
        row, result = source + y * plane.width + left, out + y * plane.width + left
        before, after = row - reach, row + reach
        for x in range(area.width):
            shape: int16_t = (row[x] > before[x]) - (row[x] < before[x])
            shape += (row[x] > after[x]) - (row[x] < after[x])
            offset: int16_t = _where(shape, -2, o0) | _where(shape, -1, o1)
            offset |= _where(shape, 1, o2) | _where(shape, 2, o3)
            _store(result + x, row[x] + offset, peak)


@cfunc
@nogil
@exceptval(check=False)
def _undo_at_closed_borders(
    r: pointer[Reconstructor],
    ctu: pointer[Ctu],
    source: pointer[Sample],
    out: pointer[Sample],
    plane: pointer[Plane],
    area: Area,
    edge_class: cint,
) -> void:
    """Restores the samples with a neighbour in a CTU that the filter may not look into."""
    for around in range(9):
        side_x, side_y = around % 3 - 1, around // 3 - 1
        other = declare(Area)
        other = area
        other.x += side_x * area.width if side_x > 0 else side_x
        other.y += side_y * area.height if side_y > 0 else side_y
        if not (0 <= other.x < plane.width and 0 <= other.y < plane.height):
            continue
        if filters_across(r, ctu, ctu + side_y * r.sps.PicWidthInCtbsY + side_x):
            continue
        # `other` becomes the strip of that CTU which touches this one.
        other.width = 1 if side_x else area.width
        other.height = 1 if side_y else area.height
        for sign in range(-1, 2, 2):
            x, y = (
                other.x + sign * NEIGHBOUR_X[edge_class],
                other.y + sign * NEIGHBOUR_Y[edge_class],
            )
            reading = declare(Area)
            reading.x, reading.y = larger(x, area.x), larger(y, area.y)
            reading.width = smaller(x + other.width, area.x + area.width) - reading.x
            reading.height = smaller(y + other.height, area.y + area.height) - reading.y
            _restore(source, out, plane.width, reading)


@cfunc
@nogil
@exceptval(check=False)
def _undo_in_unfiltered_cus(
    r: pointer[Reconstructor],
    ctu: pointer[Ctu],
    source: pointer[Sample],
    out: pointer[Sample],
    plane: pointer[Plane],
) -> void:
    for index in range(ctu.first_cu, ctu.first_cu + ctu.cu_count):
        cu = r.tables.cus + index
        if bypasses_loop_filters(r, cu):
            _restore(source, out, plane.width, _area_of(plane, cu.x, cu.y, cu.size))


@cfunc
@nogil
@exceptval(check=False)
def _restore(source: pointer[Sample], out: pointer[Sample], stride: cint, area: Area) -> void:
    for y in range(area.y, area.y + area.height):
        for x in range(area.x, area.x + area.width):
            out[y * stride + x] = source[y * stride + x]

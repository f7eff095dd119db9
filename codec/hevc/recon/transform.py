"""The inverse transforms (clause 8.6.4.2), as sums over the coefficients that are not zero."""

from itertools import product

from cython import cast, cfunc, declare, exceptval, inline, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.arithmetic import clip3, larger
from cython.cimports.codec.hevc.recon.transform import Sum, Value, twin_transform
from cython.cimports.codec.tables import Coefficient, Residual, ResidualKind
from cython.cimports.codec.vector.switch import twins_on
from cython.cimports.libc.stdint import int16_t, int32_t, int64_t
from cython.cimports.libc.string import memset

# The DCT's integer approximation of 64 * sqrt(2) * cos(k * pi / 64), for k = 1 to 32.
# fmt: off
COSINES = (
    90, 90, 90, 89, 88, 87, 85, 83, 82, 80, 78, 75, 73, 70, 67, 64,
    61, 57, 54, 50, 46, 43, 38, 36, 31, 25, 22, 18, 13, 9, 4, 0,
)
DST_MATRIX = declare(int16_t[4 * 4], [
    29, 55, 74, 84,   74, 74, 0, -74,   84, -29, -74, 55,   55, -84, 74, -29,
])
# fmt: on
DCT_MATRIX = declare(int16_t[32 * 32])  # the smaller transforms take every 2nd, 4th or 8th row
# For the twin: the DCTs of size 4 to 32, then the DST, with each two rows interleaved.
PAIRED_ROWS = declare(int16_t[5 * 32 * 32])


def _fill_matrices() -> None:
    for column in range(32):
        DCT_MATRIX[column] = 64
        for row in range(1, 32):
            k = row * (2 * column + 1) % 128
            k = min(k, 128 - k)
            DCT_MATRIX[32 * row + column] = COSINES[k - 1] if k <= 32 else -COSINES[63 - k]
    for transform, size in enumerate((4, 8, 16, 32, 4)):
        for row, column in product(range(size), repeat=2):
            place = 1024 * transform + 64 * (row // 2) + 2 * column + row % 2
            if transform < 4:
                PAIRED_ROWS[place] = DCT_MATRIX[1024 // size * row + column]
            else:
                PAIRED_ROWS[place] = DST_MATRIX[4 * row + column]


_fill_matrices()


def inverse_transform(
    block: pointer[Residual],
    scaled: pointer[Coefficient],
    log2_range: cint,
    shift: cint,
    out: pointer[int32_t],
) -> void:
    """`shift` is the final bdShift. Constant sizes let the compiler unroll and vectorise."""
    count, size = block.coefficient_count, 1 << block.log2_size
    matrix: pointer[int16_t] = DCT_MATRIX
    stride = 32 * 32 >> block.log2_size
    if block.kind == ResidualKind.RESIDUAL_DST:
        matrix, stride = DST_MATRIX, 4
    wide_sums = declare(int64_t[32 * 32])
    wide_values = declare(int32_t[32 * 32])
    sums, values = cast(pointer[int32_t], wide_sums), cast(pointer[int16_t], wide_values)
    if log2_range > 15:
        extended_sums: pointer[int64_t] = wide_sums
        extended_values: pointer[int32_t] = wide_values
        _transform(
            scaled,
            count,
            size,
            matrix,
            stride,
            log2_range,
            shift,
            extended_sums,
            extended_values,
            out,
        )
    elif twins_on:
        transform = 4 if block.kind == ResidualKind.RESIDUAL_DST else block.log2_size - 2
        _call_twin(scaled, count, size, PAIRED_ROWS + 1024 * transform, shift, values, out)
    elif size == 4:
        _transform(scaled, count, 4, matrix, stride, 15, shift, sums, values, out)
    elif size == 8:
        _transform(scaled, count, 8, matrix, stride, 15, shift, sums, values, out)
    elif size == 16:
        _transform(scaled, count, 16, matrix, stride, 15, shift, sums, values, out)
    else:
        _transform(scaled, count, 32, matrix, stride, 15, shift, sums, values, out)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _call_twin(
    scaled: pointer[Coefficient],
    count: cint,
    size: cint,
    basis: pointer[int16_t],
    shift: cint,
    levels: pointer[int16_t],
    out: pointer[int32_t],
) -> void:
    last_x: cint = 0
    last_y: cint = 0
    if size <= 8:
        memset(levels, 0, 2 * 8 * 8)
    else:
        memset(levels, 0, 2 * size * size)
    for index in range(count):
        levels[scaled[index].x * size + scaled[index].y] = scaled[index].level
        last_x, last_y = larger(last_x, scaled[index].x), larger(last_y, scaled[index].y)
    twin_transform(levels, size, (last_x | 1) + 1, (last_y | 1) + 1, basis, shift, out)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _accumulate(sums: pointer[Sum], basis: pointer[int16_t], weight: Sum, size: cint) -> void:
    for index in range(size):
        sums[index] += weight * basis[index]


@cfunc
@inline
@nogil
@exceptval(check=False)
def _transform(
    scaled: pointer[Coefficient],
    count: cint,
    size: cint,
    matrix: pointer[int16_t],
    matrix_stride: cint,
    log2_range: cint,
    shift: cint,
    sums: pointer[Sum],
    columns: pointer[Value],
    out: pointer[int32_t],
) -> void:
    """`sums` and `columns` are room to work in."""
    width: cint = 0  # of the columns that hold coefficients
    for index in range(count):
        width = larger(width, scaled[index].x + 1)
    for index in range(width * size):
        sums[index] = 64
    for index in range(count):
        level: Value = scaled[index].level
        weight: Sum = level
        basis = matrix + scaled[index].y * matrix_stride
        _accumulate(sums + scaled[index].x * size, basis, weight, size)
    for index in range(width * size):
        columns[index] = clip3(-(1 << log2_range), (1 << log2_range) - 1, sums[index] >> 7)

    for y in range(size):
        for x in range(size):
            sums[x] = 1 << (shift - 1)
        for x in range(width):
            weight = columns[x * size + y]
            _accumulate(sums, matrix + x * matrix_stride, weight, size)
        for x in range(size):
            out[x] = sums[x] >> shift
        out += size

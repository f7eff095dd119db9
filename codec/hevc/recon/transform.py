"""The inverse transforms (clause 8.6.4.2), as sums over the coefficients that are not zero."""

from cython import bint, cfunc, declare, exceptval, inline, nogil, pointer, sizeof, void
from cython import int as cint
from cython.cimports.codec.arithmetic import clip3, larger
from cython.cimports.codec.tables import Coefficient
from cython.cimports.libc.stdint import int16_t, int32_t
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


def _fill_dct_matrix() -> None:
    for column in range(32):
        DCT_MATRIX[column] = 64
        for row in range(1, 32):
            k = row * (2 * column + 1) % 128
            k = min(k, 128 - k)
            DCT_MATRIX[32 * row + column] = COSINES[k - 1] if k <= 32 else -COSINES[63 - k]


_fill_dct_matrix()


def inverse_transform(
    scaled: pointer[Coefficient],
    count: cint,
    log2_size: cint,
    is_dst: bint,
    shift: cint,
    out: pointer[int16_t],
) -> void:
    """`shift` is the final bdShift. Constant sizes let the compiler unroll and vectorise."""
    if is_dst:
        _transform(scaled, count, 4, DST_MATRIX, 4, shift, out)
    elif log2_size == 2:
        _transform(scaled, count, 4, DCT_MATRIX, 8 * 32, shift, out)
    elif log2_size == 3:
        _transform(scaled, count, 8, DCT_MATRIX, 4 * 32, shift, out)
    elif log2_size == 4:
        _transform(scaled, count, 16, DCT_MATRIX, 2 * 32, shift, out)
    else:
        _transform(scaled, count, 32, DCT_MATRIX, 32, shift, out)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _accumulate(
    sums: pointer[int32_t], basis: pointer[int16_t], weight: int16_t, size: cint
) -> void:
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
    shift: cint,
    out: pointer[int16_t],
) -> void:
    width: cint = 0  # of the columns that hold coefficients
    for index in range(count):
        width = larger(width, scaled[index].x + 1)
    sums = declare(int32_t[32 * 32])
    memset(sums, 0, width * size * sizeof(cint))
    for index in range(count):
        basis = matrix + scaled[index].y * matrix_stride
        _accumulate(sums + scaled[index].x * size, basis, scaled[index].level, size)
    columns = declare(int16_t[32 * 32])
    for index in range(width * size):
        columns[index] = clip3(-32768, 32767, (sums[index] + 64) >> 7)

    row = declare(int32_t[32])
    for y in range(size):
        for x in range(size):
            row[x] = 1 << (shift - 1)
        for x in range(width):
            _accumulate(row, matrix + x * matrix_stride, columns[x * size + y], size)
        for x in range(size):
            # Anything beyond 16 bits is clipped away when it is added to the prediction.
            out[x] = clip3(-32768, 32767, row[x] >> shift)
        out += size

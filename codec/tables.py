"""Memory for the block tables, whose rows are described in tables.pxd."""

from typing import Any

import numpy as np
from cython import (
    address,
    bint,
    cast,
    cfunc,
    declare,
    exceptval,
    nogil,
    p_void,
    pointer,
    size_t,
    sizeof,
    void,
)
from cython import int as cint
from cython.cimports.codec.memory import address_of, reserve, take_as_array
from cython.cimports.codec.table_rows import rows_over
from cython.cimports.codec.tables import (
    LOG2_GRID,
    Coefficient,
    Ctu,
    Cu,
    InterBlock,
    IntraBlock,
    Residual,
    Tables,
    Tu,
)
from cython.cimports.libc.stdint import int32_t, int64_t
from cython.cimports.libc.stdlib import free
from cython.cimports.libc.string import memset

from codec.picture import BlockTables


def _row_types() -> dict[str, Any]:
    memory = declare(int64_t[32])
    return {name: np.asarray(row).dtype for name, row in rows_over(memory).items()}


ROW_TYPES = _row_types()


def create_tables(
    tables: pointer[Tables], width: cint, height: cint, ctu_size: cint
) -> tuple[Any, ...]:
    """Makes the two tables of fixed size, `ctus` and `cu_at`, which the caller must hold."""
    columns, rows = (width + ctu_size - 1) // ctu_size, (height + ctu_size - 1) // ctu_size
    tables.grid_width, tables.grid_height = width >> LOG2_GRID, height >> LOG2_GRID
    # numpy's own ways to fill them release the GIL, which costs more than the filling.
    ctus = np.empty(rows * columns, ROW_TYPES["ctus"])
    cu_at = np.empty((tables.grid_height, tables.grid_width), np.int32)
    tables.ctus = cast(pointer[Ctu], address_of(ctus))
    tables.cu_at = cast(pointer[int32_t], address_of(cu_at))
    memset(tables.cu_at, -1, tables.grid_width * tables.grid_height * sizeof(int32_t))
    memset(tables.ctus, 0, rows * columns * sizeof(Ctu))
    for row in range(rows):
        for column in range(columns):
            ctu = tables.ctus + row * columns + column
            ctu.x, ctu.y, ctu.slice = column * ctu_size, row * ctu_size, -1
    return ctus, cu_at


@cfunc
@nogil
@exceptval(check=False)
def _grow(rows: p_void, capacity: pointer[cint], needed: cint, row_size: size_t) -> bint:
    return needed <= capacity[0] or reserve(cast(pointer[p_void], rows), capacity, needed, row_size)


def reserve_ctu(tables: pointer[Tables], ctu_size: cint) -> bint:
    """Makes room for the most rows a CTU can have, so that no append needs a check."""
    used, room = address(tables.count), address(tables.capacity)
    blocks = (ctu_size >> 2) * (ctu_size >> 2)
    residuals = used.residuals + 3 * blocks
    # Three planes of levels; or of escapes, with indices and a full palette for each 8x8.
    coefficients = used.coefficients + 7 * ctu_size * ctu_size
    return (
        _grow(address(tables.cus), address(room.cus), used.cus + blocks, sizeof(Cu))
        and _grow(
            address(tables.intra), address(room.intra), used.intra + blocks, sizeof(IntraBlock)
        )
        and _grow(
            address(tables.inter), address(room.inter), used.inter + blocks, sizeof(InterBlock)
        )
        and _grow(address(tables.tus), address(room.tus), used.tus + blocks, sizeof(Tu))
        and _grow(address(tables.residuals), address(room.residuals), residuals, sizeof(Residual))
        and _grow(
            address(tables.coefficients),
            address(room.coefficients),
            coefficients,
            sizeof(Coefficient),
        )
    )


def fill_grid(tables: pointer[Tables], x: cint, y: cint, size: cint, cu: cint) -> void:
    """Points `cu_at` at `cu` over the part of a square that lies inside the picture."""
    left, top = x >> LOG2_GRID, y >> LOG2_GRID
    right: cint = min(left + (size >> LOG2_GRID), tables.grid_width)
    bottom: cint = min(top + (size >> LOG2_GRID), tables.grid_height)
    for row in range(top, bottom):
        line = tables.cu_at + row * tables.grid_width
        for column in range(left, right):
            line[column] = cu


def finish_tables(tables: pointer[Tables], ctus: Any, cu_at: Any) -> Any:
    count = address(tables.count)
    ctus.flags.writeable = cu_at.flags.writeable = False
    return BlockTables(
        ctus,
        take_as_array(address(tables.cus), count.cus, ROW_TYPES["cus"]),
        take_as_array(address(tables.intra), count.intra, ROW_TYPES["intra"]),
        take_as_array(address(tables.inter), count.inter, ROW_TYPES["inter"]),
        take_as_array(address(tables.tus), count.tus, ROW_TYPES["tus"]),
        take_as_array(address(tables.residuals), count.residuals, ROW_TYPES["residuals"]),
        take_as_array(address(tables.coefficients), count.coefficients, ROW_TYPES["coefficients"]),
        cu_at,
    )


def free_tables(tables: pointer[Tables]) -> void:
    free(tables.cus)
    free(tables.intra)
    free(tables.inter)
    free(tables.tus)
    free(tables.residuals)
    free(tables.coefficients)


def view_tables(tables: pointer[Tables], arrays: Any) -> cint:
    """Points `tables` at finished `BlockTables`, which the caller must hold."""
    tables.ctus = cast(pointer[Ctu], address_of(arrays.ctus))
    tables.cus = cast(pointer[Cu], address_of(arrays.cus))
    tables.intra = cast(pointer[IntraBlock], address_of(arrays.intra))
    tables.inter = cast(pointer[InterBlock], address_of(arrays.inter))
    tables.tus = cast(pointer[Tu], address_of(arrays.tus))
    tables.residuals = cast(pointer[Residual], address_of(arrays.residuals))
    tables.coefficients = cast(pointer[Coefficient], address_of(arrays.coefficients))
    tables.cu_at = cast(pointer[int32_t], address_of(arrays.cu_at))
    tables.grid_height, tables.grid_width = arrays.cu_at.shape
    tables.count.cus, tables.count.inter = len(arrays.cus), len(arrays.inter)
    return 0

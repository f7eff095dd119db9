"""Builds the structured arrays that users get."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from codec.picture import Rows

BIT_DECIMALS = 4
ABSENT = -(1 << 63)  # in an integer column, what NaN is in a fractional one


def from_columns(**columns: ArrayLike) -> Rows:
    """Integers become wide and signed, so that arithmetic on a column cannot wrap around."""
    arrays = dict(zip(columns, np.broadcast_arrays(*columns.values()), strict=True))
    types: dict[str, Any] = {"b": np.int64, "i": np.int64, "u": np.int64, "f": np.float64}
    layout = [(name, types.get(array.dtype.kind, array.dtype)) for name, array in arrays.items()]
    table = np.empty(len(next(iter(arrays.values()))), layout)
    for name, array in arrays.items():
        table[name] = array
    return table


def from_records(records: Iterable[Sequence[Any]], /, **types: type) -> Rows:
    """The columns have their types even when there is no record."""
    columns = list(zip(*records, strict=True)) or [()] * len(types)
    pairs = zip(types.items(), columns, strict=True)
    return from_columns(**{name: np.array(values, kind) for (name, kind), values in pairs})


def stored_value(value: int | None) -> int:
    return ABSENT if value is None or abs(value) >= -ABSENT else value


def as_list(column: NDArray[Any]) -> list[Any]:
    """With None for what is absent."""
    values: list[Any] = column.tolist()
    if column.dtype.kind in "if":
        absent = np.isnan(column) if column.dtype.kind == "f" else column == ABSENT
        for place in np.flatnonzero(absent).tolist():
            values[place] = None
    return values


def as_dicts(rows: Rows) -> list[dict[str, Any]]:
    names = rows.dtype.names or ()
    records = zip(*(as_list(rows[name]) for name in names), strict=True)
    return [dict(zip(names, record, strict=True)) for record in records]


def named(names: Sequence[str], codes: ArrayLike) -> NDArray[np.str_]:
    return np.array(names).take(np.asarray(codes))


def rounded(bits: ArrayLike) -> NDArray[np.float64]:
    return np.asarray(bits, np.float64).round(BIT_DECIMALS)

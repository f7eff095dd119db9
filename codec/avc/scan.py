"""The orders in which a block's coefficients are coded (tables 8-13 and 8-14), as (x, y)."""

Scan = tuple[tuple[int, int], ...]


def zig_zag(size: int) -> Scan:
    places = [(x, y) for y in range(size) for x in range(size)]
    return tuple(sorted(places, key=lambda at: (sum(at), at[sum(at) % 2])))


def _from_rows_and_columns(text: str) -> Scan:
    return tuple((int(column), int(row)) for row, column in map(tuple, text.split()))


FIELD_4X4 = _from_rows_and_columns("00 10 01 20 30 11 21 31 02 12 22 32 03 13 23 33")
FIELD_8X8 = _from_rows_and_columns(
    "00 10 20 01 11 30 40 21 02 31 50 60 70 41 12 03 22 51 61 71 32 13 04 23 "
    "42 52 62 72 33 14 05 24 43 53 63 73 34 15 06 25 44 54 64 74 35 16 26 45 "
    "55 65 75 36 07 17 46 56 66 76 27 37 47 57 67 77"
)
CHROMA_DC_2X2 = _from_rows_and_columns("00 01 10 11")
CHROMA_DC_2X4 = _from_rows_and_columns("00 10 01 20 30 11 21 31")

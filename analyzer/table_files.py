"""Writes a table, which arrives in pieces, as CSV, JSON Lines or .npz."""

import csv
import io
import json
import tempfile
import zipfile
from collections.abc import Callable, Iterable, Iterator
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from analyzer.rows import as_dicts, as_list
from analyzer.text import spreadsheet_cell
from codec.picture import Rows

BYTES_AT_ONCE = 1 << 19  # of rows, which grow tenfold as Python objects


def _portions(rows: Rows, row_size: int) -> Iterator[Rows]:
    step = 1 + BYTES_AT_ONCE // row_size
    return (rows[start : start + step] for start in range(0, len(rows), step))


def _cells(column: NDArray[Any]) -> list[Any]:
    values = as_list(column)
    if column.dtype.kind != "U":
        return values
    safe = {text: spreadsheet_cell(text) for text in set(values)}
    return [safe[text] for text in values]


def _csv(rows: Iterable[Iterable[Any]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue().encode()


def write_csv(pieces: Iterable[Rows], name: str, file: BinaryIO) -> None:
    for number, piece in enumerate(pieces):
        columns = piece.dtype.names or ()
        if number == 0:
            file.write(_csv([columns]))
        for rows in _portions(piece, piece.itemsize):
            file.write(_csv(zip(*(_cells(rows[column]) for column in columns), strict=True)))


def write_json_lines(pieces: Iterable[Rows], name: str, file: BinaryIO) -> None:
    for piece in pieces:
        for rows in _portions(piece, piece.itemsize):
            file.write("".join(json.dumps(record) + "\n" for record in as_dicts(rows)).encode())


def write_npz(pieces: Iterable[Rows], name: str, file: BinaryIO) -> None:
    """One structured array, named after the table."""
    # The header holds the row count and the longest texts, so the rows wait on disk for those.
    with tempfile.TemporaryFile() as spool:
        layouts: dict[np.dtype[Any], np.dtype[Any]] = {}  # one object for pieces that are alike
        spooled = []
        for piece in pieces:
            spool.write(piece.tobytes())
            spooled.append((layouts.setdefault(piece.dtype, piece.dtype), len(piece)))
        widest = np.result_type(*layouts)
        header = np.lib.format.header_data_from_array_1_0(np.empty(0, widest))
        header["shape"] = (sum(count for _, count in spooled),)
        spool.seek(0)
        with (
            zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
            archive.open(f"{name}.npy", "w", force_zip64=True) as member,
        ):
            np.lib.format.write_array_header_1_0(member, header)
            for layout, count in spooled:
                piece = np.frombuffer(spool.read(count * layout.itemsize), layout)
                for rows in _portions(piece, widest.itemsize):
                    member.write(rows.astype(widest).tobytes())


WRITERS: dict[str, Callable[[Iterable[Rows], str, BinaryIO], None]] = {
    ".csv": write_csv,
    ".jsonl": write_json_lines,
    ".npz": write_npz,
}

"""Writes a table, which arrives in pieces, as CSV, JSON Lines or .npz."""

import csv
import io
import json
import shutil
import tempfile
import zipfile
from collections.abc import Callable, Iterable
from typing import BinaryIO

import numpy as np

from codec.picture import Rows


def write_csv(pieces: Iterable[Rows], name: str, file: BinaryIO) -> None:
    for number, rows in enumerate(pieces):
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        if number == 0:
            writer.writerow(rows.dtype.names or ())
        writer.writerows(rows.tolist())
        file.write(text.getvalue().encode())


def write_json_lines(pieces: Iterable[Rows], name: str, file: BinaryIO) -> None:
    for rows in pieces:
        records = (dict(zip(rows.dtype.names or (), row, strict=True)) for row in rows.tolist())
        file.write("".join(json.dumps(record) + "\n" for record in records).encode())


def write_npz(pieces: Iterable[Rows], name: str, file: BinaryIO) -> None:
    """One structured array, named after the table."""
    # The header holds the row count, so the rows wait on disk until that is known.
    with tempfile.TemporaryFile() as spool:
        count = 0
        for rows in pieces:
            spool.write(rows.tobytes())
            count += len(rows)
        header = np.lib.format.header_data_from_array_1_0(rows) | {"shape": (count,)}
        spool.seek(0)
        with (
            zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
            archive.open(f"{name}.npy", "w", force_zip64=True) as member,
        ):
            np.lib.format.write_array_header_1_0(member, header)
            shutil.copyfileobj(spool, member)


WRITERS: dict[str, Callable[[Iterable[Rows], str, BinaryIO], None]] = {
    ".csv": write_csv,
    ".jsonl": write_json_lines,
    ".npz": write_npz,
}

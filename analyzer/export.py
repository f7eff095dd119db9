"""Exports a table of a stream, a picture at a time."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from pathlib import Path
from typing import BinaryIO

from analyzer import tables
from analyzer.decoder import Decoded, Decoder
from analyzer.open_file import OpenFile
from analyzer.output_file import open_output
from analyzer.reordering import reordered
from analyzer.table_files import WRITERS
from analyzer.unit_tables import UNIT_TABLES
from codec.errors import InputError
from codec.picture import CodedPicture, Rows
from codec.tally import Tally

YUVIEW = "yuview"
EXPORT_NAMES = (*tables.TABLE_NAMES, YUVIEW)
HEADER_ONLY = ("pictures", *UNIT_TABLES)  # tables for which nothing is parsed


def endings_for(table: str) -> tuple[str, ...]:
    return (".csv",) if table == YUVIEW else tuple(WRITERS)


def select(file: OpenFile, table: str, pictures: slice) -> list[CodedPicture]:
    if table in ("pictures", YUVIEW):
        file.index.all()  # A picture's place in output order depends on those after it.
    return file.index.select(pictures)


def table_pieces(
    file: OpenFile, table: str, selection: Sequence[CodedPicture], decoded: Iterable[Decoded]
) -> Iterator[Rows]:
    """`decoded` gives the selection's parsed pictures, and is left alone if none is needed."""
    if table == "pictures":
        yield tables.pictures(selection)
    elif table in UNIT_TABLES:
        yield from (UNIT_TABLES[table](coded, file.standard) for coded in selection)
    elif table == "elements":
        tally = Tally()
        for picture in decoded:
            picture.parsed.tally_into(tally)
        yield tables.elements(tally)
    else:
        for picture in decoded:
            yield tables.BLOCK_TABLES[table](picture.parsed, file.standard)


def write_table(
    file: OpenFile,
    table: str,
    selection: Sequence[CodedPicture],
    decoded: Iterable[Decoded],
    ending: str,
    output: BinaryIO,
) -> None:
    if table == YUVIEW:
        from analyzer.yuview import write_yuview  # Only this export pays for the overlays.

        pictures = (picture.parsed for picture in reordered(decoded, selection))
        write_yuview(pictures, file.standard, selection[0].sequence, output)
    else:
        WRITERS[ending](table_pieces(file, table, selection, decoded), table, output)


def export(
    file: OpenFile,
    table: str,
    path: Path,
    pictures: slice = slice(None),
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> int:
    """Gives the number of errors met. If `progress` raises, an older file stays as it was."""
    ending = path.suffix.lower()
    if ending not in endings_for(table):
        raise InputError(f"the file's name must end in {', '.join(endings_for(table))}")
    selection = select(file, table, pictures)
    errors = {picture.number: len(picture.problems) for picture in selection}

    def watched(decoded: Iterable[Decoded]) -> Iterator[Decoded]:
        for done, picture in enumerate(decoded, 1):
            errors[picture.parsed.coded.number] = len(picture.problems)
            yield picture
            progress(done, len(selection))

    decoder = Decoder(file.standard, file.index.known)
    with (
        closing(decoder.run([picture.number for picture in selection], False)) as decoded,
        open_output(str(path), file.path) as output,
    ):
        write_table(file, table, selection, watched(decoded), ending, output)
    return sum(errors.values())

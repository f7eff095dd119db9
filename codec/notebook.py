"""Memory for the notes of notebook.pxd."""

from typing import Any

from cython import address, cast, p_void, pointer, sizeof, void
from cython import int as cint
from cython.cimports.codec.memory import copy_to_array, reserve
from cython.cimports.codec.notebook import Notebook
from cython.cimports.codec.tables import Note
from cython.cimports.libc.stdlib import free

from codec.tables import ROW_TYPES


def open_topic(
    book: pointer[Notebook], slice_index: cint, ctu: cint, topic: cint, block: cint
) -> void:
    heading = address(book.heading)
    heading.slice, heading.ctu, heading.topic, heading.block = slice_index, ctu, topic, block


def add_note(book: pointer[Notebook], step: cint, source: cint, verdict: cint) -> pointer[Note]:
    """The row is valid until the next one is added."""
    rows = cast(pointer[p_void], address(book.notes))
    if reserve(rows, address(book.capacity), book.count + 1, sizeof(Note)):
        book.count += 1
    else:
        book.out_of_memory = True
    note = last_note(book)
    note[0] = book.heading
    note.step, note.source, note.verdict = step, source, verdict
    return note


def last_note(book: pointer[Notebook]) -> pointer[Note]:
    note: pointer[Note] = book.notes + book.count - 1
    if book.out_of_memory:
        note = address(book.spare)
    return note


def notes_of(book: pointer[Notebook], ctus: Any) -> Any:
    """Without those of faulty CTUs, whose rows were taken out of the tables again."""
    if book.out_of_memory:
        raise MemoryError
    notes = copy_to_array(book.notes, book.count, ROW_TYPES["notes"])
    return notes[ctus["slice"][notes["ctu"]] == notes["slice"]]


def free_notebook(book: pointer[Notebook]) -> void:
    free(book.notes)

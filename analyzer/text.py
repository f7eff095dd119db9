"""Wording that the commands and the window share."""

import re

# Where a spreadsheet would see a formula: at a cell's start, or after the semicolon that some
# of them split cells at.
FORMULA_START = re.compile(r"""(^|;)(?=[\s"]*[-+=@])""")
NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?")


def printable(text: object) -> str:
    """Control codes, and bytes of a file name that are not Unicode, are spelled out."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(text))


def spreadsheet_cell(text: str) -> str:
    """Printable, with an apostrophe before what would be taken for a formula."""
    return text if NUMBER.fullmatch(text) else FORMULA_START.sub(r"\1'", printable(text))


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" + "s" * (count != 1)


def unexpected(error: Exception) -> str:
    """The one line for a failure that is not the input's fault."""
    if isinstance(error, MemoryError):
        return "there is not enough memory to decode it"
    return f"a fault in Bitloupe itself: {error!r}"

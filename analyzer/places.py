"""Finds the picture or the block that a user asks for."""

import re

from analyzer.series import Series
from analyzer.tables import cu_bits
from codec.picture import ParsedPicture

EXAMPLES = "A picture's number in decoding order, such as 12, or its count, such as poc 16."


def find_place(text: str, series: Series, current: int) -> int:
    """Raises ValueError with a sentence for the user."""
    match = re.fullmatch(r"\s*(poc|p)?\s*(-?[0-9]{1,10})\s*", text, re.IGNORECASE)
    if not match:
        raise ValueError(EXAMPLES)
    number, so_far = int(match[2]), "" if series.complete else " so far"
    if match[1]:
        found = series.with_poc(number, current)
        if found is None:
            raise ValueError(f"No picture{so_far} has POC {number}.")
        return found
    if not 0 <= number < len(series):
        raise ValueError(f"The stream has pictures 0 to {len(series) - 1}{so_far}.")
    return number


def costliest_block(
    parsed: ParsedPicture, after: tuple[int, int] | None = None
) -> tuple[int, int, int, int] | None:
    """The CU with the most bits, or the next after the one that starts at `after`."""
    cus = parsed.tables.cus
    if not len(cus):
        return None
    ranked = cus[(-cu_bits(cus)).argsort(kind="stable")]
    places = ((ranked["x"] == after[0]) & (ranked["y"] == after[1])).nonzero()[0] if after else []
    cu = ranked[(places[0] + 1) % len(ranked) if len(places) else 0]
    return int(cu["x"]), int(cu["y"]), int(cu["size"]), int(cu["size"])

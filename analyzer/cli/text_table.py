"""Aligned columns for a terminal."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from analyzer.text import printable

GAP = "  "


def table_lines(rows: Iterable[Mapping[str, Any]], /, **columns: str) -> Iterator[str]:
    """Each column is given as "Title" for text, or as "Title:format" for right-aligned figures."""
    layout = {key: column.partition(":") for key, column in columns.items()}
    lines = [[title for title, _, _ in layout.values()]]
    lines += [[_cell(row.get(key), spec) for key, (_, _, spec) in layout.items()] for row in rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        cells = zip(line, widths, layout.values(), strict=True)
        padded = (text.rjust(n) if figure else text.ljust(n) for text, n, (_, figure, _) in cells)
        yield GAP.join(padded).rstrip()


def _cell(value: Any, spec: str) -> str:
    return "" if value is None else printable(format(value, spec))

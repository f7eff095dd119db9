"""The strip that says what the overlays' colours mean."""

import html
from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from analyzer.overlays.drawing import LegendEntry, Rgb
from analyzer.ui.theme import small_font

NO_BREAK = "\N{NO-BREAK SPACE}"


class Legend(QLabel):
    """Dark like the picture's surround, as the colours are chosen to stand out on that."""

    def __init__(self) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.RichText)
        self.setWordWrap(True)
        self.setMinimumWidth(1)
        self.setStyleSheet("background: #131417; color: #d5d8de; padding: 3px 6px;")
        self.setFont(small_font())

    def show_entries(self, entries: Sequence[LegendEntry]) -> None:
        parts = (
            "".join(map(_swatch, entry.colours))
            + html.escape(" " * bool(entry.colours) + entry.text).replace(" ", NO_BREAK)
            for entry in entries
        )
        self.setText(f"{NO_BREAK * 3} ".join(parts) or "No overlay is on.")


def _swatch(colour: Rgb) -> str:
    return f'<span style="background-color: rgb{colour};">{NO_BREAK * 3}</span>'

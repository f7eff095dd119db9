"""The reference picture lists and the decoded picture buffer."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QModelIndex, Qt

from analyzer.references import buffer_rows, list_rows
from analyzer.ui.labels import ElidedLabel
from analyzer.ui.layouts import column, row, split
from analyzer.ui.panel import Panel
from analyzer.ui.tables import RowsTable
from analyzer.ui.theme import small_font
from analyzer.view import View
from codec.picture import CU_GRID, FIELD_PARITIES

if TYPE_CHECKING:
    from analyzer.ui.main_window import MainWindow


class ReferencesPanel(Panel):
    title = "References"

    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self.lists, self.buffer = RowsTable(), RowsTable()
        self.heading = ElidedLabel(faint=True)
        buffer_heading = ElidedLabel("Decoded picture buffer. A double click goes there.", True)
        parts = []
        for heading, table in ((self.heading, self.lists), (buffer_heading, self.buffer)):
            heading.setFont(small_font())
            table.activated.connect(partial(self._go, table))
            parts.append((column(row(heading, grows=heading), table, grows=table), 1))
        self.set_content(split(Qt.Orientation.Horizontal, *parts))
        self._shown: tuple[int, int, int] | None = None

    def reset(self) -> None:
        self._shown = None

    def refresh(self, view: View) -> None:
        """The lists are those of the selected block's slice, or of the first."""
        parsed, position = view.decoded.parsed, view.selection.position
        tables, number, field = parsed.tables, 0, 0
        if view.block and position:
            cu = tables.cus[tables.cu_at[position[1] // CU_GRID, position[0] // CU_GRID]]
            number, field = int(tables.ctus["slice"][cu["ctu"]]), int(cu["field"])
        if self._shown == (parsed.coded.number, number, field):
            return
        self._shown = (parsed.coded.number, number, field)
        lists = parsed.slices[number].lists_of(field) if parsed.slices else ()
        owner = f"slice {number + 1} of {len(parsed.slices)}"
        owner = owner if len(parsed.slices) > 1 else f"POC {parsed.coded.poc}"
        owner += f", {FIELD_PARITIES[field]} field" * bool(field)
        self.heading.setText(
            f"Lists of {owner}, and the share of the picture that uses each"
            if any(lists)
            else f"No references: {owner} is intra"
        )
        self.lists.show_rows(list_rows(parsed, lists))
        self.buffer.show_rows(buffer_rows(parsed.coded))

    def _go(self, table: RowsTable, index: QModelIndex) -> None:
        record = table.source.rows[index.row()]
        is_own_layer = table is self.buffer or not record["kind"].startswith("layer")
        if is_own_layer and str(record["picture"]).isdecimal():
            self.session.select_picture(int(record["picture"]))

"""The list of NAL units."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QApplication

from analyzer.text import printable
from analyzer.ui.layouts import SearchBox, column, row
from analyzer.ui.panel import Area, Panel
from analyzer.ui.tables import ALIGNMENT, DISPLAY, LEFT, RIGHT, ROOT, Index, Table
from analyzer.ui.theme import ERROR_COLOUR, current_theme
from analyzer.units import UnitList, unit_at
from analyzer.view import Span, View
from codec.header_tree import UnitKind

if TYPE_CHECKING:
    from analyzer.ui.main_window import MainWindow

# Each column's heading, and a text as wide as it needs to be.
COLUMNS = {
    "Pic": "9999",
    "Type": "IDR_W_RADL",
    "Bytes": "999,999",
    "Content": "layer 1: B slice at CTU 999",
    "Offset": "9,999,999,999",
    "Layer": "Layer",
    "TID": "TID",
}
TEXT_COLUMNS = (1, 3)
BATCH = 5000  # pictures
FILTER_TIP = (
    "Words from the type or the content, a type's number, layer=1 or tid=2.\n"
    "Commas separate alternatives: sps, pps\nEnter takes the last one up to this picture."
)


class UnitsModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.units = UnitList()
        self.shown: NDArray[np.intp] = np.empty(0, np.intp)

    def set_units(self, units: UnitList, text: str, only_grew: bool) -> None:
        shown = units.matching(text)
        if not only_grew:
            self.beginResetModel()
            self.units, self.shown = units, shown
            self.endResetModel()
        elif len(shown) > len(self.shown):  # The user's place in the list stays.
            self.beginInsertRows(ROOT, len(self.shown), len(shown) - 1)
            self.units, self.shown = units, shown
            self.endInsertRows()
        self.units = units

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.shown)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(COLUMNS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if orientation == Qt.Orientation.Horizontal and role == DISPLAY:
            return list(COLUMNS)[section]
        return (LEFT if section in TEXT_COLUMNS else RIGHT) if role == ALIGNMENT else None

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role == ALIGNMENT:
            return LEFT if index.column() in TEXT_COLUMNS else RIGHT
        if role not in (DISPLAY, Qt.ItemDataRole.ForegroundRole):
            return None
        offset, size, picture, number = self.units.rows[self.shown[index.row()]].item()
        sort = self.units.sorts[number]
        if role == DISPLAY:
            name, detail = sort.name.removesuffix("_NUT"), printable(sort.detail)
            detail = f"layer {sort.layer}: " * bool(sort.layer) + detail
            cells = picture, name, f"{size:,}", detail, f"{offset:,}", sort.layer, sort.temporal_id
            return str(cells[index.column()])
        theme = current_theme()
        colours = {UnitKind.SLICE: theme.text, UnitKind.PARAMETER_SET: theme.accent}
        return QColor(ERROR_COLOUR if sort.type < 0 else colours.get(sort.kind, theme.faint))


class UnitsPanel(Panel):
    title, area, share = "NAL units", Area.LeftDockWidgetArea, 7

    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self.model = UnitsModel()
        self.model.setParent(self)
        self.table, self.filter = Table(self.model), SearchBox("Filter: pps, sei, idr, layer=1")
        self.filter.setToolTip(FILTER_TIP)
        self.table.set_widths(list(COLUMNS.values()))
        self.set_content(column(row(self.filter, grows=self.filter), self.table, grows=self.table))
        self._worker = self.session.worker()
        self._marked: tuple[int, int] | None = None  # a picture and an offset
        self.filter.textChanged.connect(self._on_filtered)
        self.filter.returnPressed.connect(lambda: self._choose(self._latest()))
        self.table.clicked.connect(self._choose)
        self.table.selectionModel().currentRowChanged.connect(self._on_moved)
        self.session.indexed.connect(self.invalidate)

    def reset(self) -> None:
        self._marked = None
        self.model.set_units(UnitList(), "", only_grew=False)

    def refresh(self, view: View) -> None:
        file, units = self.session.file, self.model.units
        if not file:
            return
        stop = min(len(self.session.series), units.pictures + BATCH)
        if units.pictures < stop and not self._worker.task:
            pictures = file.index.known[units.pictures : stop]
            self._worker.submit(lambda _: units.extended(file.standard, pictures), self._on_listed)
        coded, span = view.decoded.parsed.coded, view.selection.span
        wanted = (coded.number, unit_at(file.standard, coded, span and span.unit).unit.offset)
        if wanted != self._marked and coded.number < units.pictures:
            self._mark(*wanted)

    def _on_listed(self, units: UnitList) -> None:
        self.model.set_units(units, self.filter.text(), only_grew=True)
        self.table.widen(0, str(units.pictures))
        self.table.widen(2, f"{units.rows['size'].max(initial=0):,}")
        self.invalidate()

    def _on_filtered(self, text: str) -> None:
        self.model.set_units(self.model.units, text, only_grew=False)
        self.table.scrollTo(self._latest())
        self._marked = None
        self.invalidate()

    def _latest(self) -> QModelIndex:
        """The last listed unit up to the selected picture: of parameter sets, the one in force."""
        pictures = self.model.units.rows["picture"][self.model.shown]
        place = int(np.searchsorted(pictures, self.session.selection.picture, side="right"))
        return self.model.index(max(place - 1, 0), 0)

    def _mark(self, picture: int, offset: int) -> None:
        self._marked = (picture, offset)
        rows, shown, table = self.model.units.rows, self.model.shown, self.table
        start, stop = np.searchsorted(
            shown, np.searchsorted(rows["picture"], [picture, picture + 1])
        )
        found = start + np.flatnonzero(rows["offset"][shown[start:stop]] == offset)
        if not len(found):
            table.clearSelection()
        elif found[0] != table.currentIndex().row() or not table.selectionModel().hasSelection():
            table.selectRow(int(found[0]))

    def _on_moved(self, index: QModelIndex, _: QModelIndex) -> None:
        if self.table.hasFocus() and not QApplication.mouseButtons() and index.isValid():
            unit = self.model.units.rows[self.model.shown[index.row()]]
            if (unit["picture"], unit["offset"]) != self._marked:
                self._choose(index)

    def _choose(self, index: QModelIndex) -> None:
        if index.isValid():
            unit = self.model.units.rows[self.model.shown[index.row()]]
            self.session.select(picture=int(unit["picture"]), span=Span(int(unit["offset"])))

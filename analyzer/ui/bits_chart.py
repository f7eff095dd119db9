"""A bar for each syntax element of the picture, costliest first."""

import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QFontMetrics, QPalette, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QFrame, QScrollArea

from codec.tally import Group, Tally

ROW_HEIGHT = 18
NAME_WIDTH = 186
FIGURE_WIDTH = 105
NAME_PIXELS = 11
GROUP_COLOURS = {
    Group.PARTITION: "#f0e442",
    Group.MODE: "#009e73",
    Group.INTRA: "#d55e00",
    Group.MOTION: "#0072b2",
    Group.TRANSFORM: "#cc79a7",
    Group.QP: "#8c6bb1",
    Group.RESIDUAL: "#56b4e9",
    Group.SAO: "#e69f00",
}
OUTSIDE_BLOCKS_COLOUR = "#999999"


class _Plot(pg.PlotWidget):  # type: ignore[misc]
    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # The wheel scrolls the list.


class BitsChart(QScrollArea):
    def __init__(self) -> None:
        super().__init__()
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self._ink = self.palette().color(QPalette.ColorRole.Text)
        self._font = self.font()
        self._font.setPixelSize(NAME_PIXELS)
        self.plot = _Plot(
            background=self.palette().color(QPalette.ColorRole.Base), enableMenu=False
        )
        self.plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.plot.setMouseEnabled(False, False)
        self.plot.hideButtons()
        self.plot.invertY()
        self.plot.hideAxis("bottom")
        self.names = self.plot.getAxis("left")
        self.names.setStyle(tickFont=self._font, tickLength=0, hideOverlappingLabels=False)
        self.names.setTextPen(self._ink)
        self.names.setWidth(NAME_WIDTH)
        self.names.setTicks([[]])
        self.bars = pg.BarGraphItem(x0=0, y=[], width=[], height=0.75, pen=pg.mkPen(None))
        self.plot.addItem(self.bars)
        self._figures: list[pg.TextItem] = []
        self.setWidget(self.plot)

    def show_elements(self, elements: Tally) -> None:
        totals = elements.costliest_first()
        rows = range(len(totals))
        colours = [
            QColor(GROUP_COLOURS.get(total.group, OUTSIDE_BLOCKS_COLOUR)) for total in totals
        ]
        self.bars.setOpts(y=list(rows), width=[total.bits for total in totals], brushes=colours)
        metrics = QFontMetrics(self._font)
        names = [
            metrics.elidedText(t.element, Qt.TextElideMode.ElideMiddle, NAME_WIDTH - 12)
            for t in totals
        ]
        self.names.setTicks([list(zip(rows, names, strict=True))])
        while len(self._figures) < len(totals):
            self._figures.append(pg.TextItem(color=self._ink, anchor=(0, 0.5)))
            self._figures[-1].setFont(self._font)
            self.plot.addItem(self._figures[-1], ignoreBounds=True)
        for row, figure in enumerate(self._figures):
            figure.setVisible(row < len(totals))
            if row < len(totals):
                bits = totals[row].bits
                figure.setText(f"{bits:,.{int(bits < 99.95)}f}  {totals[row].group.label}")
                figure.setPos(QPointF(bits, row))
        self.plot.setFixedHeight(ROW_HEIGHT * len(totals) + 4)
        self._fit_bars()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_bars()

    def _fit_bars(self) -> None:
        """The longest bar leaves room for its figure."""
        if widths := self.bars.opts["width"]:
            room = max(self.viewport().width() - NAME_WIDTH, 1.3 * FIGURE_WIDTH)
            reach = widths[0] * room / (room - FIGURE_WIDTH)
            self.plot.setRange(xRange=(0, reach), yRange=(-0.5, len(widths) - 0.5), padding=0)

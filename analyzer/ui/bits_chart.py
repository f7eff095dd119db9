"""A list of named bars, such as one for each syntax element."""

from collections.abc import Sequence

import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QFontMetrics, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QHBoxLayout, QScrollBar, QWidget

from analyzer.ui.charts import Plot
from analyzer.ui.theme import current_theme, small_font

ROW_HEIGHT = 16
MOST_NAME_WIDTH = 186


class _Plot(Plot):
    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # The wheel scrolls the list.


class BitsChart(QWidget):
    chosen = Signal(int)  # a bar's place

    def __init__(self) -> None:
        super().__init__()
        self.plot, self.scroller = _Plot(), QScrollBar(Qt.Orientation.Vertical)
        self.plot.invertY()
        self.plot.hideAxis("bottom")
        self.plot.plotItem.setContentsMargins(0, 0, 8, 0)
        self.names = self.plot.getAxis("left")
        self.names.setStyle(tickLength=0, hideOverlappingLabels=False)
        self.names.setTicks([[]])
        self.bars = pg.BarGraphItem(x0=0, y=[], width=[], height=0.72, pen=pg.mkPen(None))
        self.plot.addItem(self.bars)
        self._labels: list[str] = []
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.plot, stretch=1)
        layout.addWidget(self.scroller)
        self.scroller.valueChanged.connect(self._scroll)
        self.plot.clicked.connect(self._on_clicked)

    def show_bars(
        self, labels: Sequence[str], values: Sequence[float], colours: Sequence[QColor]
    ) -> None:
        self.bars.setOpts(y=list(range(len(values))), width=list(values), brushes=list(colours))
        metrics, elide = QFontMetrics(small_font()), Qt.TextElideMode.ElideMiddle
        width = min(max(map(metrics.horizontalAdvance, labels), default=0), MOST_NAME_WIDTH)
        self._labels = [metrics.elidedText(label, elide, width + 1) for label in labels]
        self.names.setWidth(width + 12)
        self.names.setTextPen(current_theme().text)
        self.plot.setXRange(0, max(values, default=0) or 1, padding=0)
        self._scroll()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._scroll()

    def wheelEvent(self, event: QWheelEvent) -> None:
        QApplication.sendEvent(self.scroller, event)
        event.accept()

    def _scroll(self, *_: object) -> None:
        room = max(self.height() // ROW_HEIGHT, 1)
        self.scroller.setRange(0, max(len(self._labels) - room, 0))
        self.scroller.setPageStep(room)
        self.scroller.setVisible(len(self._labels) > room)
        first = self.scroller.value()
        self.names.setTicks([list(enumerate(self._labels))[first : first + room]])
        self.plot.setYRange(first - 0.5, first + room - 0.5, padding=0)

    def _on_clicked(self, _: float, y: float) -> None:
        if 0 <= round(y) < len(self._labels):
            self.chosen.emit(round(y))

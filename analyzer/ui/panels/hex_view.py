"""A NAL unit's bytes, with some of their bits marked."""

from collections.abc import Collection

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QAction,
    QColor,
    QFontMetricsF,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QAbstractScrollArea, QApplication, QFrame

from analyzer.ui.theme import current_theme, small_font

MARGIN = 4
MARK_HEIGHT = 2
MARK_COLOUR = "#e69f00"


class HexView(QAbstractScrollArea):
    """In hexadecimal, a bar under each byte shows which eighths of it are marked."""

    clicked = Signal(object)  # a range of bits: a byte's, or in binary a single one

    def __init__(self) -> None:
        super().__init__()
        self.data, self.marked, self.is_binary = b"", range(0), False
        self._escapes: Collection[int] = ()
        self.setFont(small_font(fixed=True))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setMinimumHeight(40)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        copy = QAction("Copy the Marked Bytes, or All", self)
        copy.setShortcut(QKeySequence("Ctrl+C"))
        copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        copy.triggered.connect(self._copy)
        self.addAction(copy)
        self._advance = QFontMetricsF(self.font()).horizontalAdvance("0")
        self._line = self.fontMetrics().height() + MARK_HEIGHT + 1

    def show_bytes(self, data: bytes, escapes: Collection[int]) -> None:
        self.data, self._escapes, self.marked = data, set(escapes), range(0)
        self.verticalScrollBar().setValue(0)
        self._measure()

    def set_binary(self, is_binary: bool) -> None:
        self.is_binary = is_binary
        self._measure()
        self.mark(self.marked)

    def mark(self, bits: range) -> None:
        self.marked, bar = bits, self.verticalScrollBar()
        line = bits.start // 8 // self.row_length
        if bits and not bar.value() <= line < bar.value() + bar.pageStep():
            bar.setValue(line - bar.pageStep() // 3)
        self.viewport().update()

    @property
    def row_length(self) -> int:
        """Bytes, each of which has a character of text beside the numbers."""
        room = (self.viewport().width() - self._left - MARGIN) / self._advance
        fitting = int(room / (9 if self.is_binary else 4))
        return max(fitting if fitting < 4 else fitting // 4 * 4, 1)

    def cell(self, place: int) -> QRectF:
        line, column = divmod(place, self.row_length)
        digits, top = self._digits, (line - self.verticalScrollBar().value()) * self._line
        left = self._left + column * (digits + 1) * self._advance
        return QRectF(left, top + 2, digits * self._advance, self._line)

    @property
    def _digits(self) -> int:
        return 8 if self.is_binary else 2

    @property
    def _offset_digits(self) -> int:
        return max(len(f"{len(self.data):x}"), 4)

    @property
    def _left(self) -> float:
        return MARGIN + (self._offset_digits + 1) * self._advance

    def _measure(self) -> None:
        room, bar = max(self.viewport().height() // self._line, 1), self.verticalScrollBar()
        bar.setPageStep(room)
        bar.setRange(0, max(-(-len(self.data) // self.row_length) - room, 0))
        self.viewport().update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._measure()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, length, bar = current_theme(), self.row_length, self.verticalScrollBar()
        first = bar.value() * length
        stop = min(first + (bar.pageStep() + 1) * length, len(self.data))
        ascent, form = self.fontMetrics().ascent(), "08b" if self.is_binary else "02x"
        with QPainter(self.viewport()) as painter:
            painter.setFont(self.font())
            for place in range(
                max(self.marked.start // 8, first), min(-(-self.marked.stop // 8), stop)
            ):
                self._paint_mark(painter, place)
            for start in range(first, stop, length):
                part, box = self.data[start : start + length], self.cell(start)
                base = box.top() + ascent
                painter.setPen(QColor(theme.faint))
                painter.drawText(QPointF(MARGIN, base), f"{start:0{self._offset_digits}x}")
                if not self.is_binary:
                    text = "".join(chr(byte) if 32 <= byte < 127 else "·" for byte in part)
                    painter.drawText(QPointF(box.left() + 3 * length * self._advance, base), text)
                for place, byte in enumerate(part, start):
                    painter.setPen(QColor(theme.accent if place in self._escapes else theme.text))
                    painter.drawText(QPointF(self.cell(place).left(), base), format(byte, form))

    def _paint_mark(self, painter: QPainter, place: int) -> None:
        if place in self._escapes:
            return
        box, bits = self.cell(place), self.marked
        start, stop = max(bits.start - 8 * place, 0), min(bits.stop - 8 * place, 8)
        eighth = box.width() / 8
        part = QRectF(
            box.left() + start * eighth, box.top(), (stop - start) * eighth, box.height() - 1
        )
        whole = box.adjusted(-1, 0, 1, -1)
        painter.fillRect(part if self.is_binary else whole, QColor(current_theme().selection))
        part.setTop(part.bottom() - MARK_HEIGHT)
        painter.fillRect(part, QColor(MARK_COLOUR))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point, pitch = event.position(), (self._digits + 1) * self._advance
        column = int((point.x() - self._left + self._advance / 2) // pitch)
        text_column = int((point.x() - self._left - self.row_length * pitch) // self._advance)
        column = text_column if text_column >= 0 and not self.is_binary else column
        line = self.verticalScrollBar().value() + int(max(point.y() - 2, 0) // self._line)
        place = line * self.row_length + column
        is_left = event.button() == Qt.MouseButton.LeftButton
        if is_left and 0 <= column < self.row_length and place < len(self.data):
            bits = range(8 * place, 8 * place + 8)
            bit = min(max(int((point.x() - self.cell(place).left()) // self._advance), 0), 7)
            self.clicked.emit(bits[bit : bit + 1] if self.is_binary else bits)

    def _copy(self) -> None:
        part = (
            self.data[self.marked.start // 8 : -(-self.marked.stop // 8)]
            if self.marked
            else self.data
        )
        QApplication.clipboard().setText(part.hex(" "))

"""The timeline's surface: which places are in sight, and what the mouse does."""

import math
from typing import Protocol

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QEvent, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from analyzer.ui.session import Session
from analyzer.ui.theme import current_theme, small_font

LEFT_MARGIN, RIGHT_MARGIN = 54, 28  # for the scales of bits and of QP
TICK_SPACING = 56  # pixels, at least
WHEEL_STEP = 1.4


class Face(Protocol):
    """One way to show the pictures."""

    def slot_limits(self, strip: "Strip") -> tuple[float, float]:
        """The least and the most pixels for a picture."""

    def paint(self, strip: "Strip", painter: QPainter) -> None: ...


class Strip(QWidget):
    """A place is a picture's position in the chosen order."""

    moved = Signal()
    pointed = Signal(object)  # a picture's number, or None

    def __init__(self, session: Session, face: Face) -> None:
        super().__init__()
        self.session, self.face = session, face
        self.first = 0.0  # the place at the left edge
        self._slot: float | None = None  # None while all pictures are fitted in
        self._grip: tuple[float, int] | None = None  # a drag's last x, and its first picture
        self.setMouseTracking(True)
        self.setMinimumSize(200, 50)
        self.setFont(small_font())
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)

    @property
    def plot(self) -> QRectF:
        bottom = self.fontMetrics().height() + 1
        return QRectF(self.rect()).adjusted(LEFT_MARGIN, 3, -RIGHT_MARGIN, -bottom)

    @property
    def slot(self) -> float:
        least, most = self.face.slot_limits(self)
        fitting = self.plot.width() / max(len(self.session.series), 1)
        return min(max(self._slot or fitting, fitting, least), most)

    @property
    def span(self) -> float:
        """How many places there is room for."""
        return self.plot.width() / self.slot

    def in_sight(self) -> tuple[int, NDArray[np.intp]]:
        """The first place that can be seen, and the pictures from there on."""
        series, start = self.session.series, int(self.first)
        stop = min(math.ceil(self.first + self.span), len(series))
        if self.session.in_output_order:
            return start, series.output_order[start:stop]
        return start, np.arange(start, stop)

    def place_of(self, picture: int) -> int:
        series = self.session.series
        is_placed = self.session.in_output_order and picture < len(series)
        return int(series.output_places[picture]) if is_placed else picture

    def left_of(self, place: float) -> float:
        return self.plot.left() + (place - self.first) * self.slot

    def picture_at(self, x: float) -> int | None:
        """Of several pictures in one pixel, the largest: it is the one that is drawn."""
        series, slot = self.session.series, self.slot
        if not len(series):
            return None
        reach = 1.5 if slot < 1 else 0  # pixels
        start, stop = (
            min(max(int(self.first + (x + side - self.plot.left()) / slot), 0), len(series) - 1)
            for side in (-reach, reach)
        )
        pictures = np.arange(start, stop + 1)
        if self.session.in_output_order:
            pictures = series.output_order[pictures]
        return int(pictures[series.rows["bits"][pictures].argmax()])

    def scroll_to(self, first: float) -> None:
        self.first = max(min(first, len(self.session.series) - self.span), 0)
        self.moved.emit()
        self.update()

    def fit(self) -> None:
        self._slot = None
        self.follow()

    def follow(self, *_: object) -> None:
        """Keeps the selected picture in sight."""
        place = self.place_of(self.session.selection.picture)
        is_seen = self._grip or self.first <= place <= self.first + self.span - 1
        self.scroll_to(self.first if is_seen else place + 0.5 - self.span / 2)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(current_theme().base))
            if len(self.session.series):
                self._paint_range(painter)
                self._paint_cursor(painter)
                painter.save()
                self.face.paint(self, painter)
                painter.restore()
                self._paint_ticks(painter)

    def _paint_range(self, painter: QPainter) -> None:
        if marked := self.session.picture_range:
            start, pictures = self.in_sight()
            inside = (pictures >= marked.start) & (pictures < marked.stop)
            shade = QColor(current_theme().accent)
            shade.setAlpha(50)
            edges = np.flatnonzero(np.diff(inside, prepend=False, append=False)) + start
            for left, right in edges.reshape(-1, 2).tolist():
                width = (right - left) * self.slot
                box = QRectF(self.left_of(left), 0, width, self.height())
                painter.fillRect(box & self._band(), shade)

    def _paint_cursor(self, painter: QPainter) -> None:
        middle = self.left_of(self.place_of(self.session.selection.picture) + 0.5)
        width = max(self.slot, 3)
        box = QRectF(middle - width / 2, 0, width, self.height()) & self._band()
        theme = current_theme()
        painter.fillRect(box, QColor(theme.selection if width > 5 else theme.text))

    def _band(self) -> QRectF:
        return QRectF(self.plot.left() - 1, 0, self.plot.width() + 2, self.height())

    def _paint_ticks(self, painter: QPainter) -> None:
        """Picture numbers in decoding order, and counts in output order."""
        (start, pictures), theme = self.in_sight(), current_theme()
        plot, rows, session = self.plot, self.session.series.rows, self.session
        slot, first_middle, metrics = self.slot, self.left_of(0.5), self.fontMetrics()
        least = TICK_SPACING * (0.5 if len(rows) < 1000 else 1) / slot
        step = next(s for p in range(10) for s in (10**p, 2 * 10**p, 5 * 10**p) if s >= least)
        line = QRectF(0, plot.bottom() + 1, LEFT_MARGIN - 5, self.height() - plot.bottom())
        painter.setPen(QColor(theme.faint))
        title = "POC" if session.in_output_order else "picture"
        painter.drawText(line, Qt.AlignmentFlag.AlignRight, title)

        def label(place: int, picture: int) -> tuple[QRectF, str]:
            text = str(rows["poc"][picture] if session.in_output_order else picture)
            width = metrics.horizontalAdvance(text) + 8
            left = max(first_middle + place * slot - width / 2, plot.left() - 3)
            return QRectF(left, line.top(), width, line.height()), text

        selected = session.selection.picture
        own = QRectF()
        if selected < len(rows) and 0 <= self.place_of(selected) - start < len(pictures):
            own, text = label(self.place_of(selected), selected)
            painter.fillRect(own, QColor(theme.selection))
            painter.setPen(QColor(theme.text))
            painter.drawText(own, Qt.AlignmentFlag.AlignHCenter, text)
        painter.setPen(QColor(theme.faint))
        for place in range(-(-start // step) * step, start + len(pictures), step):
            box, text = label(place, int(pictures[place - start]))
            if not box.intersects(own) and first_middle + place * slot >= plot.left():
                painter.drawText(box, Qt.AlignmentFlag.AlignHCenter, text)

    def resizeEvent(self, event: QEvent) -> None:
        self.scroll_to(self.first)

    def wheelEvent(self, event: QWheelEvent) -> None:
        delta, (least, most) = event.angleDelta(), self.face.slot_limits(self)
        if delta.x() or least == most or event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.scroll_to(self.first - (delta.x() or delta.y()) / 120 * self.span / 8)
            return
        offset = event.position().x() - self.plot.left()
        anchor = self.first + offset / self.slot
        self._slot = self.slot * WHEEL_STEP ** (delta.y() / 120)
        self._slot = None if self.span >= len(self.session.series) else self.slot
        self.scroll_to(anchor - offset / self.slot)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if (picture := self.picture_at(event.position().x())) is not None:
            self._grip = (event.position().x(), picture)
            self._drag(event, event.buttons())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._drag(event, event.buttons())
        self.pointed.emit(self.picture_at(event.position().x()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self._drag(event, event.button())
        self._grip = None

    def leaveEvent(self, event: QEvent) -> None:
        self.pointed.emit(None)

    def _drag(self, event: QMouseEvent, buttons: Qt.MouseButton) -> None:
        point = event.position()
        picture = self.picture_at(point.x())
        if not self._grip or picture is None:
            return
        x, anchor = self._grip
        self._grip = (point.x(), anchor)
        if not buttons & Qt.MouseButton.LeftButton:
            self.scroll_to(self.first + (x - point.x()) / self.slot)
        elif event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            places = sorted((self.place_of(anchor), self.place_of(picture)))
            pictures = np.arange(places[0], places[1] + 1)
            if self.session.in_output_order:
                pictures = self.session.series.output_order[pictures]
            self.session.set_range(range(pictures.min(), pictures.max() + 1))
        else:
            self.session.select_picture(picture)

"""The picture with its overlays: zoom at the pointer, drag to pan, click to select."""

import math

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QCursor,
    QImage,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QResizeEvent,
    QTransform,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QWidget

from analyzer.ui.painting import DrawingPainter, to_image
from analyzer.view import View

BACKGROUND = QColor(30, 32, 36)
SELECTION_COLOUR = QColor(255, 45, 45)
MIN_ZOOM, MAX_ZOOM = 1 / 32, 64
ZOOM_STEP = math.sqrt(2)  # for one notch of the wheel
FIT_MARGIN = 8
KEPT_IN_SIGHT = 32  # pixels of the picture that cannot be dragged away


class Canvas(QWidget):
    clicked = Signal(int, int)  # an uncropped luma position
    hovered = Signal(object)  # such a position, or None
    zoomed = Signal(float)

    def __init__(self) -> None:
        super().__init__()
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(240, 160)
        self.zoom = 1.0  # pixels to a sample
        self._origin = QPointF()  # where sample 0, 0 is on screen
        self._fits = True  # the zoom follows the window's size until the user takes over
        self._view: View | None = None
        self._image = QImage()
        self._window = QRectF()  # the conformance window
        self._painter = DrawingPainter()
        self._grip: QPointF | None = None
        self._dragging = False

    def show_view(self, view: View) -> None:
        if not self._view or view.rgb is not self._view.rgb:
            self._image = to_image(view.rgb)
        self._view = view
        picture_format = view.decoded.parsed.coded.sequence.format
        left, _, top, _ = picture_format.crop
        previous, self._window = self._window, QRectF(left, top, *picture_format.cropped_size)
        if self._window != previous:
            self.fit()
        self.update()

    def to_screen(self) -> QTransform:
        return QTransform(self.zoom, 0, 0, self.zoom, self._origin.x(), self._origin.y())

    def sample_at(self, point: QPointF) -> tuple[int, int] | None:
        # Half a pixel further is the middle of the pixel that is pointed at.
        position = (point + QPointF(0.5, 0.5) - self._origin) / self.zoom
        x, y = math.floor(position.x()), math.floor(position.y())
        return (x, y) if self._window.contains(x + 0.5, y + 0.5) else None

    def pointed_sample(self) -> tuple[int, int] | None:
        pointer = QPointF(self.mapFromGlobal(QCursor.pos()))
        return self.sample_at(pointer) if self.underMouse() else None

    def fit(self) -> None:
        if self._view:
            room_x, room_y = self.width() - 2 * FIT_MARGIN, self.height() - 2 * FIT_MARGIN
            zoom = min(room_x / self._window.width(), room_y / self._window.height(), MAX_ZOOM)
            self._place(zoom, self._centre() - self._window.center() * zoom)
        self._fits = True

    def zoom_to(self, zoom: float, anchor: QPointF | None = None) -> None:
        """The sample under `anchor`, by default the centre, stays where it is."""
        anchor = self._centre() if anchor is None else anchor
        zoom = min(max(zoom, min(MIN_ZOOM, self.zoom)), MAX_ZOOM)
        self._place(zoom, anchor - (anchor - self._origin) * (zoom / self.zoom))

    def _centre(self) -> QPointF:
        return QRectF(self.rect()).center()

    def _place(self, zoom: float, origin: QPointF) -> None:
        near, far = self._window.topLeft() * zoom, self._window.bottomRight() * zoom
        x = min(max(origin.x(), KEPT_IN_SIGHT - far.x()), self.width() - KEPT_IN_SIGHT - near.x())
        y = min(max(origin.y(), KEPT_IN_SIGHT - far.y()), self.height() - KEPT_IN_SIGHT - near.y())
        self.zoom, self._origin, self._fits = zoom, QPointF(x, y), False
        self.zoomed.emit(zoom)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), BACKGROUND)
            if not self._view:
                return
            to_screen = self.to_screen()
            visible = to_screen.inverted()[0].mapRect(QRectF(self.rect())) & self._window
            painter.setTransform(to_screen)
            painter.setClipRect(visible)
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, self.zoom < 1)
            area = visible.toAlignedRect()
            painter.drawImage(area, self._image, area)
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, False)
            self._painter.paint(painter, self._view.drawing, visible)
            if self._view.block:
                painter.setClipping(False)
                boxes = {section.kind: section.box for section in self._view.block.sections}
                if "PU" in boxes:
                    _outline(painter, QRectF(*boxes["PU"]), 1)
                _outline(painter, QRectF(*boxes["CU"]), 3)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._fits:
            self.fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self._view and event.angleDelta().y():
            self.zoom_to(self.zoom * ZOOM_STEP ** (event.angleDelta().y() / 120), event.position())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._grip, self._dragging = event.position(), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grip is not None and self._view:
            moved = event.position() - self._grip
            if self._dragging or moved.manhattanLength() >= QApplication.startDragDistance():
                self._grip, self._dragging = event.position(), True
                self.setCursor(Qt.CursorShape.ClosedHandCursor)
                self._place(self.zoom, self._origin + moved)
        self.hovered.emit(self.sample_at(event.position()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        is_click = event.button() == Qt.MouseButton.LeftButton and not self._dragging
        if is_click and (position := self.sample_at(event.position())):
            self.clicked.emit(*position)
        self._grip, self._dragging = None, False
        self.unsetCursor()

    def leaveEvent(self, event: QEvent) -> None:
        self.hovered.emit(None)


def _outline(painter: QPainter, box: QRectF, width: int) -> None:
    for colour, extra in ((QColor("white"), 2), (SELECTION_COLOUR, 0)):
        pen = QPen(colour, width + extra)
        pen.setCosmetic(True)
        pen.setJoinStyle(Qt.PenJoinStyle.MiterJoin)
        painter.setPen(pen)
        painter.drawRect(box)

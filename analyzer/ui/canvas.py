"""A picture with its overlays: zoom at the pointer, drag to pan, click to select."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QImage,
    QMouseEvent,
    QPainter,
    QPainterPath,
    QPaintEvent,
    QPen,
    QResizeEvent,
    QTransform,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QWidget

from analyzer.inspection import Box
from analyzer.overlays.drawing import Drawing
from analyzer.overlays.samples import sample_values
from analyzer.ui.painting import DEFAULT_OPACITY, DrawingPainter, to_image
from analyzer.view import View
from codec.picture import PictureFormat, Planes

BACKGROUND = QColor(19, 20, 23)
SELECTION_COLOUR = QColor(255, 45, 45)
MARGIN_SHADE = QColor(0, 0, 0, 150)
MIN_ZOOM, MAX_ZOOM = 1 / 32, 64
ZOOM_STEP = math.sqrt(2)  # for one notch of the wheel
FIT_MARGIN = 4
KEPT_IN_SIGHT = 32  # pixels of the picture that cannot be dragged away


class Canvas(QWidget):
    clicked = Signal(int, int)  # an uncropped luma position
    hovered = Signal(object)  # such a position, or None
    zoomed = Signal(float)
    moved = Signal()  # by a zoom or a pan

    def __init__(self) -> None:
        super().__init__()
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(200, 120)
        self.zoom = 1.0  # pixels to a sample
        self.opacity = DEFAULT_OPACITY
        self.drawing = Drawing()
        self._origin = QPointF()  # where sample 0, 0 is on screen
        self._fits = True  # the zoom follows the window's size until the user takes over
        self._rgb: NDArray[np.uint8] | None = None
        self._image = QImage()
        self.format: PictureFormat | None = None
        self._planes: Planes = ()
        self.component: int | None = None  # the one that is shown alone
        self._window = QRectF()  # the conformance window
        self._shows_margin = False
        self._boxes: Sequence[Box] = ()
        self._marks: dict[object, Drawing] = {}
        self._painter = DrawingPainter()
        self._pointer: QPointF | None = None  # kept, as asking the display for it takes a while
        self._grip: QPointF | None = None
        self._dragging = False

    def show_view(self, view: View) -> None:
        picture_format = view.decoded.parsed.coded.sequence.format
        self.show_picture(
            view.rgb, picture_format, view.drawing, view.planes, view.selection.component
        )
        sections = view.block.sections if view.block else []
        self.show_selection([part.box for part in sections if part.kind != "CTU"])

    def show_picture(
        self,
        rgb: NDArray[np.uint8],
        picture_format: PictureFormat,
        drawing: Drawing | None = None,
        planes: Planes = (),
        component: int | None = None,
    ) -> None:
        """All is uncropped. The values of `planes` are written into the samples once they fit."""
        if rgb is not self._rgb:
            self._rgb, self._image = rgb, to_image(rgb)
        self.format, self._planes, self.component = picture_format, planes, component
        self.drawing = drawing or Drawing()
        left, _, top, _ = picture_format.crop
        previous, self._window = self._window, QRectF(left, top, *picture_format.cropped_size)
        if self._window != previous:
            self.fit()
        self.update()

    def clear(self) -> None:
        self._rgb, self._image, self.format, self._planes = None, QImage(), None, ()
        self.drawing, self._boxes, self._marks, self._window = Drawing(), (), {}, QRectF()
        self.update()

    def show_selection(self, boxes: Sequence[Box]) -> None:
        """The first is the selected block, and the others are its selected parts."""
        self._boxes = boxes
        self.update()

    def set_marks(self, owner: object, marks: Drawing | None) -> None:
        """Lines and labels over the overlays, which stay until their owner takes them away."""
        if self._marks.pop(owner, None) or marks:
            self._marks |= {owner: marks} if marks else {}
            self.update()

    def set_opacity(self, opacity: float) -> None:
        self.opacity = opacity
        self.update()

    def show_margin(self, shown: bool) -> None:
        """The samples outside the conformance window, dimmed."""
        self._shows_margin = shown
        if self._fits:
            self.fit()
        self.update()

    def link(self, other: "Canvas") -> None:
        """From now on the two show the same part of their pictures, whatever their sizes."""
        self.moved.connect(lambda: other.follow(self))
        other.moved.connect(lambda: self.follow(other))
        other.follow(self)

    def follow(self, leader: "Canvas") -> None:
        if self.format and leader.format and leader.isVisible():
            scale = leader._window.width() / self._window.width()
            middle = (leader._centre() - leader._origin) / leader.zoom - leader._window.topLeft()
            self.zoom, self._fits = leader.zoom * scale, leader._fits
            self._origin = self._centre() - (middle / scale + self._window.topLeft()) * self.zoom
            self.zoomed.emit(self.zoom)
            self.update()

    def to_screen(self) -> QTransform:
        return QTransform(self.zoom, 0, 0, self.zoom, self._origin.x(), self._origin.y())

    def sample_at(self, point: QPointF) -> tuple[int, int] | None:
        # Half a pixel further is the middle of the pixel that is pointed at.
        position = (point + QPointF(0.5, 0.5) - self._origin) / self.zoom
        x, y = math.floor(position.x()), math.floor(position.y())
        return (x, y) if self._shown().contains(x + 0.5, y + 0.5) else None

    def pointed_sample(self) -> tuple[int, int] | None:
        return None if self._pointer is None else self.sample_at(self._pointer)

    def fit(self) -> None:
        if self.format:
            room_x, room_y = self.width() - 2 * FIT_MARGIN, self.height() - 2 * FIT_MARGIN
            shown = self._shown()
            zoom = min(room_x / shown.width(), room_y / shown.height(), MAX_ZOOM)
            self._place(zoom, self._centre() - shown.center() * zoom, fits=True)
        self._fits = True

    def zoom_to(self, zoom: float, anchor: QPointF | None = None) -> None:
        """The sample under `anchor`, by default the centre, stays where it is."""
        anchor = self._centre() if anchor is None else anchor
        zoom = min(max(zoom, min(MIN_ZOOM, self.zoom)), MAX_ZOOM)
        self._place(zoom, anchor - (anchor - self._origin) * (zoom / self.zoom))

    def reveal(self, box: Box, zoom: float | None = None) -> None:
        """Brings a block to the middle, unless it is in sight and no zoom is asked for."""
        area = QRectF(*box)
        if zoom or not QRectF(self.rect()).contains(self.to_screen().mapRect(area)):
            zoom = min(zoom or self.zoom, MAX_ZOOM)
            self._place(zoom, self._centre() - area.center() * zoom)

    def _shown(self) -> QRectF:
        return QRectF(self._image.rect()) if self._shows_margin else self._window

    def _centre(self) -> QPointF:
        return QRectF(self.rect()).center()

    def _place(self, zoom: float, origin: QPointF, fits: bool = False) -> None:
        near, far = self._shown().topLeft() * zoom, self._shown().bottomRight() * zoom
        x = min(max(origin.x(), KEPT_IN_SIGHT - far.x()), self.width() - KEPT_IN_SIGHT - near.x())
        y = min(max(origin.y(), KEPT_IN_SIGHT - far.y()), self.height() - KEPT_IN_SIGHT - near.y())
        self.zoom, self._origin, self._fits = zoom, QPointF(x, y), fits
        self.zoomed.emit(zoom)
        self.moved.emit()
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), BACKGROUND)
            to_screen = self.to_screen()
            visible = to_screen.inverted()[0].mapRect(QRectF(self.rect())) & self._shown()
            if not self.format or visible.isEmpty():
                return
            painter.setClipRect(to_screen.mapRect(visible).toRect())
            painter.setTransform(to_screen)
            self.paint_picture(painter, visible)
            self._paint_overlays(painter, visible)
            painter.setClipping(False)
            for box in self._boxes[1:]:
                _outline(painter, QRectF(*box), 1)
            for box in self._boxes[:1]:
                _outline(painter, QRectF(*box), 2)

    def paint_picture(self, painter: QPainter, visible: QRectF) -> None:
        """The painter maps samples to pixels. A subclass may paint more, as for a wipe."""
        self.paint_image(painter, self._image, visible)

    def paint_image(self, painter: QPainter, image: QImage, visible: QRectF) -> None:
        shrinks = self.zoom * self.devicePixelRatioF() < 1
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, shrinks)
        area = visible.toAlignedRect()
        painter.drawImage(area, image, area)
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, False)

    def _paint_overlays(self, painter: QPainter, visible: QRectF) -> None:
        assert self.format
        planes, component, drawing = self._planes, self.component, self.drawing
        area = (visible.left(), visible.top(), visible.right(), visible.bottom())
        values = sample_values(planes, self.format, component, self.zoom, area) if planes else None
        if values and values.labels:  # They take the place of the blocks' labels.
            drawing = Drawing([], drawing.fill, values.lines + drawing.lines, values.labels)
        self._painter.paint(painter, drawing, visible, self.opacity)
        if self._shows_margin:
            margin = QPainterPath()
            margin.addRect(self._shown())
            margin.addRect(self._window)
            painter.fillPath(margin, MARGIN_SHADE)
        for marks in self._marks.values():
            self._painter.paint(painter, marks, visible)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._fits:
            self.fit()
        elif event.oldSize().isValid():
            grown = event.size() - event.oldSize()
            self._place(self.zoom, self._origin + QPointF(grown.width(), grown.height()) / 2)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.format and event.angleDelta().y():
            self.zoom_to(self.zoom * ZOOM_STEP ** (event.angleDelta().y() / 120), event.position())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._grip, self._dragging = event.position(), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grip is not None and self.format:
            moved = event.position() - self._grip
            if self._dragging or moved.manhattanLength() >= QApplication.startDragDistance():
                self._grip, self._dragging = event.position(), True
                self.setCursor(Qt.CursorShape.ClosedHandCursor)
                self._place(self.zoom, self._origin + moved)
        self._pointer = event.position()
        self.hovered.emit(self.pointed_sample())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        is_click = event.button() == Qt.MouseButton.LeftButton and not self._dragging
        if is_click and (position := self.sample_at(event.position())):
            self.clicked.emit(*position)
        self._grip, self._dragging = None, False
        self.unsetCursor()

    def leaveEvent(self, event: QEvent) -> None:
        self._pointer = None
        self.hovered.emit(None)


def _outline(painter: QPainter, box: QRectF, width: int) -> None:
    for colour, extra in ((QColor("white"), 2), (SELECTION_COLOUR, 0)):
        pen = QPen(colour, (width + extra) * painter.device().devicePixelRatioF())
        pen.setCosmetic(True)
        pen.setJoinStyle(Qt.PenJoinStyle.MiterJoin)
        painter.setPen(pen)
        painter.drawRect(box)

"""The pictures on the levels of their hierarchy, with an arrow to each reference."""

import math

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen

from analyzer.series import hierarchy_levels
from analyzer.ui.theme import KIND_COLOURS, current_theme
from analyzer.ui.timeline.strip import LEFT_MARGIN, Strip
from codec.picture import CodedPicture

SLOTS = (26, 72)
HEAD = 7  # pixels
LIST_COLOURS = ("#e8820c", "#10a9c9")  # darker than the vectors' own, for both themes


class Hierarchy:
    def slot_limits(self, strip: Strip) -> tuple[float, float]:
        return SLOTS

    def paint(self, strip: Strip, painter: QPainter) -> None:
        if not (file := strip.session.file):
            return
        known, plot, theme = file.index.known, strip.plot, current_theme()
        shown = strip.in_sight()[1].tolist()
        selected = known[min(strip.session.selection.picture, len(strip.session.series) - 1)]
        wanted = {*shown, selected.number}
        levels = hierarchy_levels(known, wanted.union(*(known[n].needs_samples_of for n in wanted)))
        size = min(strip.slot - 4, 15, plot.height() / 3)
        pitch = min((plot.height() - size - 2) / max(*levels.values(), 1), 44)

        def centre(number: int) -> QPointF:
            x = strip.left_of(strip.place_of(number) + 0.5)
            return QPointF(x, plot.top() + size / 2 + 1 + levels[number] * pitch)

        painter.setPen(QColor(theme.faint))
        scale = QRectF(0, plot.top(), LEFT_MARGIN - 5, size)
        painter.drawText(scale, Qt.AlignmentFlag.AlignRight, "level 0")
        painter.setClipRect(plot.adjusted(0, -3, 0, 1))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        faint, links = QColor(theme.faint), QPainterPath()
        faint.setAlpha(80)
        for number in shown:
            for reference in known[number].needs_samples_of:
                links.addPath(_curve(centre(number), centre(reference), size))
        painter.strokePath(links, QPen(faint, 0))
        for reference, x in _lists_of(selected).items():
            if reference in levels and reference != selected.number:
                curve = _curve(centre(selected.number), centre(reference), size)
                _arrow(painter, curve, size / 2 + 1, QColor(LIST_COLOURS[x]))
        kinds = strip.session.series.rows["kind"]
        for number in shown:
            box = QRectF(0, 0, size, size)
            box.moveCenter(centre(number))
            is_marked = number == selected.number or number in selected.needs_samples_of
            painter.setPen(QPen(QColor(theme.text), 1.5) if is_marked else Qt.PenStyle.NoPen)
            painter.setBrush(QColor(KIND_COLOURS[kinds[number]]))
            painter.drawRoundedRect(box, 3, 3)
            painter.setPen(QColor("black"))
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, known[number].slice_type[-1])
            if any(entry.layer is not None for entry in known[number].references):
                _paint_layer_link(painter, box, plot.bottom(), number == selected.number)


def _lists_of(picture: CodedPicture) -> dict[int, int]:
    """Each reference picture, with the list in which it stands nearest the front."""
    listed = [
        (place, x, entry.picture)
        for x, entries in enumerate(picture.reference_lists)
        for place, entry in enumerate(entries)
        if entry.picture is not None and entry.layer is None
    ]
    firsts = {number: x for _, x, number in sorted(listed, reverse=True)}
    return dict.fromkeys(picture.needs_samples_of, 0) | firsts


def _curve(start: QPointF, end: QPointF, size: float) -> QPainterPath:
    """It sags, so that it passes below the pictures on its way."""
    is_level = abs(start.y() - end.y()) < 1
    sag = min(size + abs(end.x() - start.x()) / 2, 6 * size) if is_level else 0
    path = QPainterPath(start)
    path.quadTo(QPointF((start.x() + end.x()) / 2, max(start.y(), end.y()) + sag), end)
    return path


def _arrow(painter: QPainter, curve: QPainterPath, gap: float, colour: QColor) -> None:
    painter.strokePath(curve, QPen(colour, 1.6))
    at = curve.percentAtLength(max(curve.length() - gap, 0))
    tip, angle = curve.pointAtPercent(at), math.radians(curve.angleAtPercent(at))
    corners = [
        tip - QPointF(math.cos(angle + turn), -math.sin(angle + turn)) * HEAD
        for turn in (-0.45, 0.45)
    ]
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    painter.drawPolygon([tip, *corners])


def _paint_layer_link(painter: QPainter, box: QRectF, floor: float, is_selected: bool) -> None:
    """A dashed line down towards the lower layer."""
    colour = QColor("#cc79a7")
    painter.setPen(QPen(colour, 1.6 if is_selected else 1, Qt.PenStyle.DashLine))
    foot = QPointF(box.center().x(), floor)
    painter.drawLine(QPointF(foot.x(), box.bottom()), foot)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    painter.drawPolygon([foot + QPointF(0, 1), foot + QPointF(-4, -5), foot + QPointF(4, -5)])

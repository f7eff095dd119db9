"""A small image of each picture that is in sight."""

import math

from cachetools import LRUCache
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter

from analyzer.colour import thumbnail
from analyzer.ui.painting import to_image
from analyzer.ui.session import Session
from analyzer.ui.theme import KIND_COLOURS, current_theme
from analyzer.ui.timeline.strip import Strip
from analyzer.ui.worker import Task
from codec.errors import InputError

HEIGHT = 160  # pixels that are kept, at most
KEPT = 300
GAP, STRIPE = 3, 3


class Thumbnails:
    def __init__(self, session: Session) -> None:
        self.images: LRUCache[int, QImage] = LRUCache(KEPT)
        self._session, self._worker = session, session.worker()
        self._asked: list[int] = []

    def reset(self) -> None:
        self.images.clear()
        self.rest()

    def rest(self) -> None:
        self._worker.cancel()
        self._asked = []

    def slot_limits(self, strip: Strip) -> tuple[float, float]:
        view = self._session.view
        width, height = view.decoded.parsed.coded.sequence.format.cropped_size if view else (16, 9)
        slot = math.ceil((strip.plot.height() - STRIPE) * min(max(width / height, 0.5), 3)) + GAP
        return slot, slot

    def paint(self, strip: Strip, painter: QPainter) -> None:
        (start, pictures), plot = strip.in_sight(), strip.plot
        painter.setClipRect(plot)
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        kinds = self._session.series.rows["kind"]
        for place, number in enumerate(pictures.tolist(), start):
            box = QRectF(
                strip.left_of(place) + GAP / 2, plot.top(), strip.slot - GAP, plot.height()
            )
            painter.fillRect(box, QColor(KIND_COLOURS[kinds[number]]))
            box.adjust(0, 0, 0, -STRIPE)
            painter.fillRect(box, QColor(current_theme().window))
            if image := self.images.get(number):
                size = image.size().toSizeF().scaled(box.size(), Qt.AspectRatioMode.KeepAspectRatio)
                target = QRectF(box.topLeft(), size)
                target.moveCenter(box.center())
                painter.drawImage(target, image)
        self._ask_for(sorted(n for n in pictures.tolist() if n not in self.images), strip)

    def _ask_for(self, numbers: list[int], strip: Strip) -> None:
        file = self._session.file
        if not file or set(numbers) <= set(self._asked):
            return
        self._asked = numbers

        def work(task: Task) -> tuple[int, QImage] | None:
            for done, number in enumerate(numbers):
                task.progress(done, len(numbers))
                try:
                    decoded = file.decode(number, cancelled=task.cancelled)
                except InputError:
                    continue  # Its box stays empty, and choosing it names the cause.
                assert decoded.samples
                small = thumbnail(decoded.samples.planes, decoded.parsed.coded.sequence, 2 * HEIGHT)
                mode = Qt.TransformationMode.SmoothTransformation
                task.deliver((number, to_image(small).scaledToHeight(HEIGHT, mode)))
            return None

        def show(result: tuple[int, QImage] | None) -> None:
            if result:
                self.images[result[0]] = result[1]
                strip.update()

        self._worker.submit(work, show, "Making thumbnails")

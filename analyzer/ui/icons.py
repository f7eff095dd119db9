"""The tool bar's icons, drawn in the theme's colour at any resolution."""

from functools import cache

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from analyzer.ui.theme import current_theme

# Filled SVG paths on a square of 16.
PATHS = {
    "open": "M1 3h5l1.5 1.5H13V6H3.5L1 12zM4.2 7H15.5L13 13H1.7z",
    "first": "M3 3h2v10H3zM13 3v10L5.5 8z",
    "previous": "M10 2.5l1.4 1.4L7.3 8l4.1 4.1L10 13.5L4.5 8z",
    "play": "M4 2l10 6L4 14z",
    "pause": "M3.5 2.5h3v11h-3zM9.5 2.5h3v11h-3z",
    "next": "M6 2.5L4.6 3.9L8.7 8l-4.1 4.1L6 13.5L11.5 8z",
    "last": "M11 3h2v10h-2zM3 3v10l7.5-5z",
    "bars": "M1 2h3v12H1zM5 9h3v5H5zM9 6h3v8H9zM13 10h2v4h-2z",
    "thumbnails": "M1 3h14v10H1zM2.5 11.5h11L10 6.5L7.5 10L5.5 8z",
    "hierarchy": "M0 1h4v4H0zM12 1h4v4h-4zM6 6h4v4H6zM2.5 11h4v4h-4zM9.5 11h4v4h-4z",
}
SIZES = (16, 32, 48)


def icon(name: str) -> QIcon:
    path = f'<path fill="{current_theme().text}" fill-rule="evenodd" d="{PATHS[name]}"/>'
    renderer = QSvgRenderer(QByteArray(f'<svg viewBox="0 0 16 16">{path}</svg>'.encode()))
    result = QIcon()
    for size in SIZES:
        pixmap = QPixmap(size, size)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            renderer.render(painter)
        result.addPixmap(pixmap)
    return result


@cache
def swatch(colour: str) -> QIcon:
    pixmap = QPixmap(6, 10)
    pixmap.fill(QColor(colour))
    return QIcon(pixmap)

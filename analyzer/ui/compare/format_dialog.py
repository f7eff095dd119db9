"""Asks for the format of raw planes."""

from PySide6.QtWidgets import QComboBox, QDialog, QFormLayout, QSpinBox, QWidget

from analyzer.compare.raw_format import MAX_SIDE, RawFormat
from analyzer.ui.labels import PlainLabel
from analyzer.ui.layouts import ok_and_cancel, row
from codec.picture import CHROMA_FORMATS, PictureFormat

DEPTHS = range(8, 17)


class FormatDialog(QDialog):
    """What is left as the stream's is not fixed, so that an 8-bit source is still recognised."""

    def __init__(self, parent: QWidget, like: PictureFormat, given: RawFormat, text: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Format of the Raw Video")
        self.setMinimumWidth(420)
        self._stream_size = like.cropped_size
        self.sides = QSpinBox(), QSpinBox()
        for box, length in zip(self.sides, given.size or like.cropped_size, strict=True):
            box.setRange(1, MAX_SIDE)
            box.setValue(length)
        self.chroma, self.bit_depth = QComboBox(), QComboBox()
        self.chroma.addItems([f"The stream's: {like.chroma_format}", *CHROMA_FORMATS])
        self.bit_depth.addItem(f"The stream's: {like.bit_depths[0]} bits")
        self.bit_depth.addItems([f"{depth} bits" for depth in DEPTHS])
        if given.chroma_format_idc is not None:
            self.chroma.setCurrentIndex(1 + given.chroma_format_idc)
        if given.bit_depth:
            self.bit_depth.setCurrentIndex(1 + DEPTHS.index(given.bit_depth))
        self.message = PlainLabel(text, wraps=True)
        layout = QFormLayout(self)
        layout.addRow(self.message)
        layout.addRow("Size", row(self.sides[0], PlainLabel(" × "), self.sides[1], tight=True))
        layout.addRow("Chroma", self.chroma)
        layout.addRow("Depth", self.bit_depth)
        layout.addRow(ok_and_cancel(self))
        self.finished.connect(self.deleteLater)

    @property
    def given(self) -> RawFormat:
        size = self.sides[0].value(), self.sides[1].value()
        chroma, depth = self.chroma.currentIndex(), self.bit_depth.currentIndex()
        return RawFormat(
            None if size == self._stream_size else size,
            chroma - 1 if chroma else None,
            DEPTHS[depth - 1] if depth else None,
        )

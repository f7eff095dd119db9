"""Saving the view or the picture as an image, and exporting tables."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QBuffer, QObject
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QComboBox, QDialog, QFileDialog, QFormLayout

from analyzer.export import EXPORT_NAMES, endings_for, export
from analyzer.output_file import open_output
from analyzer.survey import index_all
from analyzer.text import counted, printable
from analyzer.ui.layouts import ok_and_cancel
from analyzer.ui.worker import Task

if TYPE_CHECKING:
    from analyzer.ui.main_window import MainWindow

FORMAT_NAMES = {".csv": "CSV", ".jsonl": "JSON Lines", ".npz": "numpy arrays", ".png": "PNG"}
MESSAGE_TIME = 8000  # ms


class ExportDialog(QDialog):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self.setWindowTitle("Export a Table")
        session, self.table, self.scope = window.session, QComboBox(), QComboBox()
        picture = session.selection.picture
        scopes = {
            "The whole stream": slice(None),
            f"Picture {picture}": slice(picture, picture + 1),
        }
        if marked := session.picture_range:
            scopes[f"Pictures {marked[0]} to {marked[-1]}"] = slice(marked.start, marked.stop)
        self._scopes = list(scopes.values())
        self.table.addItems(EXPORT_NAMES)
        self.scope.addItems(list(scopes))
        layout = QFormLayout(self)
        layout.addRow("Table", self.table)
        layout.addRow("Pictures", self.scope)
        layout.addRow(ok_and_cancel(self))

    @property
    def pictures(self) -> slice:
        return self._scopes[self.scope.currentIndex()]


class Saving(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window, self._session = window, window.session
        self._images, self._tables = window.session.worker(), window.session.worker()
        for signal in (self._tables.stopped, self._tables.abandoned):
            signal.connect(lambda: self._say("The export was cancelled, and nothing was written."))

    def save_view(self) -> None:
        """As it is on screen, with its caption and legend."""
        image, source = self._window.picture_area.grab().toImage(), self._session.path
        if source and (path := self._ask(f"{self._session.selection.picture}-view", (".png",))):
            self._images.submit(lambda _: _write(image, path, source), self._say, "Saving")

    def save_picture(self) -> None:
        """All of it at one pixel to a sample, with the overlays."""
        view, source = self._session.view, self._session.path
        if not (view and source and (path := self._ask(str(view.selection.picture), (".png",)))):
            return

        def work(_: Task) -> str:
            from analyzer.render import render  # Only now is Pillow needed.

            image = render(view.rgb, view.drawing, view.decoded.parsed.coded.sequence.format, 1)
            with open_output(str(path), source) as output:
                image.save(output, "PNG")
            return f"Saved {path}"

        self._images.submit(work, self._say, "Saving")

    def export(self) -> None:
        if self._tables.task:
            self._say("An export is still running. Wait for it, or cancel it.")
            return
        dialog = ExportDialog(self._window)
        dialog.accepted.connect(lambda: self._export(dialog.table.currentText(), dialog.pictures))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _export(self, table: str, pictures: slice) -> None:
        file = self._session.file
        if not (file and (path := self._ask(table, endings_for(table)))):
            return

        def work(task: Task) -> str:
            index_all(file, task.progress)
            errors = export(file, table, path, pictures, task.progress)
            return f"Saved {path}" + f"; the stream has {counted(errors, 'error')}" * bool(errors)

        self._tables.submit(work, self._say, f"Exporting {table}")

    def _ask(self, detail: str, endings: tuple[str, ...]) -> Path | None:
        source = self._session.path
        assert source
        folder = Path(self._window.settings.get("save_folder", str(Path.home())))
        filters = {f"{FORMAT_NAMES[ending]} (*{ending})": ending for ending in endings}
        proposal = str(folder / f"{source.stem}-{detail}{endings[0]}")
        name, chosen = QFileDialog.getSaveFileName(
            self._window, "Save", proposal, ";;".join(filters)
        )
        if not name:
            return None
        path = Path(name)
        self._window.settings.set("save_folder", str(path.parent))
        if path.suffix.lower() not in endings:
            path = path.with_name(path.name + filters.get(chosen, endings[0]))
            if path.exists():  # The dialog has asked about another name than this.
                self._window.error.say(printable(f"{path} exists; choose it to overwrite it"))
                return None
        return path

    def _say(self, text: str) -> None:
        self._window.statusBar().showMessage(printable(text), MESSAGE_TIME)


def _write(image: QImage, path: Path, source: Path) -> str:
    buffer = QBuffer()
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    with open_output(str(path), source) as output:
        output.write(buffer.data().data())
    return f"Saved {path}"

"""What the window remembers between runs."""

from pathlib import Path
from typing import Any, TypeVar

from PySide6.QtCore import QSettings

T = TypeVar("T")

# A key keeps its meaning for good, and keys that a release does not know stay in the file.
FORMAT_VERSION = 1
MAX_RECENT_FILES = 10


class Settings:
    """Without a store nothing is read or written, so only the application touches the user's."""

    def __init__(self, store: QSettings | None = None) -> None:
        self._store = store
        self._values: dict[str, Any] = {}
        if store:
            self._values = {key: store.value(key) for key in store.allKeys()}
        if "version" not in self._values:
            self.set("version", FORMAT_VERSION)

    @classmethod
    def of_user(cls) -> "Settings":
        kind, scope = QSettings.Format.IniFormat, QSettings.Scope.UserScope
        return cls(QSettings(kind, scope, "bitloupe", "window"))

    def get(self, key: str, default: T) -> T:
        """A value that is not of the default's type counts as missing."""
        value: Any = self._values.get(key, default)
        # An INI file gives numbers, truth values and lists of one back as text.
        if isinstance(value, str) and not isinstance(default, str):
            if isinstance(default, bool):
                value = {"true": True, "false": False}.get(value)
            elif isinstance(default, int):
                value = int(value) if value.isdecimal() and len(value) < 10 else None
            elif isinstance(default, list):
                value = [value]
        return value if isinstance(value, type(default)) else default

    def set(self, key: str, value: object) -> None:
        self._values[key] = value
        if self._store:
            self._store.setValue(key, value)

    def flush(self) -> None:
        if self._store:
            self._store.sync()

    @property
    def recent_files(self) -> list[Path]:
        names: list[Any] = self.get("recent_files", [])
        return [Path(name) for name in names if isinstance(name, str) and name]

    def add_recent_file(self, path: Path) -> None:
        paths = dict.fromkeys([path.absolute(), *self.recent_files])
        self.set("recent_files", [str(path) for path in paths][:MAX_RECENT_FILES])

"""Where the installed data files are."""

from importlib.resources import files
from pathlib import Path

_FOLDER = files("analyzer.resources")
ICON = Path(str(_FOLDER / "icon.svg"))
SAMPLE = Path(str(_FOLDER / "sample.bin"))

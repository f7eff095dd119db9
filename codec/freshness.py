"""Refuses to run a checkout whose compiled modules are older than their sources."""

import json
import os
import zlib
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

PACKAGE = Path(__file__).parent
STAMP = PACKAGE / "built_from.json"
BINARY = EXTENSION_SUFFIXES[0]


class StaleBuildError(ImportError):
    """The compiled modules are missing, or were built from other sources."""


def _files() -> set[str]:
    """As strings from one walk, since every command's start waits for this."""
    found: set[str] = set()
    for folder, subfolders, names in os.walk(PACKAGE):
        subfolders[:] = set(subfolders) - {"__pycache__"}
        prefix = Path(folder).relative_to(PACKAGE).as_posix() + "/"
        found.update((prefix + name).removeprefix("./") for name in names)
    return found


def _modules(files: set[str]) -> list[str]:
    """A module is compiled when a .pxd stands beside it."""
    declared = (name.removesuffix(".pxd") for name in files if name.endswith(".pxd"))
    return sorted(module for module in declared if f"{module}.py" in files)


def _misfits(files: set[str]) -> set[str]:
    """Binaries that are missing, and those of modules that are no longer compiled."""
    present = {name for name in files if name.endswith(BINARY)}
    return present ^ {module + BINARY for module in _modules(files)}


def _checksums(files: set[str]) -> dict[str, int]:
    sources = [f"{module}.py" for module in _modules(files)]
    sources += (name for name in files if name.endswith((".pxd", ".h")))
    return {name: zlib.crc32((PACKAGE / name).read_bytes()) for name in sorted(sources)}


def compiled_sources() -> list[Path]:
    return [PACKAGE / f"{module}.py" for module in _modules(_files())]


def leftovers() -> list[Path]:
    """Python would import them before their modules' sources."""
    files = _files()
    return [PACKAGE / name for name in _misfits(files) & files]


def fingerprint() -> dict[str, int]:
    return _checksums(_files())


def require_fresh_build() -> None:
    if not (PACKAGE.parent / "setup.py").exists():
        return  # An installed copy cannot go stale.
    built, files = json.loads(STAMP.read_text()) if STAMP.exists() else {}, _files()
    stale = [name for name, checksum in _checksums(files).items() if built.get(name) != checksum]
    if stale := stale or sorted(_misfits(files)):
        raise StaleBuildError(f"the compiled decoder is out of date ({stale[0]}): run `make build`")

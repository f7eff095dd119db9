"""Refuses to run a checkout whose compiled modules are older than their sources."""

import json
import zlib
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

PACKAGE = Path(__file__).parent
STAMP = PACKAGE / "built_from.json"


class StaleBuildError(ImportError):
    """The compiled modules are missing, or were built from other sources."""


def compiled_sources() -> list[Path]:
    """A module is compiled when a .pxd stands beside it."""
    modules = (header.with_suffix(".py") for header in PACKAGE.rglob("*.pxd"))
    return sorted(module for module in modules if module.exists())


def leftovers() -> list[Path]:
    """Binaries of modules that are no longer compiled. Python would import them first."""
    built = {source.with_suffix(EXTENSION_SUFFIXES[0]) for source in compiled_sources()}
    return [path for path in PACKAGE.rglob(f"*{EXTENSION_SUFFIXES[0]}") if path not in built]


def fingerprint() -> dict[str, int]:
    paths = [*compiled_sources(), *PACKAGE.rglob("*.pxd"), *PACKAGE.rglob("*.h")]
    return {path.relative_to(PACKAGE).as_posix(): zlib.crc32(path.read_bytes()) for path in paths}


def require_fresh_build() -> None:
    if not (PACKAGE.parent / "setup.py").exists():
        return  # An installed copy cannot go stale.
    built = json.loads(STAMP.read_text()) if STAMP.exists() else {}
    stale = [name for name, checksum in fingerprint().items() if built.get(name) != checksum]
    stale += [
        source.name
        for source in compiled_sources()
        if not source.with_suffix(EXTENSION_SUFFIXES[0]).exists()
    ]
    stale += [path.name for path in leftovers()]
    if stale:
        raise StaleBuildError(f"the compiled decoder is out of date ({stale[0]}): run `make build`")

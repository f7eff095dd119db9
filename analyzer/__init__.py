"""Bitloupe from Python. The names in `__all__` are the public interface; all else is internal."""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = ["Bin", "InputError", "Picture", "Stream", "SyntaxElement", "open"]

if TYPE_CHECKING:
    from analyzer.stream import Picture, Stream
    from analyzer.stream import open_stream as open  # noqa: A004
    from analyzer.trace import Bin, SyntaxElement
    from codec.errors import InputError
else:
    # Each is imported when it is first used, so that the commands do not pay for all of them.
    _HOMES = {
        "Bin": "analyzer.trace.Bin",
        "InputError": "codec.errors.InputError",
        "Picture": "analyzer.stream.Picture",
        "Stream": "analyzer.stream.Stream",
        "SyntaxElement": "analyzer.trace.SyntaxElement",
        "open": "analyzer.stream.open_stream",
    }

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        module, _, attribute = _HOMES[name].rpartition(".")
        return getattr(import_module(module), attribute)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})

"""Bitloupe from Python. The names in `__all__` are the public interface; all else is internal."""

from analyzer.stream import Picture, Stream
from analyzer.stream import open_stream as open  # noqa: A004
from analyzer.trace import Bin, SyntaxElement
from codec.errors import InputError

__all__ = ["Bin", "InputError", "Picture", "Stream", "SyntaxElement", "open"]

"""What the window, the commands and the Python interface all work on."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Self

from analyzer.cache import DEFAULT_BUDGET, StepCache
from analyzer.decoder import Decoded, Decoder
from analyzer.index import PictureIndex
from analyzer.source import FileSource, recognise
from codec.bytestream import scan_byte_stream
from codec.errors import InputError


class OpenFile:
    """A file with its standard, index and cache."""

    def __init__(
        self,
        path: str | os.PathLike[str],
        cache_budget: int = DEFAULT_BUDGET,
        track: int | None = None,
        layer: int = 0,
    ) -> None:
        self.path = Path(path)
        self.track, self.layer = track, layer
        self.source = FileSource(self.path)
        try:
            self.standard = recognise(self.source)
            if track:
                raise InputError(f"there is no track {track}: a byte stream has only track 0")
            self.index = PictureIndex(
                lambda: self.standard.index(scan_byte_stream(self.source), layer)
            )
            self.index.reach(0)
        except BaseException:
            self.source.close()
            raise
        self.cache = StepCache(cache_budget)

    def decode(
        self, number: int, samples: bool = True, cancelled: Callable[[], bool] = lambda: False
    ) -> Decoded:
        """Any one picture, from the cache or from its nearest random access point."""
        self.index.select(slice(number, number + 1))
        decoder = Decoder(self.standard, self.index.known, self.cache)
        (decoded,) = decoder.run([number], samples, cancelled)
        return decoded

    def close(self) -> None:
        self.source.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

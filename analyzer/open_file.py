"""What the window, the commands and the Python interface all work on."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Self

from analyzer.cache import DEFAULT_BUDGET, StepCache
from analyzer.containers import open_container
from analyzer.containers.facts import Units
from analyzer.decoder import Decoded, Decoder
from analyzer.index import PictureIndex
from analyzer.input_pictures import input_pictures
from analyzer.recognition import recognise, standard_named
from analyzer.source import FileSource
from codec.errors import InputError


class OpenFile:
    """A file with its container, standard, index and cache."""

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
            self.container = open_container(self.source, track)
            if self.container:
                self.standard = standard_named(self.container.track.codec)
            else:
                self.standard, self._scan = recognise(self.source)
                if track:
                    raise InputError(f"there is no track {track}: a byte stream has only track 0")
            self.index = PictureIndex(
                lambda: input_pictures(self.standard, self.units(), layer, self.container)
            )
            self.index.reach(0)
        except BaseException:
            self.source.close()
            raise
        self.cache = StepCache(cache_budget)

    def units(self) -> Units:
        """Reads the NAL units from the start, each with its bytes."""
        return self.container.units() if self.container else self._scan(self.source)

    def decode(
        self,
        number: int,
        samples: bool = True,
        cancelled: Callable[[], bool] = lambda: False,
        threads: int = 1,
    ) -> Decoded:
        """Any one picture, from the cache or from its nearest random access point."""
        self.index.one(number)
        decoder = Decoder(self.standard, self.index.known, self.cache, threads=threads)
        (decoded,) = decoder.run([number], samples, cancelled)
        return decoded

    def close(self) -> None:
        self.source.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

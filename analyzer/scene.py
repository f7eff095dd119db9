"""A decoded picture together with what can be had by decoding it again."""

from collections.abc import Callable, Hashable, Mapping
from concurrent.futures import CancelledError
from dataclasses import dataclass, field
from typing import Any, TypeVar

from analyzer.decoder import Decoded
from analyzer.layers import earlier_planes
from analyzer.open_file import OpenFile
from codec.picture import ParsedPicture, Planes
from codec.recordings import Stages, Trace
from codec.standard import Standard

T = TypeVar("T")

RESIDUAL, BEFORE_SAO, FINAL = "residual", "before SAO", "final"
STAGES = ("prediction", RESIDUAL, "before deblocking", BEFORE_SAO, FINAL)


@dataclass(frozen=True, slots=True)
class Scene:
    """Copies made by `replace` share what is kept, and each result knows the options it read."""

    file: OpenFile
    decoded: Decoded
    options: Mapping[str, Hashable] = field(default_factory=dict)
    cancelled: Callable[[], bool] = lambda: False
    _kept: dict[str, tuple[dict[str, Hashable], Any]] = field(default_factory=dict, repr=False)
    _read: dict[str, Hashable] = field(default_factory=dict, init=False, repr=False)

    @property
    def parsed(self) -> ParsedPicture:
        return self.decoded.parsed

    @property
    def standard(self) -> Standard:
        return self.file.standard

    @property
    def planes(self) -> Planes:
        assert self.decoded.samples
        return self.decoded.samples.planes

    def option(self, name: str) -> Any:
        """A choice of the user's that an overlay depends on, or None."""
        self._read[name] = self.options.get(name)
        return self._read[name]

    def checkpoint(self) -> None:
        """Slow work calls this now and then. It raises once nobody waits for the result."""
        if self.cancelled():
            raise CancelledError

    def keep(self, name: str, compute: Callable[[], T]) -> T:
        """Computes it once, and again only if an option that it read has changed."""
        if not self.has(name):
            outer = dict(self._read)
            self._read.clear()
            try:
                value = compute()
                self._kept[name] = (dict(self._read), value)
            finally:
                self._read.update(outer)
        self._read.update(self._kept[name][0])
        result: T = self._kept[name][1]
        return result

    def has(self, name: str) -> bool:
        kept = self._kept.get(name)
        return kept is not None and all(self.options.get(k) == v for k, v in kept[0].items())

    @property
    def component(self) -> int | None:
        """The one that is shown alone, if this picture has it."""
        chosen: int | None = self.option("component")
        return chosen if chosen is None or chosen < len(self.planes) else 0

    @property
    def stages(self) -> Stages:
        return self.keep("stages", lambda: self.standard.stages(self.parsed, self.earlier()))

    @property
    def trace(self) -> Trace:
        return self.keep("trace", lambda: self.standard.trace(self.parsed))

    def all_stages(self) -> dict[str, Planes]:
        """Those that the standard has, by the names in STAGES."""
        s = self.stages
        planes = (s.prediction, s.residual, s.before_deblocking, s.before_sao, s.final)
        return {name: each for name, each in zip(STAGES, planes, strict=True) if each}

    def planes_at(self, stage: str) -> Planes:
        """Without SAO, the samples before it are the final ones."""
        return self.planes if stage == FINAL else self.all_stages().get(stage, self.planes)

    def earlier(self) -> dict[int, Planes]:
        """The samples of the pictures that this one is predicted from."""
        return earlier_planes(self.file, self.parsed.coded, self.cancelled)

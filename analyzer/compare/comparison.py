"""One pass over two videos and their source."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing
from dataclasses import asdict
from typing import Any

from analyzer.compare.coding import CodingDifferences
from analyzer.compare.first_element import ElementSearch
from analyzer.compare.first_sample import BlockDifference, FrameDifference, SampleDifference
from analyzer.compare.frame import Frame, comparable
from analyzer.compare.naming import naming
from analyzer.compare.quality import Quality
from analyzer.compare.raw_format import describe
from analyzer.compare.source_video import SourceVideo
from analyzer.compare.stream_video import StreamVideo, Video
from analyzer.text import counted
from codec.errors import InputError

Progress = Callable[[int, int], None]  # done, total
PAIR_TITLES = {
    "a_to_source": "A to source",
    "b_to_source": "B to source",
    "a_to_b": "A to B",
}


def frames_of(pictures: slice, videos: Sequence[Video]) -> list[int]:
    """The frames that a range of the first stream's pictures becomes; raw video is in order."""
    everything = range(max(len(video.formats) for video in videos))
    stream = next((video for video in videos if isinstance(video, StreamVideo)), None)
    if stream is None:
        return list(everything[pictures])
    with naming(stream.path):
        selection = stream.file.index.select(pictures)
    indexes = {p.output_index for p in selection if p.output_index is not None}
    return sorted(indexes.union(everything[len(stream.formats) :] if pictures.stop is None else ()))


class Comparison:
    """Frames are paired by their place in output order. Either `b` or `source` can be absent."""

    def __init__(self, a: Video, b: Video | None, source: SourceVideo | None = None) -> None:
        self.a, self.b, self.source = a, b, source
        self.frames = 0  # that were compared
        self.differing_frames = 0
        self.first_difference: SampleDifference | None = None
        self.first_in_decoding_order: BlockDifference | None = None
        self.quality: dict[str, Quality] = {}  # by the keys of PAIR_TITLES
        self.coding: CodingDifferences | None = None
        self.syntax: ElementSearch | None = None
        self.notes = [f"{v.path}: {note}" for v in (a, b, source) if v for note in v.notes]
        self._sides = [a, b] if b else [a]
        if source:
            for video in self._sides:
                source.require_fit(video.formats)

    def run(self, pictures: slice = slice(None), progress: Progress = lambda *_: None) -> None:
        wanted = frames_of(pictures, self._sides)
        if not wanted:
            raise InputError("there is no frame to compare: the range holds none that is output")
        length = min(len(video.formats) for video in self._sides)
        indexes = [index for index in wanted if index < length]
        with ExitStack() as stack:
            sides = [stack.enter_context(closing(video.frames(indexes))) for video in self._sides]
            for index, *frames in zip(indexes, *sides, strict=True):
                self._add(index, frames)
                progress(self.frames, len(indexes))
        self._search_syntax(pictures, lambda: progress(self.frames, len(indexes)))
        if self.b and len(indexes) < len(wanted):
            lengths = f"A has {counted(len(self.a.formats), 'frame')}, B {len(self.b.formats)}"
            self.first_difference = self.first_difference or SampleDifference(
                wanted[len(indexes)], reason=lengths
            )
            self._note(f"{lengths}; only those that both have are compared")
        if self.source and indexes and indexes[-1] >= len(self.source.formats):
            self._note(f"the source ends after {counted(len(self.source.formats), 'frame')}")

    def report(self) -> dict[str, Any]:
        first, decoded = self.first_difference, self.first_in_decoding_order
        element = self.syntax.first if self.syntax else None
        in_data = self.syntax.first_in_slice_data if self.syntax else None
        return {
            "identical": first is None,
            "first_difference": first and asdict(first),
            "first_in_decoding_order": decoded
            and {**asdict(decoded.sample), "picture": decoded.picture, "cu": decoded.cu},
            "frames": self.frames,
            "differing_frames": self.differing_frames,
            "quality": {name: quality.report() for name, quality in self.quality.items()},
            "coding": self.coding and self.coding.report(),
            "first_element": element and element.report(),
            "first_slice_data_element": in_data and in_data.report(),
            "notes": self.notes,
        }

    def _search_syntax(self, pictures: slice, checkpoint: Callable[[], None]) -> None:
        if isinstance(self.a, StreamVideo) and isinstance(self.b, StreamVideo):
            self.syntax = ElementSearch(self.a.file, self.b.file)
            sides = (video.file.index.known[pictures] for video in (self.a, self.b))
            for pair in zip(*sides, strict=False):
                self.syntax.add(*pair)
                checkpoint()

    def _add(self, index: int, frames: Sequence[Frame]) -> None:
        self.frames += 1
        for video, frame in zip(self._sides, frames, strict=True):
            if frame.decoded and frame.decoded.problems:
                self._note(f"{video.path} has errors, so its samples may not be its encoder's")
        if self.source and index < len(self.source.formats):
            original = self.source.frame(index)
            for name, frame in zip(("a_to_source", "b_to_source"), frames, strict=False):
                self.quality.setdefault(name, Quality()).add(index, frame, original)
        if self.b:
            self._add_pair(index, *frames)

    def _add_pair(self, index: int, a: Frame, b: Frame) -> None:
        fits = comparable(a.format, b.format)
        if a.decoded and b.decoded:
            self.coding = self.coding or CodingDifferences()
            self.coding.add_bits(a.decoded.parsed, b.decoded.parsed)
            if a.format.cropped_size == b.format.cropped_size:
                self.coding.add_blocks(index, a.decoded.parsed, b.decoded.parsed)
        formats = f"A is {describe(a.format)}, B {describe(b.format)}"
        first = self._add_samples(index, a, b) if fits else SampleDifference(index, reason=formats)
        if first:
            self.differing_frames += 1
            self.first_difference = self.first_difference or first
        if not fits:
            self._note(f"{formats}: such frames have no PSNR or SSIM")
        elif len(a.planes) != len(b.planes):
            self._note(f"{formats}: luma alone is compared")
        elif a.format.bit_depths != b.format.bit_depths:
            self._note(f"{formats}: the lesser depth is scaled to the greater")

    def _add_samples(self, index: int, a: Frame, b: Frame) -> SampleDifference | None:
        self.quality.setdefault("a_to_b", Quality()).add(index, a, b)
        difference = FrameDifference(index, a, b)
        first, decoded = difference.first(), a.decoded or b.decoded
        known = self.first_in_decoding_order
        if first and decoded and not (known and known.picture < decoded.parsed.coded.number):
            self.first_in_decoding_order = difference.first_decoded(decoded.parsed)
        return first

    def _note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

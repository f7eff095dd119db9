"""Rate-distortion curves of two sets of encodes of one source."""

import glob
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from analyzer.compare.bd_rate import MIN_POINTS, Curve, bd_quality, bd_rate
from analyzer.compare.comparison import Comparison, Progress
from analyzer.compare.naming import naming
from analyzer.compare.raw_format import RawFormat
from analyzer.compare.source_video import SourceVideo
from analyzer.compare.stream_video import StreamVideo, is_uncompressed
from analyzer.layers import bits_by_layer, unneeded_layers
from analyzer.text import counted
from analyzer.timing import durations
from codec.errors import InputError

METRIC_TITLES = {"psnr_y": "PSNR Y", "psnr_cb": "PSNR Cb", "psnr_cr": "PSNR Cr", "ssim": "SSIM"}
# What lies beside the encodes in an encoder's output folder.
NO_ENCODES = (".txt", ".log", ".csv", ".json", ".cfg", ".md5", ".png")


@dataclass(frozen=True, slots=True)
class Point:
    file: str
    frames: int
    bits: int
    bit_rate: float | None  # in bits a second, if the file has times
    quality: dict[str, float]  # by the keys of METRIC_TITLES; means over the frames
    notes: list[str]


@dataclass(frozen=True, slots=True)
class Delta:
    """B against A. `reason` says why a figure is None."""

    bd_rate: float | None
    bd_quality: float | None
    reason: str | None


def is_set(path: Path) -> bool:
    return path.is_dir() or (not path.exists() and any(sign in str(path) for sign in "*?["))


def encodes_in(path: Path) -> list[Path]:
    """Of a folder, or those that match a pattern."""
    pattern = str(Path(glob.escape(str(path)), "*") if path.is_dir() else path)
    files = [Path(name) for name in sorted(glob.glob(pattern))]  # noqa: PTH207
    encodes = [
        file
        for file in files
        if file.is_file() and file.suffix.lower() not in NO_ENCODES and not is_uncompressed(file)
    ]
    if len(encodes) < MIN_POINTS:
        found = counted(len(encodes), "encode")
        raise InputError(f"{path}: {found} found, but a curve needs {MIN_POINTS} or more")
    return encodes


def measure(
    video: StreamVideo,
    source: Path,
    given: RawFormat | None = None,
    pictures: slice = slice(None),
    progress: Progress = lambda *_: None,
) -> Point:
    with SourceVideo.of(video.file, source, given) as original:
        comparison = Comparison(video, None, original)
        comparison.run(pictures, progress)
    quality = comparison.quality.get("a_to_source")
    with naming(video.path):
        if not quality or len(quality.frames) < comparison.frames:
            lengths = f"{counted(len(video.formats), 'frame')}, the source {len(original.formats)}"
            raise InputError(f"not all of its frames can be measured: it has {lengths}")
    by_layer = bits_by_layer(video.file, video.file.index.select(pictures))
    bits = sum(by_layer[layer] for layer in by_layer.keys() - unneeded_layers(video.pictures[0]))
    steps = durations(video.file, video.file.index.known)
    return Point(
        str(video.path),
        comparison.frames,
        bits,
        bits / sum(steps[pictures]) if steps else None,
        dict(zip(METRIC_TITLES, quality.mean_psnr, strict=False)) | {"ssim": quality.ssim},
        comparison.notes,
    )


class Curves:
    """A is the anchor, and B is tested against it."""

    def __init__(self, a: Sequence[Point], b: Sequence[Point]) -> None:
        self.a, self.b = (sorted(points, key=lambda point: point.bits) for points in (a, b))
        points = [*a, *b]
        for point in points:
            if point.frames != a[0].frames:
                raise InputError(
                    f"{point.file} has {counted(point.frames, 'frame')}, but {a[0].file} has "
                    f"{a[0].frames}; all encodes must cover the same frames"
                )
        self.metrics = [name for name in METRIC_TITLES if all(name in p.quality for p in points)]
        self.notes = list(dict.fromkeys(note for point in points for note in point.notes))

    def curves(self, metric: str) -> tuple[Curve, Curve]:
        """Rates are bits a frame, which need no frame rate."""
        a, b = ([(p.bits / p.frames, p.quality[metric]) for p in side] for side in (self.a, self.b))
        return a, b

    def delta(self, metric: str) -> Delta:
        figures: list[float | None] = []
        reason = None
        for figure in (bd_rate, bd_quality):
            try:
                figures.append(figure(*self.curves(metric)))
            except InputError as error:
                figures.append(None)
                reason = reason or str(error)
        return Delta(figures[0], figures[1], reason)

    def report(self) -> dict[str, Any]:
        sides = {
            side: [
                {"file": p.file, "frames": p.frames, "bits": p.bits, "bit_rate": p.bit_rate}
                | p.quality
                for p in points
            ]
            for side, points in (("a", self.a), ("b", self.b))
        }
        deltas = {metric: asdict(self.delta(metric)) for metric in self.metrics}
        return {**sides, "deltas": deltas, "notes": self.notes}

"""PSNR and SSIM of one video against another, frame by frame."""

import math
from dataclasses import dataclass
from statistics import fmean
from typing import Any

from analyzer.compare import metrics
from analyzer.compare.frame import Frame, common_depths


@dataclass(frozen=True, slots=True)
class FrameQuality:
    frame: int
    psnr: tuple[float, ...]  # by plane, in dB
    ssim: float  # of luma

    @classmethod
    def of(cls, index: int, a: Frame, b: Frame) -> "FrameQuality":
        depths = common_depths(a, b)
        planes = list(zip(a.at_depths(depths), b.at_depths(depths), depths, strict=True))
        psnr = [metrics.psnr(metrics.mean_squared_error(x, y), depth) for x, y, depth in planes]
        return cls(index, tuple(psnr), metrics.ssim(*planes[0]))


class Quality:
    def __init__(self) -> None:
        self.frames: list[FrameQuality] = []

    def add(self, index: int, a: Frame, b: Frame) -> None:
        self.frames.append(FrameQuality.of(index, a, b))

    @property
    def mean_psnr(self) -> list[float]:
        """The mean of the frames' PSNRs, as the reference encoders report it."""
        return [fmean(plane) for plane in self._psnr_by_plane()]

    @property
    def psnr(self) -> list[float]:
        """The PSNR of the frames' mean squared error, as FFmpeg reports it."""
        errors = [fmean(10 ** (-value / 10) for value in plane) for plane in self._psnr_by_plane()]
        return [-10 * math.log10(error) if error else math.inf for error in errors]

    @property
    def ssim(self) -> float:
        return fmean(frame.ssim for frame in self.frames)

    def report(self) -> dict[str, Any]:
        return {
            "psnr": self.psnr,
            "mean_psnr": self.mean_psnr,
            "ssim": self.ssim,
            "frames": [
                {"frame": frame.frame, "psnr": list(frame.psnr), "ssim": frame.ssim}
                for frame in self.frames
            ],
        }

    def _psnr_by_plane(self) -> list[tuple[float, ...]]:
        return list(zip(*(frame.psnr for frame in self.frames), strict=False))

"""What the window shows beside a picture: another video's frame, or how the two differ."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from analyzer.colour import RESIDUAL_GAIN, plane_to_rgb, residual_to_rgb, to_rgb
from analyzer.compare import maps, metrics
from analyzer.compare.frame import Frame, comparable
from analyzer.compare.naming import naming
from analyzer.compare.quality import FrameQuality
from analyzer.compare.raw_format import describe
from analyzer.compare.stream_video import StreamVideo, Video
from analyzer.compare.wording import decibels, similarity
from analyzer.inspection import Box, outline_block
from analyzer.overlays.drawing import Drawing, LegendEntry
from analyzer.samples import COMPONENT_NAMES
from analyzer.text import counted
from analyzer.view import View, build_view
from codec.errors import InputError
from codec.picture import ParsedPicture, PictureFormat, Planes
from codec.standard import Standard

PICTURE, DIFFERENCE = "Picture", "Difference"
MAPS = {
    "Differing samples": maps.differing_samples,
    "PSNR map": maps.psnr_map,
    "SSIM map": maps.ssim_map,
    "QP difference": maps.qp_map,
    "Partition difference": maps.partition_map,
}
CONTENTS = (PICTURE, DIFFERENCE, *MAPS)
Position = tuple[int, int]


@dataclass(frozen=True, slots=True)
class Counterpart:
    rgb: NDArray[np.uint8]
    format: PictureFormat
    drawing: Drawing
    planes: Planes  # whose values are written into the samples
    facts: list[str]
    parsed: ParsedPicture  # whose blocks it shows
    standard: Standard

    def selected_boxes(self, view: View) -> list[Box]:
        """Its own CU at the place that is selected in `view`."""
        if not view.selection.position:
            return []
        origin = view.decoded.parsed.coded.sequence.format
        position = moved(view.selection.position, origin, self.format)
        block = outline_block(self.standard, self.parsed, *position)
        return [part.box for part in (block.sections if block else ()) if part.kind == "CU"]


def counterpart_of(
    view: View, video: Video, content: str, cancelled: Callable[[], bool] = lambda: False
) -> Counterpart:
    """Raises InputError where there is nothing to show."""
    index, a = view.decoded.parsed.coded.output_index, Frame.of(view.decoded)
    if index is None:
        raise InputError("this picture is not output, so no frame goes with it")
    if index >= len(video.formats):
        raise InputError(f"it ends after {counted(len(video.formats), 'frame')}")
    b = video.frame(index, cancelled) if isinstance(video, StreamVideo) else video.frame(index)
    fits = comparable(a.format, b.format)
    facts = [f"frame {index}", *(_quality(index, a, b) if fits else [describe(b.format)])]
    if content == PICTURE and isinstance(video, StreamVideo):
        return _other_stream(view, video, index, facts, cancelled)
    if not fits:
        raise InputError(f"it is {describe(b.format)}, which does not fit {describe(a.format)}")
    sequence, component = view.decoded.parsed.coded.sequence, view.selection.component
    planes, drawing = b.uncropped(a.format), Drawing()
    if component is not None and component >= len(planes):
        component = 0
    if content == PICTURE:
        rgb = (
            to_rgb(planes, sequence)
            if component is None
            else plane_to_rgb(planes, component, sequence)
        )
    elif content == DIFFERENCE:
        planes = tuple(map(metrics.difference, a.uncropped(a.format), planes))
        missing = [np.zeros_like(plane, np.int32) for plane in a.uncropped(a.format)[len(planes) :]]
        rgb = residual_to_rgb((*planes, *missing), component, sequence)
        drawing.legend.append(LegendEntry(f"A less this, ×{RESIDUAL_GAIN} around grey"))
    else:
        drawing = replace(MAPS[content](a, b, component), lines=view.drawing.lines)
        rgb, planes = to_rgb(a.uncropped(a.format), sequence, grey=True), ()
    assert view.scene
    return Counterpart(
        rgb, a.format, drawing, planes, facts, view.scene.parsed, view.scene.standard
    )


def moved(position: Position, origin: PictureFormat, target: PictureFormat) -> Position:
    """The same place in the frame, in a picture of another size or cropping."""
    scale = target.cropped_size[0] / origin.cropped_size[0]
    x, y = (int((position[n] - origin.crop[2 * n]) * scale) + target.crop[2 * n] for n in (0, 1))
    return x, y


def _quality(index: int, a: Frame, b: Frame) -> list[str]:
    quality = FrameQuality.of(index, a, b)
    if all(np.isinf(quality.psnr)):
        return ["identical to A"]
    planes = zip(COMPONENT_NAMES, quality.psnr, strict=False)
    first, *others = (f"{name} {decibels(value)}" for name, value in planes)
    return [f"against A: {first}", *others, f"SSIM {similarity(quality.ssim)}"]


def _other_stream(
    view: View, video: StreamVideo, index: int, facts: list[str], cancelled: Callable[[], bool]
) -> Counterpart:
    """With the overlays, the stage and the component that are chosen for the first."""
    coded, own_format = video.pictures[index], video.formats[index]
    selection = replace(view.selection, picture=coded.number, position=None, span=None)
    with naming(video.path):
        other = build_view(video.file, selection, None, cancelled)
    facts.insert(1, f"picture {coded.number}, {coded.slice_type}, {coded.bits:,} bits")
    if other.decoded.problems or other.decoded.caveats:
        facts.append("damaged or in doubt")
    # The legends that the two share are under the picture. A fill's scale can be its own.
    legend = [entry for entry in other.drawing.legend if entry not in view.drawing.legend]
    drawing = replace(other.drawing, legend=legend)
    parsed, standard = other.decoded.parsed, video.file.standard
    return Counterpart(other.rgb, own_format, drawing, other.planes, facts, parsed, standard)

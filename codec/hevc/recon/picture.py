"""Reconstructs a picture from its tables: prediction and residual, then the loop filters."""

from collections.abc import Mapping

from codec.hevc.layers.prediction import inter_layer_planes
from codec.hevc.picture import ParsedHevcPicture
from codec.hevc.recon.reconstruction import Reconstruction
from codec.picture import Planes
from codec.recordings import Stages
from codec.reruns import StageRecorder
from codec.spreading import ALONE, Spread


def reference_planes(
    parsed: ParsedHevcPicture, earlier: Mapping[int, Planes]
) -> list[Planes | None]:
    """For each of the picture's references that a slice lists. A missing one is mid-grey."""
    picture = parsed.coded
    grey = None
    if any(reference.picture is None for reference in picture.references):
        grey = picture.sequence.format.new_planes(grey=True)
    lower = inter_layer_planes(picture, earlier) if picture.layer else {}
    return [
        grey
        if reference.picture is None
        else earlier.get(reference.picture)
        if reference.layer is None
        else lower.get(reference.layer)
        for reference in picture.references
    ]


def _begin(
    parsed: ParsedHevcPicture, earlier: Mapping[int, Planes]
) -> tuple[Planes, list[Reconstruction]]:
    """CTUs that were not decoded stay mid-grey."""
    picture = parsed.coded
    # A broken block vector can point at samples that are still to come.
    copies_blocks = bool(picture.pps.pps_curr_pic_ref_enabled_flag)
    planes = picture.sequence.format.new_planes(grey=parsed.damaged or copies_blocks)
    references = reference_planes(parsed, {**earlier, picture.number: planes})
    colour_planes = range(1 + len(parsed.chroma_plane_tables))
    return planes, [Reconstruction(parsed, planes, references, plane) for plane in colour_planes]


def reconstruct(
    parsed: ParsedHevcPicture, earlier: Mapping[int, Planes], spread: Spread = ALONE
) -> Planes:
    planes, parts = _begin(parsed, earlier)
    for part in parts:
        part.predict_and_add(spread)
        part.deblock(spread)
        part.apply_sao(spread)
    for plane in planes:
        plane.flags.writeable = False
    return planes


def record_stages(parsed: ParsedHevcPicture, earlier: Mapping[int, Planes]) -> Stages:
    planes, parts = _begin(parsed, earlier)
    recorder = StageRecorder(parsed, planes, parts)
    for part in parts:
        part.predict_and_add()
    before_deblocking = tuple(plane.copy() for plane in planes)
    edge_counts = [part.deblock() for part in parts]
    before_sao = tuple(plane.copy() for plane in planes)
    for part in parts:
        part.apply_sao()
    return Stages(
        recorder.prediction(before_deblocking),
        recorder.residual,
        before_deblocking,
        before_sao,
        planes,
        recorder.dequantised,
        recorder.edges[: edge_counts[0]].copy(),
    )

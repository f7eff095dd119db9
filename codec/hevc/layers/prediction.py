"""Makes a lower layer's picture fit to be a reference picture of this one (clause H.8.1.4)."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from codec.errors import UnsupportedError
from codec.hevc.layers.geometry import geometry_between
from codec.hevc.layers.recon.colour_mapping import map_colours
from codec.hevc.layers.recon.resampling import resample, resample_motion
from codec.hevc.layers.references import not_in_file
from codec.hevc.picture import CodedHevcPicture
from codec.picture import ParsedPicture, Planes


def inter_layer_planes(
    picture: CodedHevcPicture, earlier: Mapping[int, Planes]
) -> dict[int, Planes]:
    """By reference layer. Raises UnsupportedError if one is not part of the stream at all."""
    declared = picture.sps.layer.vps.layers if picture.sps.layer else {}
    for reference in (entry for entries in picture.reference_lists for entry in entries):
        if reference.layer == 0 and reference.picture is None and (absence := declared[0].absence):
            raise UnsupportedError(f"layer {picture.layer}: {not_in_file(0)}: {absence}")
    fitted = {}
    target = picture.sequence.format
    for lower in picture.needs_layers:
        geometry = geometry_between(picture, lower)
        planes, source = earlier[~lower.layer], lower.sequence.format
        if geometry.colour_mapping:
            planes, source = map_colours(planes, source, geometry.colour_mapping)
        shifts = [
            ours - theirs
            for ours, theirs in zip(target.bit_depths, source.bit_depths, strict=False)
        ]
        if (
            not geometry.same_grid
            or source.chroma_format_idc != target.chroma_format_idc
            or min(shifts) < 0
        ):
            planes = resample(planes, source, target, geometry)
        elif any(shifts):
            planes = tuple(
                np.left_shift(plane, shift, dtype=target.sample_type)
                for plane, shift in zip(planes, shifts, strict=True)
            )
        fitted[lower.layer] = planes
    return fitted


def inter_layer_motion(picture: CodedHevcPicture, lower: ParsedPicture) -> NDArray[np.uint8]:
    """A row for each of the picture's separately coded colour planes."""
    geometry = geometry_between(picture, lower.coded)
    planes = 3 if picture.sps.separate_colour_plane_flag else 1
    fields = [lower.motion[min(plane, len(lower.motion) - 1)] for plane in range(planes)]
    if not geometry.same_grid:
        formats = lower.coded.sequence.format, picture.sequence.format
        fields = [resample_motion(field, *formats, geometry) for field in fields]
    return np.stack(fields)

"""Reconstructs a frame from its tables: prediction and residual, then deblocking."""

from collections.abc import Mapping

import numpy as np

from codec.avc.picture import CodedAvcPicture, ParsedAvcPicture
from codec.avc.recon.reconstruction import NOT_VISITED, Reconstruction
from codec.picture import Planes
from codec.recordings import Stages


def frame_stores(
    picture: CodedAvcPicture, own: Planes, earlier: Mapping[int, Planes]
) -> dict[int, Planes]:
    """The planes of each frame that a list names. A missing one is mid-grey."""
    held, listed = {**earlier, picture.number: own}, picture.stores
    grey = picture.sequence.format.new_planes(grey=True) if None in listed.values() else ()
    return {store: grey if number is None else held[number] for store, number in listed.items()}


def _begin(
    parsed: ParsedAvcPicture, earlier: Mapping[int, Planes]
) -> tuple[Planes, list[Reconstruction]]:
    """What was not decoded, and a field that was never coded, stay mid-grey."""
    picture = parsed.coded
    planes = picture.sequence.format.new_planes(grey=parsed.damaged or picture.is_lone_field)
    stores = frame_stores(picture, planes, earlier)
    colour_planes = range(1 + len(parsed.chroma_plane_tables))
    return planes, [Reconstruction(parsed, planes, stores, plane) for plane in colour_planes]


def reconstruct(parsed: ParsedAvcPicture, earlier: Mapping[int, Planes]) -> Planes:
    planes, parts = _begin(parsed, earlier)
    for parity in parsed.coded.parities:
        for part in parts:
            part.predict_and_add(parity)
            part.deblock(parity)
    for plane in planes:
        plane.flags.writeable = False
    return planes


def record_stages(parsed: ParsedAvcPicture, earlier: Mapping[int, Planes]) -> Stages:
    """Of separately coded colour planes, coefficients and edges are those of the first."""
    planes, parts = _begin(parsed, earlier)
    predicted = [np.full(plane.shape, -1, np.int32) for plane in planes]
    residual = tuple(np.zeros(plane.shape, np.int32) for plane in planes)
    all_tables = (parsed.tables, *parsed.chroma_plane_tables)
    dequantised = [tables.coefficients["level"].copy() for tables in all_tables]
    edges = [
        part.attach_recorder(predicted[index:], residual[index:], dequantised[index])
        for index, part in enumerate(parts)
    ]
    unfiltered = tuple(plane.copy() for plane in planes)
    # A second field is predicted from the first as that is after deblocking.
    for parity in parsed.coded.parities:
        rows = slice(parity - 1, None, 2) if parity else slice(None)
        for part in parts:
            part.predict_and_add(parity)
        for kept, plane in zip(unfiltered, planes, strict=True):
            kept[rows] = plane[rows]
        for part in parts:
            part.deblock(parity)
    prediction = tuple(
        np.where(recorded < 0, plane, recorded).astype(plane.dtype)
        for recorded, plane in zip(predicted, unfiltered, strict=True)
    )
    visited = edges[0][edges[0]["x"] != NOT_VISITED]
    return Stages(prediction, residual, unfiltered, None, planes, dequantised[0], visited)

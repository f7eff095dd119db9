"""Reconstructs a frame from its tables: prediction and residual, then deblocking."""

from collections.abc import Mapping

from codec.avc.picture import CodedAvcPicture, ParsedAvcPicture
from codec.avc.recon.reconstruction import NOT_VISITED, Reconstruction
from codec.picture import Planes
from codec.recordings import Stages
from codec.reruns import StageRecorder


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
    planes, parts = _begin(parsed, earlier)
    recorder = StageRecorder(parsed, planes, parts)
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
    return Stages(
        recorder.prediction(unfiltered),
        recorder.residual,
        unfiltered,
        None,
        planes,
        recorder.dequantised,
        recorder.edges[recorder.edges["x"] != NOT_VISITED],
    )

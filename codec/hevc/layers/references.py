"""What a picture takes from other layers, as far as the headers tell."""

from collections.abc import Mapping
from copy import copy

from codec.errors import StreamError
from codec.hevc.headers.slice_header import SliceHeader
from codec.hevc.layers.geometry import geometry_between
from codec.hevc.picture import CodedHevcPicture
from codec.picture import Reference

PictureByLayer = Mapping[int, CodedHevcPicture]


def inter_layer_references(
    picture: CodedHevcPicture, header: SliceHeader, beside: PictureByLayer, latest: PictureByLayer
) -> tuple[tuple[Reference, ...], list[str]]:
    """Both inter-layer sets, and what is wrong with them. `beside` is its access unit."""
    assert picture.sps.layer
    references, faults = [], []
    for layer in (*header.inter_layer[0], *header.inter_layer[1]):
        number = None
        if lower := beside.get(layer):
            try:
                geometry_between(picture, lower)
                number = lower.number
            except StreamError as error:
                faults.append(f"it cannot be predicted from layer {layer}: {error}")
        elif header.lists and layer in latest:
            faults.append(f"a reference picture is missing: that of layer {layer}")
        elif header.lists:
            absence = picture.sps.layer.vps.layers[layer].absence
            faults.append(not_in_file(layer) + (f": {absence}" if absence else " so far"))
        references.append(Reference(picture.poc, True, number, layer=layer))
    return tuple(references), faults


def not_in_file(layer: int) -> str:
    name = f"layer {layer}" if layer else "the base layer"
    return f"it is predicted from {name}, which is not in the file"


def inherit_scaling_lists(picture: CodedHevcPicture, latest: PictureByLayer) -> list[str]:
    """From the sets that are active in the layers that its own sets name. Gives any faults."""
    faults = []
    for name, lender in (
        ("sps", picture.sps.sps_scaling_list_ref_layer_id),
        ("pps", picture.pps.multilayer.pps_scaling_list_ref_layer_id),
    ):
        if lender is None or not picture.layer:
            continue
        if source := latest.get(lender):
            own = copy(getattr(picture, name))
            own.scaling_lists = getattr(source, name).scaling_lists or own.scaling_lists
            setattr(picture, name, own)
        else:
            faults.append(f"its scaling lists are those of layer {lender}, which is missing")
    return faults

"""The layers of a stream, as seen from the one that is open."""

from collections import Counter
from collections.abc import Callable, Iterable
from typing import Any

from analyzer.decoder import Decoded, Decoder
from analyzer.open_file import OpenFile
from analyzer.text import counted
from codec.picture import CodedPicture, Planes


def picture_beside(picture: CodedPicture, layer: int) -> CodedPicture | None:
    """That layer's picture in the same access unit."""
    if layer not in picture.layers:
        return None
    order = sorted(picture.layers)
    serial = picture.serial + order.index(layer) - order.index(picture.layer)
    return next((each for each in (picture, *picture.other_layers) if each.serial == serial), None)


def decode_any_layer(
    file: OpenFile, picture: CodedPicture, cancelled: Callable[[], bool] = lambda: False
) -> Decoded:
    """Through the file's cache, which all layers share."""
    if picture.layer == file.layer:
        return file.decode(picture.number, cancelled=cancelled)
    decoder = Decoder(file.standard, picture.same_layer, file.cache)
    (decoded,) = decoder.run([picture.number], True, cancelled)
    return decoded


def earlier_planes(
    file: OpenFile, picture: CodedPicture, cancelled: Callable[[], bool] = lambda: False
) -> dict[int, Planes]:
    """What `Standard.reconstruct` and its kin take as `earlier`."""
    own = file.index.known if picture.layer == file.layer else picture.same_layer
    sources = {number: own[number] for number in picture.needs_samples_of}
    sources |= {~lower.layer: lower for lower in picture.needs_layers}
    decoded = {key: decode_any_layer(file, source, cancelled) for key, source in sources.items()}
    return {key: each.samples.planes for key, each in decoded.items() if each.samples}


def unneeded_layers(picture: CodedPicture) -> set[int]:
    """The declared ones that its layer is not predicted from, even through others."""
    needed = {picture.layer}
    for info in sorted(picture.declared_layers, key=lambda info: -info.layer):
        if info.layer in needed:
            needed.update(info.reference_layers)
    return {info.layer for info in picture.declared_layers} - needed


def bits_by_layer(file: OpenFile, pictures: Iterable[CodedPicture]) -> dict[int, int]:
    """By nuh_layer_id, of all units that are booked with these pictures."""
    bits: Counter[int] = Counter()
    for picture in pictures:
        for info in file.standard.units(picture):
            bits[info.layer] += 8 * info.unit.span
    return dict(sorted(bits.items()))


def layer_facts(file: OpenFile) -> list[dict[str, Any]]:
    """A record for each declared layer; none for a single-layer stream."""
    own = file.index.all()
    declared = {info.layer: info for picture in own[::-1] for info in picture.declared_layers}
    if not declared:
        return []
    pictures = [each for picture in own for each in (picture, *picture.other_layers)]
    counts, bits = Counter(each.layer for each in pictures), bits_by_layer(file, own)
    sequences = {each.layer: each.sequence for each in pictures[::-1]}
    facts = []
    for layer, info in sorted(declared.items()):
        sequence = sequences.get(layer)
        width, height = sequence.format.cropped_size if sequence else (None, None)
        facts.append(
            {
                "layer": layer,
                "role": info.role,
                "reference_layers": list(info.reference_layers),
                "pictures": counts[layer],
                "bits": bits.get(layer, 0),
                "profile": sequence and sequence.profile,
                "width": width,
                "height": height,
                "chroma_format": sequence and sequence.format.chroma_format,
                "bit_depth_luma": sequence and sequence.format.bit_depths[0],
                "not_decoded": info.refusal or None,
            }
        )
    return facts


def layer_line(facts: dict[str, Any]) -> tuple[str, str]:
    """A label and its text, for one record of `layer_facts`."""
    parts = [facts["role"]]
    if facts["pictures"]:
        pictures = "{profile}, {width}x{height}, {chroma_format}, {bit_depth_luma}-bit"
        parts.append(pictures.format_map(facts))
    parts.append(f"{counted(facts['pictures'], 'picture')}, {facts['bits']:,} bits")
    if facts["reference_layers"]:
        parts.append("predicted from " + ", ".join(map(str, facts["reference_layers"])))
    if facts["not_decoded"]:
        parts.append(f"not decoded: {facts['not_decoded']}")
    return f"Layer {facts['layer']}", "; ".join(parts)

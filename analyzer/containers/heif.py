"""The image items of a HEIF file (ISO/IEC 23008-12). PyAV tells too little of them."""

from collections import defaultdict
from dataclasses import dataclass

from analyzer.containers.boxes import Box, Cursor
from analyzer.containers.facts import Description, Grid, Item, Track, UnitsAndDamage
from analyzer.containers.properties import CODECS, describe
from codec.bytestream import ByteSource, Packet
from codec.errors import StreamError
from codec.length_prefixed import split_sample

MAX_EXTENTS = 1 << 18
AUXILIARY_ROLES = {"auxid:1": "alpha", "alpha": "alpha", "auxid:2": "depth", "depth": "depth"}

Extents = list[tuple[int, int]]  # start and end in the file
References = dict[str, dict[int, list[int]]]  # by type, and by the item that refers


@dataclass(frozen=True, slots=True)
class _Joined:
    """An item's extents as one run of bytes, which counts from the first one's offset."""

    source: ByteSource
    extents: Extents
    size: int

    def read(self, offset: int, size: int) -> bytes:
        skip, data = offset - self.extents[0][0], b""
        for start, end in self.extents:
            if skip < end - start and len(data) < size:
                data += self.source.read(start + skip, min(end - start - skip, size - len(data)))
            skip = max(skip - (end - start), 0)
        return data


def image_tracks(meta: Box) -> list[Track]:
    """One track for each codec, with the primary image or its tiles first."""
    items = _items(meta)
    if not any(item.description.tag in CODECS for item in items.values()):
        return []
    locations, references = _locations(meta), _references(meta)
    primary = _primary_id(meta)
    _assign_properties(meta, items)
    grids = [
        _grid(item, _joined(meta.source, locations.get(item.id, [])), items, references)
        for item in sorted(items.values(), key=lambda item: item.id != primary)
        if item.description.tag == "grid"
    ]
    _assign_roles(items, references, grids, primary)
    first = [primary, *references["dimg"].get(primary, [])]
    tiles = [tile.id for grid in grids for tile in grid.tiles]
    # An image that is predicted from others comes after them, as the file lists it.
    order = list(items) if references["pred"] else [*first, *tiles, *items]
    by_codec = defaultdict(list)
    for item in (items[key] for key in dict.fromkeys(order) if key in items):
        if codec := CODECS.get(item.description.tag):
            by_codec[codec].append(item)
    return [_track(codec, meta.source, by_codec[codec], locations, grids) for codec in by_codec]


def _track(
    codec: str,
    source: ByteSource,
    items: list[Item],
    locations: dict[int, Extents],
    grids: list[Grid],
) -> Track:
    for number, item in enumerate(items):
        item.packet = number

    def read() -> UnitsAndDamage:
        in_force = None
        for number, item in enumerate(items):
            extents, records = locations.get(item.id, []), item.description.records
            data = _joined(source, extents)
            if data.size:
                if in_force != (in_force := [record.offset for record in records]):
                    yield from item.description.parameter_sets()
                start, length_field = data.extents[0][0], records[0].length_field if records else 4
                place = data if len(data.extents) > 1 else source
                packet = Packet(number, start)
                yield from split_sample(place, start, start + data.size, length_field, packet)
            if not extents:
                yield f"the data of item {item.id} is not in this file"
            elif data.extents != extents:
                yield f"the file is cut short: it ends before the end of item {item.id}"

    ids = {item.id for item in items}
    own = [grid for grid in grids if grid.tiles and grid.tiles[0].id in ids]
    shown = own[0].item if own and own[0].item.role == "primary" else items[0]
    track = Track(shown.id, codec, read, [shown.description], items=items, grids=own)
    track.why_empty = "the file is cut short, or its images lie in another file"
    if items[0].description.encryption:
        shown.description.encryption = items[0].description.encryption
    return track


def _joined(source: ByteSource, extents: Extents) -> _Joined:
    inside = [(start, min(end, source.size)) for start, end in extents if start < source.size]
    return _Joined(source, inside, sum(end - start for start, end in inside))


def _items(meta: Box) -> dict[int, Item]:
    items = {}
    if listing := meta.find("iinf"):
        for entry in listing.after(8 if listing.body().unsigned(1) else 6).children():
            body = entry.body()
            if entry.type == "infe" and (version := body.version_and_flags()[0]) >= 2:
                key, protection = body.unsigned(2 if version == 2 else 4), body.unsigned(2)
                description = Description(
                    body.code(), encryption="a protected item" * bool(protection)
                )
                items[key] = Item(key, "image", description)
    return items


def _primary_id(meta: Box) -> int:
    if not (box := meta.find("pitm")):
        return -1
    body = box.body()
    return body.unsigned(4 if body.version_and_flags()[0] else 2)


def _locations(meta: Box) -> dict[int, Extents]:
    """Items whose data lies in another file or another item have none."""
    if not (box := meta.find("iloc")):
        raise StreamError("it has no iloc box, which says where the images lie")
    body, inline = box.body(), meta.find("idat")
    version, _ = body.version_and_flags()
    offset_size, length_size = divmod(body.unsigned(1), 16)
    base_size, index_size = divmod(body.unsigned(1), 16)
    id_size, room = 4 if version > 1 else 2, MAX_EXTENTS
    locations = {}
    for _ in range(body.unsigned(id_size)):
        key, method = body.unsigned(id_size), body.unsigned(2 * bool(version)) & 15
        elsewhere, base, count = body.unsigned(2), body.unsigned(base_size), body.unsigned(2)
        if (room := room - count - 1) < 0:
            raise StreamError(f"its items have more extents than Bitloupe's limit of {MAX_EXTENTS}")
        within = None if elsewhere else {0: Box.file(meta.source), 1: inline}.get(method)
        extents = []
        for _ in range(count):
            body.take(index_size * bool(version))
            offset, length = base + body.unsigned(offset_size), body.unsigned(length_size)
            if within:
                start = within.start + offset
                extents.append((start, start + length if length else max(within.end, start)))
        if (
            sum(end - start for start, end in _joined(meta.source, extents).extents)
            > meta.source.size
        ):
            raise StreamError(f"item {key} is larger than the file")
        locations[key] = extents
    return locations


def _references(meta: Box) -> References:
    references: References = defaultdict(dict)
    if box := meta.find("iref"):
        size = 4 if box.body().unsigned(1) else 2
        for entry in box.after(4).children():
            body = entry.body()
            key = body.unsigned(size)
            references[entry.type][key] = [body.unsigned(size) for _ in range(body.unsigned(2))]
    return references


def _assign_properties(meta: Box, items: dict[int, Item]) -> None:
    group, listing = meta.find("iprp"), meta.find("iprp", "ipco")
    if not group or not listing:
        return
    properties = dict(enumerate(listing.children(), 1))
    for body in (box.body() for box in group.children() if box.type == "ipma"):
        version, flags = body.version_and_flags()
        size, mask = (2, 0x7FFF) if flags & 1 else (1, 0x7F)
        for _ in range(body.unsigned(4)):
            key = body.unsigned(4 if version else 2)
            numbers = dict.fromkeys(body.unsigned(size) & mask for _ in range(body.unsigned(1)))
            if key in items:
                describe(items[key].description, filter(None, map(properties.get, numbers)))


def _grid(item: Item, data: _Joined, items: dict[int, Item], references: References) -> Grid:
    body = Cursor(data.read(data.extents[0][0], 12) if data.size else b"", "grid")
    tiles = [items[key] for key in references["dimg"].get(item.id, []) if key in items]
    try:
        size = 4 if body.unsigned(2) & 1 else 2
        rows, columns = body.unsigned(1) + 1, body.unsigned(1) + 1
        return Grid(item, rows, columns, (body.unsigned(size), body.unsigned(size)), tiles)
    except StreamError:  # Its tiles are still of use.
        return Grid(item, 0, 0, (0, 0), tiles)


def _assign_roles(
    items: dict[int, Item], references: References, grids: list[Grid], primary: int
) -> None:
    for item in items.values():
        if item.id == primary:
            item.role = "primary"
        elif item.id in references["thmb"]:
            item.role = "thumbnail"
        elif kind := item.description.details.get("Auxiliary type"):
            known = (role for ending, role in AUXILIARY_ROLES.items() if kind.endswith(ending))
            item.role = next(known, "auxiliary")
    for tile in (tile for grid in grids for tile in grid.tiles if tile.id != primary):
        tile.role = "tile"

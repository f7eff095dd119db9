"""Assembles a HEIF grid from the pictures that are its tiles."""

from collections.abc import Iterable
from dataclasses import replace

from analyzer.containers.facts import Grid
from analyzer.decoder import Decoded
from analyzer.input_pictures import packet_of
from analyzer.open_file import OpenFile
from codec.errors import InputError
from codec.picture import Planes, SequenceInfo

MAX_GRID_SAMPLES = 1 << 28


def grid_of(file: OpenFile, picture: int) -> Grid | None:
    """The first grid of which the picture is a tile."""
    grids = file.container.track.grids if file.container else []
    return next((grid for grid in grids if picture in tile_pictures(file, grid)), None)


def tile_pictures(file: OpenFile, grid: Grid) -> list[int | None]:
    """The picture of each tile, in raster order; None for one that cannot be read."""
    numbers: dict[int | None, int] = {}
    for picture in file.index.all():
        if packet := packet_of(picture):
            numbers.setdefault(packet.number, picture.number)
    return [numbers.get(tile.packet) for tile in grid.tiles[: grid.rows * grid.columns]]


def assemble(
    file: OpenFile, grid: Grid, decoded: Iterable[Decoded] | None = None
) -> tuple[Planes, SequenceInfo]:
    """The planes, and a sequence whose format crops them. Missing tiles are mid-grey.

    `decoded` may bring the tiles' pictures; otherwise they are decoded through the cache.
    """
    places = tile_pictures(file, grid)
    numbers = sorted({number for number in places if number is not None})
    if not numbers:
        raise InputError(f"no tile of grid {grid.item.id} can be read")
    sequence = file.index.known[numbers[0]].sequence
    tile_width, tile_height = sequence.format.cropped_size
    width, height = grid.columns * tile_width, grid.rows * tile_height
    if width * height > MAX_GRID_SAMPLES:
        limit = f"{MAX_GRID_SAMPLES:,} samples"
        raise InputError(f"a grid of {width}x{height} is above Bitloupe's limit of {limit}")
    right, bottom = (
        max(width - (grid.size[0] or width), 0),
        max(height - (grid.size[1] or height), 0),
    )
    whole = replace(sequence.format, width=width, height=height, crop=(0, right, 0, bottom))
    planes = whole.new_planes(grey=True)
    for tile in decoded or map(file.decode, numbers):
        coded = tile.parsed.coded
        own = coded.sequence.format
        if (own.cropped_size, own.chroma_format_idc, own.bit_depths) != (
            (tile_width, tile_height),
            whole.chroma_format_idc,
            whole.bit_depths,
        ):
            raise InputError(f"the tiles of grid {grid.item.id} differ in size or format")
        assert tile.samples
        for place in (place for place, number in enumerate(places) if number == coded.number):
            row, column = divmod(place, grid.columns)
            for plane, part in zip(planes, own.cropped(tile.samples.planes), strict=True):
                rows, columns = part.shape
                plane[row * rows :, column * columns :][:rows, :columns] = part
    return planes, replace(sequence, format=whole)

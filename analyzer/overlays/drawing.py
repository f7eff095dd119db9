"""The few shapes that all overlays are made of. Coordinates are uncropped luma samples."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Rgb = tuple[int, int, int]
Coordinates = NDArray[np.float64]
Area = tuple[float, float, float, float]  # left, top, right, bottom
EVERYWHERE = (-np.inf, -np.inf, np.inf, np.inf)

# The colours of Okabe and Ito, which stay apart for colour-blind users.
ORANGE, SKY, GREEN, YELLOW = (230, 159, 0), (86, 180, 233), (0, 158, 115), (240, 228, 66)
BLUE, VERMILION, PURPLE, WHITE = (0, 114, 178), (213, 94, 0), (204, 121, 167), (255, 255, 255)
FILL_ALPHA = 165
# Lines have a shadow one pixel right and down, which keeps them visible on a light picture.
SHADOW = (40, 40, 40)

LABEL_PIXELS = 11  # the font's size on screen
LABEL_LINE_PIXELS = 12
LABEL_CHARACTER_PIXELS = 7
ARROW_HEAD_PIXELS = 6
LARGEST_ALIGNMENT = 256


@dataclass(frozen=True, slots=True)
class Fill:
    """Square cells of `cell` samples, from the picture's top left corner."""

    cell: int
    rgba: NDArray[np.uint8]

    @classmethod
    def of(cls, cell: int, colours: ArrayLike, choice: NDArray[Any]) -> "Fill":
        """Each cell takes the colour that `choice` gives it, or none for -1."""
        rgb = np.asarray(colours, np.uint8).reshape(-1, 3)
        palette = np.zeros((len(rgb) + 1, 4), np.uint8)
        palette[:-1, :3], palette[:-1, 3] = rgb, FILL_ALPHA
        packed = palette.view(np.uint32)[:, 0].take(choice)
        return cls(cell, packed.view(np.uint8).reshape(*choice.shape, 4))


@dataclass(frozen=True)
class Lines:
    colour: Rgb
    segments: Coordinates  # rows of x0, y0, x1, y1
    level: int  # higher levels are painted later
    width: int = 1  # in pixels
    dense: bool = False  # one shape or more for every block
    # A segment is left out while its size, in samples, is less than `least_pixels` on screen.
    sizes: NDArray[Any] | None = None
    least_pixels: float = 0

    def opacity(self, zoom: float) -> float:
        """Zoomed out, dense lines fade, or they would hide the picture."""
        return min(0.3 + 0.35 * zoom, 1.0) if self.dense else 1.0

    def placed(self, zoom: float, area: Area = EVERYWHERE) -> Coordinates:
        """The segments to paint of those that touch `area`."""
        segments, (left, top, right, bottom, sizes) = self.prepared
        shown = (right >= area[0]) & (bottom >= area[1]) & (left <= area[2]) & (top <= area[3])
        return segments.compress(shown & (sizes >= self.least_pixels / zoom), axis=0)

    def is_thinned(self, zoom: float) -> bool:
        return bool(self.prepared[1][-1].min(initial=np.inf) < self.least_pixels / zoom)

    @cached_property
    def prepared(self) -> tuple[Coordinates, NDArray[np.float32]]:
        """Segments, and their bounds and sizes in the form that is fastest to search."""
        segments, sizes = self._simplified()
        x0, y0, x1, y1 = segments.T.astype(np.float32, order="C")
        bounds = np.minimum(x0, x1), np.minimum(y0, y1), np.maximum(x0, x1), np.maximum(y0, y1)
        return segments, np.array(np.broadcast_arrays(*bounds, sizes), np.float32)

    def _simplified(self) -> tuple[Coordinates, ArrayLike]:
        return self.segments, np.inf if self.sizes is None else self.sizes


class Grid(Lines):
    """Sides of blocks. Zoomed out, only those on the coarser multiples of two remain."""

    def _simplified(self) -> tuple[Coordinates, ArrayLike]:
        x0, y0, x1, y1 = self.segments.T.astype(np.int64, order="C")
        upright = x0 == x1
        x, top, bottom = _runs(x0[upright], y0[upright], y1[upright])
        y, left, right = _runs(y0[~upright], x0[~upright], x1[~upright])
        segments = np.concatenate([columns(x, top, x, bottom), columns(left, y, right, y)])
        return segments, alignment(np.concatenate([x, y]))


class Arrows(Lines):
    """Each segment gets a head that keeps its size on screen, or is a dot if it has no length."""

    def placed(self, zoom: float, area: Area = EVERYWHERE) -> Coordinates:
        shafts = super().placed(zoom, area)
        pixels = np.hypot(*(shafts[:, 2:] - shafts[:, :2]).T) * zoom
        headed = pixels >= 3
        heads = np.minimum(pixels[headed] / 2, ARROW_HEAD_PIXELS) / zoom
        short = shafts[~headed]
        dots = short[:, [0, 1, 0, 1]] + np.array([-1, 0, 1, 0]) / zoom
        pointed = arrows(shafts[headed, :2], shafts[headed, 2:], heads)
        return np.concatenate([pointed, short[pixels[~headed] > 0], dots])


@dataclass(frozen=True)
class Labels:
    """Text that is painted only in the boxes that have room for it."""

    boxes: Coordinates  # rows of x, y, width, height
    texts: NDArray[np.str_]
    stacks: bool = True  # shares its boxes with other overlays' labels, and takes a line there
    line: int = 0
    line_count: int = 1
    always: bool = False  # painted even without room, for the few labels of marks

    @cached_property
    def _widths(self) -> NDArray[Any]:
        """Boxes of one size go by their longest text, so that they are labelled all or none."""
        sizes = self.boxes[:, 2].astype(np.intp)
        longest = np.zeros(sizes.max(initial=0) + 1, np.intp)
        np.maximum.at(longest, sizes, np.strings.str_len(self.texts))
        return np.asarray(longest[sizes] * LABEL_CHARACTER_PIXELS + 2)

    @cached_property
    def least_zooms(self) -> NDArray[Any]:
        height = self.line_count * LABEL_LINE_PIXELS
        zooms: NDArray[Any] = np.maximum(self._widths / self.boxes[:, 2], height / self.boxes[:, 3])
        return np.zeros_like(zooms) if self.always else zooms

    def placed(self, zoom: float, area: Area = EVERYWHERE) -> tuple[Coordinates, NDArray[np.str_]]:
        """The centres and texts of those that fit, and touch `area`."""
        x, y, width, height = self.boxes.T
        fits = (self.least_zooms <= zoom) & (y <= area[3]) & (y + height >= area[1])
        fits &= (x <= area[2]) & (x + width >= area[0])
        centres = centres_of(self.boxes[fits])
        centres[:, 1] += (self.line - (self.line_count - 1) / 2) * LABEL_LINE_PIXELS / zoom
        return centres, self.texts[fits]


@dataclass(frozen=True, slots=True)
class LegendEntry:
    """Colours, then what they mean. Several colours are the steps of a scale."""

    text: str
    colours: tuple[Rgb, ...] = ()


@dataclass(slots=True)
class Drawing:
    """The fill is painted first, then lines, then labels."""

    legend: list[LegendEntry] = field(default_factory=list)
    fill: Fill | None = None
    lines: list[Lines] = field(default_factory=list)
    labels: list[Labels] = field(default_factory=list)
    greys: bool = False  # its lines' colours are too close to a picture's to be told apart

    @property
    def wants_grey_picture(self) -> bool:
        """Over a picture in colour, a fill would no longer look like its legend."""
        return self.greys or self.fill is not None

    def prepare(self) -> None:
        """Does the work that the first painting would otherwise have to do."""
        _ = [lines.prepared for lines in self.lines], [texts.least_zooms for texts in self.labels]


def columns(*values: ArrayLike) -> Coordinates:
    return np.column_stack(np.broadcast_arrays(*values)).astype(np.float64)


def boxes_of(blocks: NDArray[Any]) -> Coordinates:
    """Rows of x, y, width, height, from a table of square or of oblong blocks."""
    width, height = ("w", "h") if "w" in (blocks.dtype.names or ()) else ("size", "size")
    return columns(blocks["x"], blocks["y"], blocks[width], blocks[height])


def centres_of(boxes: Coordinates) -> Coordinates:
    return boxes[:, :2] + boxes[:, 2:] / 2


def alignment(positions: NDArray[Any]) -> NDArray[Any]:
    """The largest power of two that divides each position."""
    whole = positions.astype(np.int64) | LARGEST_ALIGNMENT
    return whole & -whole


def _runs(
    across: NDArray[np.int64], starts: NDArray[np.int64], ends: NDArray[np.int64]
) -> tuple[NDArray[np.int64], ...]:
    """Joins the spans on each line that touch or overlap. All values are below 2 ** 16."""
    if not len(across):
        return across, starts, ends
    keys = np.sort(across << 32 | starts << 16 | ends)
    first, reach = keys >> 16, np.maximum.accumulate(keys >> 32 << 16 | keys & 0xFFFF)
    breaks = np.flatnonzero(first[1:] > reach[:-1])
    opening, closing = first[np.append(0, breaks + 1)], reach[np.append(breaks, -1)]
    return opening >> 16, opening & 0xFFFF, closing & 0xFFFF


def rectangles(boxes: ArrayLike) -> Coordinates:
    """All four sides of each x, y, width, height."""
    x, y, width, height = np.reshape(boxes, (-1, 4)).T
    right, bottom = x + width, y + height
    sides = (
        (x, y, right, y),
        (x, y, x, bottom),
        (right, y, right, bottom),
        (x, bottom, right, bottom),
    )
    return np.concatenate([columns(*side) for side in sides])


def worded(values: NDArray[Any], word: Callable[[Any], str]) -> NDArray[np.str_]:
    """A text for each value. `word` is called once for each that differs."""
    distinct, places = np.unique(values, return_inverse=True)
    return np.array([word(value) for value in distinct.tolist()], str)[places]


def polygons(centres: Coordinates, radii: ArrayLike, corners: ArrayLike) -> Coordinates:
    """The outline through `corners`, scaled and moved to each centre."""
    points = centres[:, None] + np.reshape(radii, (-1, 1, 1)) * np.asarray(corners)
    return np.concatenate([points, np.roll(points, 1, axis=1)], axis=2).reshape(-1, 4)


def arrows(tails: Coordinates, tips: Coordinates, head: ArrayLike) -> Coordinates:
    """The shafts, in order, and then two strokes of length `head` at each tip."""
    back = tails - tips
    back *= np.reshape(head, (-1, 1)) / np.hypot(*back.T).reshape(-1, 1)
    across = back[:, ::-1] * (0.5, -0.5)
    ends = (tips + 0.87 * back + across, tips + 0.87 * back - across)
    return np.concatenate([np.hstack([tails, tips]), *(np.hstack([tips, end]) for end in ends)])

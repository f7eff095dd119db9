"""The few shapes that all overlays are made of. Coordinates are uncropped luma samples."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Rgb = tuple[int, int, int]
Coordinates = NDArray[np.float64]

# The colours of Okabe and Ito, which stay apart for colour-blind users.
ORANGE, SKY, GREEN, YELLOW = (230, 159, 0), (86, 180, 233), (0, 158, 115), (240, 228, 66)
BLUE, VERMILION, PURPLE, WHITE = (0, 114, 178), (213, 94, 0), (204, 121, 167), (255, 255, 255)
FILL_ALPHA = 165
# Lines have a shadow one pixel right and down, which keeps them visible on a light picture.
SHADOW = (40, 40, 40)

LABEL_PIXELS = 11  # the font's size on screen
LABEL_LINE_PIXELS = 12
LABEL_CHARACTER_PIXELS = 7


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
        return cls(cell, palette[choice])


@dataclass(frozen=True, slots=True)
class Lines:
    colour: Rgb
    segments: Coordinates  # rows of x0, y0, x1, y1
    level: int  # higher levels are painted later
    width: int = 1  # in pixels
    dense: bool = False  # one shape or more for every block

    def opacity(self, zoom: float) -> float:
        """Zoomed out, dense lines fade, or they would hide the picture."""
        return min(max(zoom * zoom, 0.3), 1.0) if self.dense else 1.0


@dataclass(frozen=True)
class Labels:
    """Text that is painted only in the boxes that have room for it."""

    boxes: Coordinates  # rows of x, y, width, height
    texts: NDArray[np.str_]
    stacks: bool = True  # shares its boxes with other overlays' labels, and takes a line there
    line: int = 0
    line_count: int = 1

    @cached_property
    def _widths(self) -> NDArray[Any]:
        """Boxes of one size go by their longest text, so that they are labelled all or none."""
        sizes, size_of = np.unique(self.boxes[:, 2], return_inverse=True)
        longest = np.zeros(len(sizes), int)
        np.maximum.at(longest, size_of, np.char.str_len(self.texts))
        widths: NDArray[Any] = longest[size_of] * LABEL_CHARACTER_PIXELS + 2
        return widths

    def placed(self, zoom: float) -> tuple[Coordinates, NDArray[np.str_]]:
        """The centres and texts of those that fit."""
        height = self.line_count * LABEL_LINE_PIXELS
        fits = (self.boxes[:, 2] * zoom >= self._widths) & (self.boxes[:, 3] * zoom >= height)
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

    @property
    def wants_grey_picture(self) -> bool:
        """Over a picture in colour, a fill would no longer look like its legend."""
        return self.fill is not None


def columns(*values: ArrayLike) -> Coordinates:
    return np.column_stack(np.broadcast_arrays(*values)).astype(np.float64)


def boxes_of(blocks: NDArray[Any]) -> Coordinates:
    """Rows of x, y, width, height, from a table of square or of oblong blocks."""
    width, height = ("w", "h") if "w" in (blocks.dtype.names or ()) else ("size", "size")
    return columns(blocks["x"], blocks["y"], blocks[width], blocks[height])


def centres_of(boxes: Coordinates) -> Coordinates:
    return boxes[:, :2] + boxes[:, 2:] / 2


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

"""The names and directions of the intra modes, as the tables number them."""

MODE_NAMES = (
    "vertical",
    "horizontal",
    "DC",
    "down-left",
    "down-right",
    "vertical-right",
    "horizontal-down",
    "vertical-left",
    "horizontal-up",
    "plane",  # of 16x16 and chroma blocks
)
# From a predicted sample towards its reference samples, with y downwards.
DIRECTIONS: dict[int, tuple[float, float]] = {
    0: (0, -1),
    1: (-1, 0),
    3: (1, -1),
    4: (-1, -1),
    5: (-0.5, -1),
    6: (-1, -0.5),
    7: (0.5, -1),
    8: (-1, 0.5),
}

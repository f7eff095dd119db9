"""How pictures are to be shown. The standards differ in how they say that a message persists."""

from collections.abc import Callable

from codec.code_points import (
    COLOUR_PRIMARIES,
    MATRIX_COEFFICIENTS,
    RANGE,
    TRANSFER_CHARACTERISTICS,
)
from codec.meanings import RESERVED, Meanings
from codec.sei.messages import Message, Messages
from codec.syntax import SyntaxReader

FRAME_PACKINGS = {
    0: "checkerboard",
    1: "column interleaving",
    2: "row interleaving",
    3: "side by side",
    4: "top and bottom",
    5: "alternating frames",
    6: "a plain 2D frame",
    7: "tile format",
}


def display_messages(
    persist: Callable[[SyntaxReader, str], object], last_packing_flag: str
) -> Messages:
    """`persist` reads the end of a message that is not cancelled, given its name."""

    def unless_cancelled(r: SyntaxReader, name: str, read: Callable[[SyntaxReader], None]) -> None:
        if not r.flag(name + "_cancel_flag"):
            read(r)
            persist(r, name)

    def pan_scan(r: SyntaxReader) -> None:
        r.ue("pan_scan_rect_id")
        unless_cancelled(r, "pan_scan_rect", _read_rectangles)

    def film_grain(r: SyntaxReader) -> None:
        unless_cancelled(r, "film_grain_characteristics", _read_film_grain_model)

    def frame_packing(r: SyntaxReader) -> None:
        r.ue("frame_packing_arrangement_id")
        unless_cancelled(r, "frame_packing_arrangement", _read_frame_packing_layout)
        r.flag(last_packing_flag)

    def orientation(r: SyntaxReader) -> None:
        unless_cancelled(r, "display_orientation", _read_orientation)

    return {
        2: Message("pan_scan_rect", "pan-scan rectangle", pan_scan),
        19: Message("film_grain_characteristics", "film grain", film_grain),
        45: Message("frame_packing_arrangement", "frame packing", frame_packing),
        47: Message("display_orientation", "display orientation", orientation),
    }


def _read_rectangles(r: SyntaxReader) -> None:
    for i in range(r.ue("pan_scan_cnt_minus1", 2) + 1):
        for side in ("left", "right", "top", "bottom"):
            r.se(f"pan_scan_rect_{side}_offset", at=(i,))


def _read_film_grain_model(r: SyntaxReader) -> None:
    model = r.u(2, "film_grain_model_id")
    if r.flag("separate_colour_description_present_flag"):
        r.u(3, "film_grain_bit_depth_luma_minus8")
        r.u(3, "film_grain_bit_depth_chroma_minus8")
        r.flag("film_grain_full_range_flag")
        r.u(8, "film_grain_colour_primaries")
        r.u(8, "film_grain_transfer_characteristics")
        r.u(8, "film_grain_matrix_coeffs")
    r.u(2, "blending_mode_id")
    r.u(4, "log2_scale_factor")
    components = [c for c in range(3) if r.flag("comp_model_present_flag", (c,))]
    for c in components:
        intervals = r.u(8, "num_intensity_intervals_minus1", at=(c,)) + 1
        values = r.u(3, "num_model_values_minus1", at=(c,)) + 1
        for i in range(intervals):
            r.u(8, "intensity_interval_lower_bound", at=(c, i))
            r.u(8, "intensity_interval_upper_bound", at=(c, i))
            for j in range(values):
                r.se("comp_model_value", at=(c, i, j))
    planes = ", ".join(("Y", "Cb", "Cr")[c] for c in components) or "no component"
    r.summarise(
        f"{('frequency filtering', 'auto-regression', RESERVED)[min(model, 2)]} on {planes}"
    )


def _read_frame_packing_layout(r: SyntaxReader) -> None:
    arrangement = r.u(7, "frame_packing_arrangement_type")
    quincunx = r.flag("quincunx_sampling_flag")
    r.u(6, "content_interpretation_type")
    r.flag("spatial_flipping_flag")
    r.flag("frame0_flipped_flag")
    r.flag("field_views_flag")
    r.flag("current_frame_is_frame0_flag")
    r.flag("frame0_self_contained_flag")
    r.flag("frame1_self_contained_flag")
    if not quincunx and arrangement != 5:
        for name in ("frame0", "frame1"):
            r.u(4, name + "_grid_position_x")
            r.u(4, name + "_grid_position_y")
    r.u(8, "frame_packing_arrangement_reserved_byte")
    r.summarise(FRAME_PACKINGS.get(arrangement, RESERVED))


def _read_orientation(r: SyntaxReader) -> None:
    flips = [r.flag("hor_flip") * "flipped left to right, ", r.flag("ver_flip") * "upside down, "]
    r.summarise("".join(flips) + _rotation(r.u(16, "anticlockwise_rotation")))


def _rotation(value: int) -> str:
    return f"turned {value * 360 / 65536:g}° anticlockwise"


MEANINGS: Meanings = {
    "film_grain_model_id": "{frequency filtering|auto-regression}",
    "film_grain_full_range_flag": RANGE,
    "film_grain_colour_primaries": COLOUR_PRIMARIES,
    "film_grain_transfer_characteristics": TRANSFER_CHARACTERISTICS,
    "film_grain_matrix_coeffs": MATRIX_COEFFICIENTS,
    "blending_mode_id": "{additive|multiplicative}",
    "frame_packing_arrangement_type": FRAME_PACKINGS,
    "content_interpretation_type": "frame 0 is {unspecified|the left view|the right view}",
    "hor_flip": "{not flipped|flipped left to right}",
    "ver_flip": "{not flipped|upside down}",
    "anticlockwise_rotation": _rotation,
}

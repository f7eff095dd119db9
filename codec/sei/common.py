"""The messages that both standards have under the same type and with the same syntax."""

from codec.code_points import (
    TRANSFER_CHARACTERISTICS,
)
from codec.meanings import RESERVED, Meanings, scaled
from codec.sei import display, hdr10plus, user_data
from codec.sei.messages import Message, Messages
from codec.syntax import SyntaxReader

Points = tuple[tuple[float, float], ...]

CHROMATICITY_STEPS = 50_000
LUMINANCE_STEPS = 10_000
# The chromaticities of red, green and blue.
GAMUTS: dict[str, Points] = {
    "BT.709": ((0.64, 0.33), (0.3, 0.6), (0.15, 0.06)),
    "P3": ((0.68, 0.32), (0.265, 0.69), (0.15, 0.06)),
    "BT.2020": ((0.708, 0.292), (0.17, 0.797), (0.131, 0.046)),
}
WHITE_POINTS: dict[str, Points] = {"D65": ((0.3127, 0.329),), "DCI white": ((0.314, 0.351),)}


def _read_chromaticity(r: SyntaxReader, name: str, *at: int) -> tuple[float, float]:
    x, y = (r.u(16, f"{name}_{axis}", at=at) / CHROMATICITY_STEPS for axis in "xy")
    return x, y


def _named(points: Points, known: dict[str, Points]) -> str:
    for name, others in known.items():
        if all(any(abs(x - u) + abs(y - v) < 0.002 for x, y in points) for u, v in others):
            return name
    return " ".join(f"({x:g}, {y:g})" for x, y in points)


def _read_mastering_display(r: SyntaxReader) -> None:
    primaries = tuple(_read_chromaticity(r, "display_primaries", c) for c in range(3))
    white = _read_chromaticity(r, "white_point")
    high = r.u(32, "max_display_mastering_luminance") / LUMINANCE_STEPS
    low = r.u(32, "min_display_mastering_luminance") / LUMINANCE_STEPS
    if r.explains:
        colours = f"{_named(primaries, GAMUTS)}, {_named((white,), WHITE_POINTS)}"
        r.summarise(f"{colours}, {low:g} to {high:g} cd/m²")


def _read_content_light_level(r: SyntaxReader) -> None:
    peak, average = r.u(16, "max_content_light_level"), r.u(16, "max_pic_average_light_level")
    r.summarise(f"MaxCLL {_light_level(peak)}, MaxFALL {_light_level(average)}")


def _light_level(level: int) -> str:
    return f"{level} cd/m²" if level else "unknown"


def _read_alternative_transfer(r: SyntaxReader) -> None:
    preferred = r.u(8, "preferred_transfer_characteristics")
    r.summarise(TRANSFER_CHARACTERISTICS.get(preferred, RESERVED))


def _read_ambient_viewing(r: SyntaxReader) -> None:
    lux = r.u(32, "ambient_illuminance") / LUMINANCE_STEPS
    r.summarise(f"{lux:g} lux, {_named((_read_chromaticity(r, 'ambient_light'),), WHITE_POINTS)}")


def _read_content_colour_volume(r: SyntaxReader) -> None:
    if r.flag("ccv_cancel_flag"):
        return
    r.flag("ccv_persistence_flag")
    primaries = r.flag("ccv_primaries_present_flag")
    names = [f"ccv_{which}_luminance_value" for which in ("min", "max", "avg")]
    present = [name for name in names if r.flag(name + "_present_flag")]
    r.u(2, "ccv_reserved_zero_2bits")
    for c in range(3 * primaries):
        r.i(32, "ccv_primaries_x", (c,))
        r.i(32, "ccv_primaries_y", (c,))
    for name in present:
        r.u(32, name)


COMMON_MESSAGES: Messages = {
    3: Message("filler_payload", "filler", lambda r: r.byte_string("ff_byte")),
    4: Message("user_data_registered_itu_t_t35", "T.35 data", user_data.read_user_data_registered),
    5: Message("user_data_unregistered", "user data", user_data.read_user_data_unregistered),
    137: Message("mastering_display_colour_volume", "mastering display", _read_mastering_display),
    144: Message("content_light_level_info", "content light level", _read_content_light_level),
    147: Message(
        "alternative_transfer_characteristics", "alternative transfer", _read_alternative_transfer
    ),
    148: Message("ambient_viewing_environment", "ambient viewing", _read_ambient_viewing),
    149: Message("content_colour_volume", "content colour volume", _read_content_colour_volume),
}
SEI_MEANINGS: Meanings = {
    **user_data.MEANINGS,
    **hdr10plus.MEANINGS,
    **display.MEANINGS,
    **{
        f"{name}_{axis}": scaled(CHROMATICITY_STEPS)
        for name in ("display_primaries", "white_point", "ambient_light", "ccv_primaries")
        for axis in "xy"
    },
    "max_display_mastering_luminance": scaled(LUMINANCE_STEPS, "cd/m²"),
    "min_display_mastering_luminance": scaled(LUMINANCE_STEPS, "cd/m²"),
    "max_content_light_level": _light_level,
    "max_pic_average_light_level": _light_level,
    "preferred_transfer_characteristics": TRANSFER_CHARACTERISTICS,
    "ambient_illuminance": scaled(LUMINANCE_STEPS, "lux"),
    "exact_match_flag": "from the recovery point on, pictures are {approximate|exact}",
    "broken_link_flag": "pictures before the recovery point {are sound|may be badly damaged}",
    "payload_bit_equal_to_one": "ends the payload",
}

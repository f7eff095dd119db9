"""The boxes that describe pictures: in a sample entry, and as a HEIF item's properties."""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from analyzer.containers.boxes import Box, Cursor
from analyzer.containers.facts import Description
from analyzer.containers.records import LAYOUTS, read_record
from codec.errors import StreamError
from codec.picture import Colour

CODECS = {
    **dict.fromkeys(["hvc1", "hev1", "hvc2", "hev2", "dvh1", "dvhe", "lhv1", "lhe1"], "HEVC"),
    **dict.fromkeys(["avc1", "avc2", "avc3", "avc4", "dva1", "dvav"], "H.264"),
    **dict.fromkeys(["vvc1", "vvi1"], "VVC"),
    **dict.fromkeys(["apch", "apcn", "apcs", "apco", "ap4h", "ap4x"], "ProRes"),
    "av01": "AV1",
    "vp08": "VP8",
    "vp09": "VP9",
    "mp4v": "MPEG-4 Visual",
    "jpeg": "JPEG",
}
DOLBY_VISION_BOXES = ("dvcC", "dvvC", "dvwC")


def describe(description: Description, boxes: Iterable[Box]) -> Description:
    """A box that is cut short is passed over: none but the records is needed to decode."""
    for box in boxes:
        with suppress(StreamError):
            _take(description, box)
    return description


def mastering_display(chromaticities: Sequence[float], darkest: float, brightest: float) -> str:
    """From x and y of red, green, blue and white, and luminances in cd/m²."""
    points = zip("RGBW", chromaticities[::2], chromaticities[1::2], strict=True)
    corners = " ".join(f"{name}({x:.4g}, {y:.4g})" for name, x, y in points)
    return f"{corners}, {darkest:g} to {brightest:g} cd/m²"


def light_level(max_cll: int, max_fall: int) -> str:
    return f"MaxCLL {max_cll}, MaxFALL {max_fall} cd/m²"


def dolby_vision(body: Cursor) -> str:
    body.take(2)
    bits, compatibility = body.unsigned(2), body.unsigned(1) >> 4
    parts = [name for bit, name in ((1, "BL"), (2, "EL"), (4, "RPU")) if bits & bit]
    return (
        f"profile {bits >> 9}, level {bits >> 3 & 63}, {'+'.join(parts)}, "
        f"compatibility ID {compatibility}"
    )


def _take(description: Description, box: Box) -> None:
    details = description.details
    if box.type in LAYOUTS:
        description.records.append(read_record(box.type, box.source, box.start, box.end))
    elif box.type == "colr":
        body = box.body()
        if (kind := body.code()) in ("nclx", "nclc"):
            points = body.unsigned(2), body.unsigned(2), body.unsigned(2)
            description.colour = Colour(*points, kind == "nclx" and body.unsigned(1) > 127)
        else:
            details["Colour profile"] = f"ICC, {box.end - box.start - 4:,} bytes"
    elif box.type == "mdcv":
        body = box.body()
        gx, gy, bx, by, rx, ry, wx, wy = (body.unsigned(2) / 50000 for _ in range(8))
        brightest, darkest = body.unsigned(4) / 10000, body.unsigned(4) / 10000
        details["Mastering display"] = mastering_display(
            (rx, ry, gx, gy, bx, by, wx, wy), darkest, brightest
        )
    elif box.type == "clli":
        body = box.body()
        details["Light level"] = light_level(body.unsigned(2), body.unsigned(2))
    elif box.type in DOLBY_VISION_BOXES:
        details["Dolby Vision"] = dolby_vision(box.body())
    elif box.type == "pasp":
        body = box.body()
        if (ratio := (body.unsigned(4), body.unsigned(4)))[0] != ratio[1]:
            details["Pixel aspect"] = "{}:{}".format(*ratio)
    elif box.type == "clap":
        body = box.body()
        width, height = (body.unsigned(4) / (body.unsigned(4) or 1) for _ in range(2))
        details["Clean aperture"] = f"{width:g}x{height:g}"
    elif box.type == "ispe":
        body = box.after(4).body()
        description.size = body.unsigned(4), body.unsigned(4)
    elif box.type == "irot":
        description.rotation = (description.rotation - 90 * (box.body().unsigned(1) & 3)) % 360
    elif box.type == "imir":
        # Mirroring after a rotation is mirroring before the opposite one; 0 is top to bottom.
        upside_down = 180 * (1 - (box.body().unsigned(1) & 1))
        description.rotation = (upside_down - description.rotation) % 360
        description.mirrored = not description.mirrored
    elif box.type == "auxC":
        details["Auxiliary type"] = box.after(4).body().data.split(b"\0")[0].decode("latin-1")
    elif box.type == "sinf":
        scheme = box.find("schm")
        description.encryption = scheme.after(4).body().code() if scheme else "scheme unknown"
        if original := box.find("frma"):
            description.tag = original.body().code()

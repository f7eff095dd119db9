"""What a user, a Y4M header or a file's name says about uncompressed video."""

import re
from dataclasses import dataclass

from codec.errors import InputError
from codec.picture import CHROMA_FORMATS, PictureFormat

FORMAT_EXAMPLE = "1920x1080,4:2:0,10bit"
MAX_SIDE = 1 << 15
CHROMA_DIGITS = tuple(name.replace(":", "") for name in CHROMA_FORMATS)
SIZE = r"([1-9][0-9]{0,4})[x×]([1-9][0-9]{0,4})"
DEPTH = r"([89]|1[0-6])"
# FFmpeg's names of planar formats, and Y4M's.
SAMPLING = re.compile(
    rf"(?:yuvj?|i)?(400|420|422|444|gray|mono)(?:jpeg|mpeg2|paldv|p?{DEPTH}(?:le)?|(p))?"
)


@dataclass(frozen=True, slots=True)
class RawFormat:
    """What is None is left to the video that this one is compared with."""

    size: tuple[int, int] | None = None
    chroma_format_idc: int | None = None
    bit_depth: int | None = None

    @classmethod
    def parse(cls, text: str) -> "RawFormat":
        size = chroma = depth = None
        for word in text.lower().replace(":", "").replace(",", " ").split():
            if match := re.fullmatch(SIZE, word):
                size = int(match[1]), int(match[2])
            elif match := re.fullmatch(rf"{DEPTH}(-?bits?)?", word):
                depth = int(match[1])
            elif match := SAMPLING.fullmatch(word):
                chroma = CHROMA_DIGITS.index(match[1]) if match[1].isdigit() else 0
                if word not in CHROMA_DIGITS:
                    depth = int(match[2] or 8)
            else:
                raise InputError(
                    f"'{word}' is no size, planar chroma format or depth, as in {FORMAT_EXAMPLE}"
                )
        if size and max(size) > MAX_SIDE:
            raise InputError(f"a frame's sides can be {MAX_SIDE} samples at most")
        return cls(size, chroma, depth)

    def __str__(self) -> str:
        """As `parse` takes it."""
        size = "{}x{}".format(*self.size) if self.size else ""
        chroma = "" if self.chroma_format_idc is None else CHROMA_FORMATS[self.chroma_format_idc]
        depth = f"{self.bit_depth}bit" if self.bit_depth else ""
        return ",".join(filter(None, (size, chroma, depth)))

    def over(self, like: PictureFormat) -> PictureFormat:
        width, height = self.size or like.cropped_size
        chroma = self.chroma_format_idc
        chroma = like.chroma_format_idc if chroma is None else chroma
        luma_depth = self.bit_depth or like.bit_depths[0]
        chroma_depth = self.bit_depth or like.bit_depths[-1]
        depths = (luma_depth, chroma_depth, chroma_depth) if chroma else (luma_depth,)
        return PictureFormat(width, height, chroma, depths, (0, 0, 0, 0))


def format_in_name(name: str) -> PictureFormat:
    """As in Park_1920x1080_50_10bit.yuv. The size is 0x0 if there is none."""
    size = re.search(rf"(?<![0-9]){SIZE}(?![0-9])", name)
    depth = re.search(rf"(?<![0-9]){DEPTH}-?bit|4[024][024]p{DEPTH}", name.lower())
    chroma = re.search(r"(?<![0-9x])(422|444)(?![0-9x])", name.lower())
    return PictureFormat(
        int(size[1]) if size else 0,
        int(size[2]) if size else 0,
        CHROMA_DIGITS.index(chroma[1]) if chroma else 1,
        (int(depth[1] or depth[2]) if depth else 8,) * 3,
        (0, 0, 0, 0),
    )


def plane_shapes(picture_format: PictureFormat) -> list[tuple[int, int]]:
    """Rows and columns after cropping. An odd side rounds chroma up."""
    width, height = picture_format.cropped_size
    shifts = map(picture_format.subsampling, range(len(picture_format.bit_depths)))
    return [(-(-height >> shift_y), -(-width >> shift_x)) for shift_x, shift_y in shifts]


def describe(picture_format: PictureFormat) -> str:
    width, height = picture_format.cropped_size
    depths = "/".join(map(str, dict.fromkeys(picture_format.bit_depths)))
    return f"{width}x{height} {picture_format.chroma_format} {depths}-bit"

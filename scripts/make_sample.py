"""Makes resources/sample.bin: a camera drifts over a photograph, while the coffee in it turns.

The photograph is scikit-image's "coffee", by Rachel Michetti, who placed it in the public
domain (CC0). Needs `pip install scikit-image av`.
"""

from fractions import Fraction
from pathlib import Path

import av
import numpy as np
from PIL import Image, ImageDraw, ImageFilter
from skimage.data import coffee

OUTPUT = Path(__file__).parent.parent / "resources" / "sample.bin"
SIZE = (512, 352)
FRAMES = 25
CUP_CENTRE, CUP_BOX = (287, 143), (215, 108, 359, 178)
X265_SETTINGS = (
    "crf=24:bframes=3:b-adapt=0:keyint=16:min-keyint=16:scenecut=0:rect=1:amp=1:"
    "tu-intra-depth=2:tu-inter-depth=2:hash=1:info=0:log-level=error:"
    "colorprim=bt709:transfer=bt709:colormatrix=smpte170m"
)


def frame(photograph: Image.Image, number: int) -> Image.Image:
    mask = Image.new("L", photograph.size)
    ImageDraw.Draw(mask).ellipse(CUP_BOX, 255)
    stirred = photograph.rotate(0.6 * number, Image.Resampling.BICUBIC, center=CUP_CENTRE)
    scene = Image.composite(stirred, photograph, mask.filter(ImageFilter.GaussianBlur(5)))
    zoom = 1.1 - 0.006 * number
    left, top = 2 + 3.3 * number, 4 + 0.9 * number
    view = (left, top, left + SIZE[0] * zoom, top + SIZE[1] * zoom)
    return scene.resize(SIZE, Image.Resampling.LANCZOS, view)


def main() -> None:
    photograph = Image.fromarray(coffee())
    encoder = av.CodecContext.create("libx265", "w")
    assert isinstance(encoder, av.VideoCodecContext)
    encoder.width, encoder.height = SIZE
    encoder.pix_fmt = "yuv420p"
    encoder.time_base, encoder.framerate = Fraction(1, 25), Fraction(25)
    encoder.options = {"preset": "slow", "x265-params": X265_SETTINGS}
    packets = []
    for number in range(FRAMES):
        picture = av.VideoFrame.from_ndarray(np.asarray(frame(photograph, number)))
        picture.pts = number
        packets += encoder.encode(picture)
    OUTPUT.write_bytes(b"".join(map(bytes, packets + encoder.encode(None))))


if __name__ == "__main__":
    main()

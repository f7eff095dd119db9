"""Small streams for the fuzzer to start from."""

import hashlib
from itertools import islice

from analyzer.open_file import OpenFile
from codec.errors import InputError
from tests.container_writer import heif, length_prefixed, muxed
from tests.layer_writer import resampled_layers, two_layers
from tests.peer import encode

SIZE = (72, 64)
FORMATS = ("yuv420p", "yuv420p10le", "yuv422p10le", "yuv444p", "gray")
X265_SETTINGS = (
    "ctu=16:rect=1:amp=1:tskip=1:qp=35",
    "ctu=32:tu-intra-depth=3:tu-inter-depth=3:weightb=1:scaling-list=default:aq-mode=2:qg-size=8",
    "ctu=16:wpp=1:slices=2:pools=2:cu-lossless=1:constrained-intra=1:hash=2:keyint=2",
    "vbv-bufsize=100:vbv-maxrate=100:hrd=1:aud=1:temporal-layers=2:hash=3:max-cll=1000,400",
)
X264_SETTINGS = (
    "cabac=0:8x8dct=0:bframes=0:slices=2:partitions=all",
    "bframes=2:weightp=2:direct=temporal:cqm=jvt:partitions=all:ref=3",
    "interlaced=1:bframes=2:direct=spatial:constrained-intra=1",
    "interlaced=1:cabac=0:nal-hrd=vbr:vbv-bufsize=100:vbv-maxrate=100:aud=1",
    "qp=0",
)
# Of a large stream: enough for its headers, and for the first blocks of a few pictures.
UNITS_TAKEN, BYTES_OF_A_UNIT, WHOLE_FILE_UP_TO = 24, 1200, 24000


def made_seeds():
    for pix_fmt in FORMATS:
        for settings in X265_SETTINGS:
            yield encode(settings, 4, SIZE, pix_fmt, 0.1)
        for settings in X264_SETTINGS:
            yield encode(settings, 4, SIZE, pix_fmt, 0.1, "libx264")
    for codec in ("libx265", "libx264"):
        for container in ("mp4", "matroska", "mpegts", "flv"):
            yield muxed(container, codec, frames=3, size=SIZE)
        yield muxed("mp4", codec, frames=3, size=SIZE, movflags="frag_every_frame+empty_moov")
    yield two_layers()
    yield resampled_layers((200, 160))
    still = encode("qp=45", 1, (64, 64))
    yield length_prefixed(encode("qp=45", 3, SIZE))
    yield heif([still] * 2, grid=(1, 2, 100, 60))


def start_of(path):
    if path.stat().st_size <= WHOLE_FILE_UP_TO:
        return path.read_bytes()
    try:
        with OpenFile(path) as file:
            units = islice(file.units(), UNITS_TAKEN)
            return b"".join(b"\0\0\1" + data[:BYTES_OF_A_UNIT] for _, data in units)
    except InputError:
        return b""


def write_seeds(corpus, places):
    files = (path for place in places for path in (place, *place.rglob("*")) if path.is_file())
    for data in filter(None, (*made_seeds(), *map(start_of, files))):
        (corpus / hashlib.sha1(data).hexdigest()).write_bytes(data)

"""Makes two-layer streams, which x265 does not write, out of the pictures that it does.

x265 codes pairs of an IDR and a P picture. Each P picture becomes an IDR picture of layer 1, whose
only reference is the base layer's picture: if that is the pair's own, its samples stay the same.
"""

from fractions import Fraction
from functools import cache

import av
import numpy as np

from codec.bytestream import remove_emulation_prevention
from codec.hevc.headers.nal import NalType, read_nal_header
from codec.hevc.headers.pps import read_pps
from codec.hevc.headers.slice_header import read_slice_segment_header
from codec.hevc.headers.sps import read_sps
from codec.syntax import SyntaxReader
from tests.header_writer import se, u, ue, unit
from tests.peer import encode, split_units, unit_type

PAIRS = "keyint=2:min-keyint=2:open-gop=0:bframes=0:sao=0:temporal-mvp=0:weightp=0:wpp=0:scenecut=0"
SIZE = (136, 104)
VIEWS, SCALABLE, AUXILIARY = 1, 2, 3  # bits of scalability_mask_flag
PROFILE = u(8, 1) + u(32, 3 << 29) + u(48, 9 << 44) + u(8, 30)


def vps(sizes=(SIZE, SIZE), depth=8, kind=VIEWS, internal=1, profile=6, aligned=0):
    """Two layers, of which the second, with samples of `depth`, is predicted from the first."""
    bits = u(4, 0) + u(1, internal) + "1" + u(6, 1) + u(3, 0) + "1" + u(16, 0xFFFF) + PROFILE
    bits += "1" + ue(3) + ue(0) + ue(0) + u(6, 1) + ue(1) + "11" + "0" + "1"
    bits += "1" * (-len(bits) % 8) + u(8, 30) * internal
    bits += "0" + u(16, 1 << (15 - kind)) + u(3, 0) + "0" + "1"  # one dimension, which is 1
    bits += (u(4, 1) + "01" if kind == VIEWS else u(4, 0)) + "1" + "00" + "1"
    claims = 2 + internal
    bits += ue(claims - 1) + "1" + u(8, profile) + PROFILE[8:] + ue(0) + u(2, 0)
    bits += u(claims - 1, 0) + u(claims - 1, claims - 1) + ue(1)
    for (width, height), bit_depth in zip(sizes, (8, depth), strict=True):
        bits += u(16, width) + u(16, height) + "1" + u(2, 1) + u(4, bit_depth - 8) * 2 + "0"
    bits += "00" + u(1, aligned) + "0" + ue(3) * (1 + internal) + ue(0) * 2
    return unit(NalType.VPS_NUT, bits + ue(0) + "1" + u(2, 2) + ue(0) + "0" + "0")


def pps_extension(scaled=None, region=None, phases=None, mapping="", resets=0):
    """Offsets are left, top, right and bottom, in chroma samples."""
    bits = u(1, resets) + "0" + ue(1) + u(6, 0)
    for offsets in (scaled, region):
        bits += "1" + "".join(map(se, offsets)) if offsets else "0"
    bits += "1" + "".join(map(ue, np.add(phases, (0, 0, 8, 8)).tolist())) if phases else "0"
    return bits + ("1" + mapping if mapping else "0")


def pps_of_both_layers():
    """With slice header extensions that may reset the POC. It goes with header_writer's SPS."""
    bits = ue(0) + ue(0) + "01" + u(3, 0) + "00" + ue(0) * 3 + "000" + ue(0) * 2 + "0" * 9
    return unit(NalType.PPS_NUT, bits + "1" + ue(0) + "1" + "101000000" + pps_extension(resets=1))


def _reader(nal_unit):
    r = SyntaxReader(remove_emulation_prevention(nal_unit[3:]))
    return r, read_nal_header(r), u(r.size, int.from_bytes(r.data))


def two_layers(base=None, upper=None, extension="", keep_hashes=True, **vps_options):
    """The IDR pictures of `base` under the P pictures of `upper`, both made with PAIRS."""
    base = split_units(base or encode(PAIRS, frames=6))
    upper = split_units(upper) if upper else base
    sps_unit, pps_unit = (next(each for each in upper if unit_type(each) == t) for t in (33, 34))
    r, _, pps_bits = _reader(pps_unit)
    sets = read_sps(_reader(sps_unit)[0]), read_pps(r)
    pps_bits = ue(1) + pps_bits[17 : pps_bits.rindex("1") - 1]
    stream = vps(**vps_options) + b"".join(each for each in base[:3] if unit_type(each) != 32)
    stream += unit(
        NalType.PPS_NUT, pps_bits + ("101000000" + extension if extension else "0"), layer=1
    )
    idrs = [n for n, each in enumerate(base) if unit_type(each) == NalType.IDR_N_LP]
    trailing = [n for n, each in enumerate(upper) if unit_type(each) == NalType.TRAIL_R]
    for low, high in zip(idrs, trailing, strict=True):
        stream += base[low] + base[low + 1] + _lifted(upper[high], sets)
        stream += (upper[high + 1][:4] + b"\x09" + upper[high + 1][5:]) * keep_hashes
    return stream


def _lifted(p_slice, sets):
    r, nal, bits = _reader(p_slice)
    read_slice_segment_header(r, nal, lambda _: sets, None)
    places = {field.name: field.position for field in r.fields}
    header = "10" + ue(1) + ue(1) + u(sets[0].poc_lsb_bits, 0)
    header += bits[
        places["num_ref_idx_active_override_flag"] : places["alignment_bit_equal_to_one"]
    ]
    header += "1" + "0" * (-(len(header) + 1) % 8)
    return unit(NalType.IDR_N_LP, header + bits[r.position : bits.rindex("1")], layer=1)


@cache
def still_pairs(size):
    """Flat pictures, whose P slices skip every block: lifted, they show their reference."""
    encoder = av.CodecContext.create("libx265", "w")
    encoder.width, encoder.height, encoder.pix_fmt = *size, "yuv420p"
    encoder.time_base = Fraction(1, 25)
    encoder.options = {"x265-params": f"log-level=error:hash=1:info=0:pools=1:{PAIRS}"}
    grey = np.full((size[1] * 3 // 2, size[0]), 128, np.uint8)
    packets = []
    for number in range(6):
        frame = av.VideoFrame.from_ndarray(grey, format="yuv420p")
        frame.pts = number
        packets += encoder.encode(frame)
    return b"".join(map(bytes, packets + encoder.encode(None)))


def resampled_layers(size, extension="", depth=8):
    """A stream whose layer 1 is nothing but the base layer, fitted to it."""
    options = {"sizes": (SIZE, size), "depth": depth, "kind": SCALABLE, "profile": 7}
    return two_layers(None, still_pairs(size), extension, keep_hashes=False, **options)

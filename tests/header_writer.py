"""Writes headers without slice data, for the picture management that x265 cannot be made to use."""

import re

from codec.hevc.headers.nal import NalType

POC_LSB_BITS = 4


def u(bits, value):
    return f"{value:0{bits}b}" if bits else ""


def ue(value):
    return u(2 * (value + 1).bit_length() - 1, value + 1)


def se(value):
    return ue(2 * value - 1 if value > 0 else -2 * value)


def to_bytes(bits):
    bits += "0" * (-len(bits) % 8)
    return int(bits, 2).to_bytes(len(bits) // 8)


def unit(nal_type, bits=None, temporal_id=0, layer=0):
    header = u(7, nal_type) + u(6, layer) + u(3, temporal_id + 1)
    rbsp = to_bytes(header if bits is None else header + bits + "1")
    return b"\0\0\1" + re.sub(b"\0\0(?=[\0-\3])", b"\0\0\3", rbsp)


def sei_message(payload_type, bits):
    if len(bits) % 8:
        bits += "1" + "0" * (-(len(bits) + 1) % 8)
    sums = (u(8, 255) * (n // 255) + u(8, n % 255) for n in (payload_type, len(bits) // 8))
    return "".join(sums) + bits


def parameter_sets(
    reorder=0,
    buffering=6,
    latency_plus1=0,
    width=64,
    sps_extension="",
    pps_extension="",
    weighted=0,
    separate_planes=False,
):
    """An extension starts with its eight flags."""
    profile = u(8, 1) + u(32, 3 << 29) + u(48, 9 << 44) + u(8, 30)
    sps = (
        (u(4, 0) + u(3, 0) + "1" + profile + ue(0))
        + (ue(3) + "1" if separate_planes else ue(1))
        + (ue(width) + ue(64) + "0" + ue(0) + ue(0) + ue(POC_LSB_BITS - 4))
        + ("1" + ue(buffering - 1) + ue(reorder) + ue(latency_plus1))
        + (ue(0) + ue(3) + ue(0) + ue(3) + ue(0) + ue(0) + "0000")
        + (ue(0) + "1" + ue(0) + "000")  # long-term pictures allowed, none listed here
        + (u(1, bool(sps_extension)) + sps_extension)
    )
    pps = (
        (ue(0) + ue(0) + "01" + u(3, 0) + "00")  # output_flag_present_flag
        + (ue(0) * 3 + "000" + ue(0) * 2 + "0" + u(1, weighted) + "0" * 7)
        + ("1" + ue(0) + "0")  # lists_modification_present_flag
        + (u(1, bool(pps_extension)) + pps_extension)
    )
    return unit(NalType.SPS_NUT, sps) + unit(NalType.PPS_NUT, pps)


def picture(
    nal_type,
    poc=0,
    refs=(),
    long_term=(),
    entries=None,
    output=1,
    no_output=0,
    temporal_id=0,
    extension="",
    layer=0,
):
    """`refs` are POCs; `long_term` are pairs of POC LSBs and an MSB cycle or None."""
    usable = len(refs) + len(long_term) + layer  # Layer 1 is predicted from layer 0.
    bits = "1" + u(int(nal_type >= 16), no_output) + ue(0) + ue(1 if usable else 2) + u(1, output)
    if nal_type not in (NalType.IDR_N_LP, NalType.IDR_W_RADL):
        sides = [sorted(d for ref in refs if (d := sign * (ref - poc)) > 0) for sign in (-1, 1)]
        bits += u(POC_LSB_BITS, poc % 2**POC_LSB_BITS) + "0" + ue(len(sides[0])) + ue(len(sides[1]))
        for side in sides:
            for nearer, distance in zip([0, *side], side, strict=False):
                bits += ue(distance - nearer - 1) + "1"
        bits += ue(len(long_term))
        for lsb, cycle in long_term:
            bits += u(POC_LSB_BITS, lsb) + "1" + ("0" if cycle is None else "1" + ue(cycle))
    elif layer:
        bits += u(POC_LSB_BITS, poc % 2**POC_LSB_BITS)
    if usable:
        bits += "1" + ue(len(entries or range(usable)) - 1)
        if entries:
            bits += "1" + "".join(u((usable - 1).bit_length(), entry) for entry in entries)
        elif usable > 1:
            bits += "0"
        bits += ue(0)
    return unit(nal_type, bits + ue(0) + extension, temporal_id, layer)

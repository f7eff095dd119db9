"""Separately coded colour planes. No encoder writes them, so three grey streams are woven."""

import re

import numpy as np
import pytest

from codec.bytestream import remove_emulation_prevention
from codec.hevc.headers.nal import NalType
from tests.header_writer import to_bytes, u, ue
from tests.peer import encode, ffmpeg_frames

FRAMES, CTUS = 6, 6
SETTINGS = "scenecut=0:hash=0:weightp=0:sao=1:qp=30:rect=1"


def grey_stream(plane):
    return encode(SETTINGS, FRAMES, pix_fmt="gray", fade=0.03 * plane)


def as_bits(data):
    return "".join(u(8, byte) for byte in data)


def edited(file, picture, info, plane):
    """The unit with the elements that tell of three planes."""
    root = file.standard.header_tree(picture, info.unit).root
    bits = as_bits(remove_emulation_prevention(info.unit.read()))
    if info.type == NalType.SPS_NUT:
        at = root.find("chroma_format_idc")[0].position
        bits = bits[:at] + ue(3) + "1" + bits[at + 1 :].rstrip("0")
    elif info.type < NalType.VPS_NUT:
        kind, end = root.find("slice_type")[0], root.find("alignment_bit_equal_to_one")[0].position
        after = kind.position + kind.bits
        address = u((CTUS - 1).bit_length(), 0) if plane else ""
        header = bits[:16] + u(1, int(not plane)) + bits[17 : kind.position] + address
        header += bits[kind.position : after] + u(2, plane) + bits[after : end + 1]
        bits = as_bits(to_bytes(header)) + bits[end // 8 * 8 + 8 :]
    return b"\0\0\1" + re.sub(b"\0\0(?=[\0-\3])", b"\0\0\3", to_bytes(bits))


@pytest.fixture
def woven(opened):
    files = [opened(grey_stream(plane)) for plane in range(3)]
    return b"".join(
        edited(file, picture, info, plane)
        for pictures in zip(*(file.index.all() for file in files), strict=True)
        for plane, (file, picture) in enumerate(zip(files, pictures, strict=True))
        for info in file.standard.units(picture)
        if not plane or info.type < NalType.VPS_NUT
    )


def test_each_plane_is_its_grey_stream(woven, bitloupe, saved):
    result = bitloupe("decode", saved(woven), "-o", "-")
    assert result.status == 0, result.errors
    planes = [[frame.to_ndarray() for frame in ffmpeg_frames(grey_stream(p))] for p in range(3)]
    assert not np.array_equal(planes[0], planes[2])
    assert result.data == np.swapaxes(planes, 0, 1).tobytes()


def test_the_bits_of_all_planes_are_booked_and_traced(woven, opened):
    file = opened(woven)
    for picture in file.index.all():
        parsed = file.decode(picture.number, samples=False).parsed
        assert parsed.elements.bits == pytest.approx(picture.bits)
        rows = file.standard.trace(parsed, bins=True).elements
        for plane, tables in enumerate((parsed.tables, *parsed.chroma_plane_tables)):
            bits = pytest.approx(tables.ctus["bits"].sum(), rel=1e-5)
            assert rows["bits"][rows["component"] == plane].sum() == bits
            assert parsed.splits["bits"][parsed.splits["component"] == plane].sum() == bits

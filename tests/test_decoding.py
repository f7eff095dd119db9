"""Samples against FFmpeg and the encoder's hashes; bits against the file's size."""

import numpy as np
import pytest

from analyzer.tables import cu_bits
from tests.peer import encode, ffmpeg_samples, split_units, unit_type

CASES = {
    "defaults": {},
    "still picture": {"frames": 1},
    "intra only": {"settings": "keyint=1:qp=18:tu-intra-depth=4", "frames": 3},
    "all partitions": {"settings": "rect=1:amp=1:tu-inter-depth=3:max-merge=5:ref=4:rd=5"},
    "small CTUs": {"settings": "ctu=16:max-tu-size=8"},
    "large smallest CU": {"settings": "ctu=32:min-cu-size=16:rect=1"},
    "conformance window": {"size": (130, 98)},
    "10-bit": {"pix_fmt": "yuv420p10le", "settings": "rect=1:crf=16"},
    "12-bit": {"pix_fmt": "yuv420p12le", "settings": "crf=20"},
    "4:0:0": {"pix_fmt": "gray"},
    "4:0:0 12-bit": {"pix_fmt": "gray12le", "frames": 3},
    "4:2:2 10-bit": {"pix_fmt": "yuv422p10le", "settings": "rect=1:qp=22:tu-intra-depth=3"},
    "4:4:4": {"pix_fmt": "yuv444p", "settings": "tskip=1:rd=5:qp=20:tu-inter-depth=2"},
    "4:4:4 scaling lists": {"pix_fmt": "yuv444p12le", "settings": "scaling-list=default:qp=30"},
    "weighted": {"settings": "weightp=1:weightb=1", "fade": 0.08},
    "weighted 10-bit": {"settings": "weightp=1:weightb=1", "fade": 0.08, "pix_fmt": "yuv420p10le"},
    "lossless": {"settings": "lossless=1", "frames": 3},
    "lossless CUs": {"settings": "cu-lossless=1:qp=4:rd=5", "frames": 4},
    "transform skip": {"settings": "tskip=1:rd=5:rdoq-level=2:signhide=0"},
    "scaling lists": {"settings": "scaling-list=default:qp=20"},
    "delta QP": {"settings": "aq-mode=2:aq-strength=3:qg-size=8:cbqpoffs=7:crqpoffs=-9"},
    "wavefronts and slices": {"settings": "ctu=16:wpp=1:slices=3:pools=2", "size": (192, 160)},
    "constrained intra": {"settings": "constrained-intra=1:strong-intra-smoothing=0"},
    "filter offsets": {"settings": "deblock=4,-3:qp=40"},
    "no loop filters": {"settings": "no-deblock=1:sao=0:temporal-mvp=0"},
    "open GOP": {"settings": "keyint=8:min-keyint=8:scenecut=0:open-gop=1", "frames": 20},
    "temporal layers": {"settings": "temporal-layers=3", "frames": 12},
    "HRD and delimiters": {"settings": "hrd=1:vbv-bufsize=400:vbv-maxrate=300:aud=1:info=1"},
    "checksum": {"settings": "hash=3", "size": (272, 264), "frames": 2},
    "checksum 10-bit": {"settings": "hash=3", "pix_fmt": "yuv420p10le", "frames": 2},
    # x265's chroma CRC is right only for a picture of one CTU row.
    "CRC": {"settings": "hash=2", "size": (136, 64), "frames": 2},
    "CRC 10-bit": {"settings": "hash=2", "size": (136, 64), "pix_fmt": "yuv420p10le", "frames": 2},
}
each_case = pytest.mark.parametrize("case", CASES.values(), ids=CASES)


@each_case
@pytest.mark.parametrize("threads", [1, 3])
def test_samples_equal_ffmpegs_and_hashes_match(case, threads, bitloupe, saved, monkeypatch):
    monkeypatch.setattr("analyzer.decoder.LEAST_TO_SPREAD", 0)
    data = encode(**case)
    result = bitloupe("decode", saved(data), "-o", "-", "--threads", threads)
    assert result.status == 0, result.errors
    assert result.errors.endswith(f"picture hashes: {case.get('frames', 9)} right\n")
    assert result.data == ffmpeg_samples(data)


@each_case
def test_every_bit_is_booked_once(case, opened):
    data = encode(**case)
    file = opened(data)
    assert sum(picture.bits for picture in file.index.all()) == 8 * len(data)
    for picture in file.index.all():
        parsed = file.decode(picture.number, samples=False).parsed
        assert parsed.elements.bits == pytest.approx(picture.bits, abs=1e-6)
        assert "unparsed" not in {total.element for total in parsed.elements}
        for group, bits in enumerate(parsed.tables.cus["bits"].sum(axis=0, dtype=float)):
            booked = sum(total.bits for total in parsed.elements if total.group == group)
            assert bits == pytest.approx(booked, rel=1e-5)


@each_case
def test_prediction_blocks_cover_the_picture_once(case, opened):
    file = opened(encode(**case))
    for picture in file.index.all():
        tables = file.decode(picture.number, samples=False).parsed.tables
        cover = np.zeros((picture.sequence.format.height, picture.sequence.format.width), int)
        boxes = tables.inter[["x", "y", "w", "h"]].tolist()
        boxes += [(x, y, size, size) for x, y, size in tables.intra[["x", "y", "size"]].tolist()]
        for x, y, width, height in boxes:
            cover[y : y + height, x : x + width] += 1
        assert (cover == 1).all()


def test_the_recorder_agrees_with_the_tables(opened):
    file = opened(encode(**CASES["delta QP"]))
    for number in range(3):
        parsed = file.decode(number, samples=False).parsed
        for address, ctu in enumerate(parsed.tables.ctus):
            records = file.standard.record(parsed, address)
            assert sum(record.bits for record in records) == pytest.approx(ctu["bits"], rel=1e-6)
            ends = [record.position + record.bits for record in records]
            assert ends[:-1] == [record.position for record in records[1:]]
            for cu in range(ctu["first_cu"], ctu["first_cu"] + ctu["cu_count"]):
                recorded = sum(record.bits for record in records if record.cu == cu)
                assert recorded == pytest.approx(cu_bits(parsed.tables.cus[cu]), rel=1e-6)


def test_a_bypass_bin_costs_exactly_one_bit(opened):
    totals = {total.element: total for total in opened(encode()).decode(0).parsed.elements}
    assert totals["coeff_sign_flag"].bits == totals["coeff_sign_flag"].count > 0
    assert totals["rem_intra_luma_pred_mode"].bits == 5 * totals["rem_intra_luma_pred_mode"].count


@pytest.mark.parametrize(("name", "kind"), [("defaults", "MD5"), ("CRC",) * 2, ("checksum",) * 2])
def test_a_wrong_hash_is_reported_and_the_samples_are_still_written(name, kind, bitloupe, saved):
    units = split_units(encode(**CASES[name]))
    assert unit_type(units[-1]) == 40
    units[-1] = units[-1][:-2] + bytes([units[-1][-2] ^ 0x10]) + units[-1][-1:]
    path = saved(b"".join(units))
    result = bitloupe("decode", path, "-o", "-")
    assert result.status == 1
    assert f"the {kind} picture hash does not match in Cr" in result.errors
    assert result.data == ffmpeg_samples(encode(**CASES[name]))
    assert bitloupe("decode", path, "--no-verify").status == 0


def test_a_stream_that_starts_at_a_cra_skips_its_rasl_pictures(bitloupe, saved, opened):
    units = split_units(encode(**CASES["open GOP"]))
    cra = [unit_type(unit) for unit in units].index(21)
    data = b"".join(units[:3] + units[cra:])
    skipped = [picture for picture in opened(data).index.all() if picture.skipped]
    assert {picture.nal_unit_name for picture in skipped} == {"RASL_R", "RASL_N"}
    result = bitloupe("decode", saved(data), "-o", "-")
    assert (result.status, result.data) == (0, ffmpeg_samples(data))
    assert "a decoder skips it" in opened(data).decode(skipped[0].number).caveats[0]


def test_the_size_may_change_between_sequences(bitloupe, saved):
    parts = [encode(), encode(**CASES["conformance window"]), encode(**CASES["10-bit"])]
    result = bitloupe("decode", saved(b"".join(parts)), "-o", "-")
    assert (result.status, result.data) == (0, b"".join(map(ffmpeg_samples, parts)))

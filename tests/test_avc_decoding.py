"""H.264 streams from x264, against FFmpeg's samples and side data, and against their own size."""

import io
import random
from collections import Counter

import av
import numpy as np
import pytest

from analyzer.decoder import Decoder
from codec.fields import as_tabled
from codec.header_tree import Origin
from codec.vector.switch import use_twins
from tests.peer import encode, ffmpeg_samples, split_units

SIZE = (88, 60)
ALL_PARTITIONS = "partitions=all:bframes=3:b-adapt=0:ref=3"
STREAMS = {
    "baseline": ("cabac=0:8x8dct=0:bframes=0:weightp=0:partitions=all:ref=3:slices=3", "yuv420p"),
    "high": (f"{ALL_PARTITIONS}:aq-strength=2:weightp=2:cqm=jvt:chroma-qp-offset=3", "yuv420p"),
    "temporal": (f"{ALL_PARTITIONS}:cabac=0:direct=temporal:deblock=3,-2", "yuv420p"),
    "mbaff": (f"{ALL_PARTITIONS}:interlaced=1:constrained-intra=1", "yuv420p"),
    "mbaff cavlc": (f"{ALL_PARTITIONS}:interlaced=1:cabac=0:direct=temporal", "yuv420p"),
    "4:2:2": (f"{ALL_PARTITIONS}:interlaced=1", "yuv422p10le"),
    "4:4:4": (ALL_PARTITIONS, "yuv444p"),
    "4:4:4 cavlc": (f"{ALL_PARTITIONS}:cabac=0", "yuv444p10le"),
    "lossless": ("qp=0", "yuv420p"),
    "pcm": ("qp=1:psy=0:keyint=2", "yuv444p"),
    "hrd": (
        "nal-hrd=cbr:bitrate=200:vbv-bufsize=200:vbv-maxrate=200:aud=1:pic-struct=1",
        "yuv420p",
    ),
}


def stream(name):
    settings, pix_fmt = STREAMS[name]
    return encode(settings, 7, SIZE, pix_fmt, 0.04, "libx264")


def decode_all(file, samples=True):
    pictures = file.index.all()
    return list(Decoder(file.standard, pictures).run(range(len(pictures)), samples))


def earlier_planes(results, result):
    return {n: results[n].samples.planes for n in result.parsed.coded.needs_samples_of}


@pytest.fixture
def portable():
    use_twins(False)
    yield
    use_twins(True)


@pytest.mark.parametrize("name", STREAMS)
def test_samples_equal_ffmpegs(bitloupe, saved, name):
    result = bitloupe("decode", saved(stream(name)), "-o", "-")
    assert result.status == 0
    assert result.data == ffmpeg_samples(stream(name), "h264")


@pytest.mark.parametrize("name", ["high", "mbaff", "4:4:4"])
def test_the_portable_kernels_give_the_same(bitloupe, saved, portable, name):
    assert bitloupe("decode", saved(stream(name)), "-o", "-").data == ffmpeg_samples(
        stream(name), "h264"
    )


def test_monochrome_is_written_with_grey_chroma(bitloupe, saved):
    data = encode("", 2, SIZE, "gray", codec="libx264")
    frames = np.frombuffer(bitloupe("decode", saved(data), "-o", "-").data, np.uint8).reshape(2, -1)
    luma = SIZE[0] * SIZE[1]
    theirs = np.frombuffer(ffmpeg_samples(data, "h264"), np.uint8).reshape(2, -1)
    assert (frames[:, :luma] == theirs[:, :luma]).all()
    assert frames[:, luma:].tolist() == [[128] * (luma // 2)] * 2


def side_data(data, options):
    with av.open(io.BytesIO(data), format="h264") as file:
        file.streams.video[0].codec_context.options = options
        return [frame.side_data for frame in file.decode(video=0)]


def in_output_order(file):
    return sorted(
        (each.parsed for each in decode_all(file, False)), key=lambda p: p.coded.output_index
    )


@pytest.mark.parametrize("name", ["baseline", "high", "temporal"])
def test_vectors_equal_ffmpegs(opened, name):
    """FFmpeg gives one for each partition of 8x8 or more, that of its first 4x4 block."""
    compared = 0
    exported = side_data(stream(name), {"flags2": "+export_mvs"})
    for parsed, theirs in zip(in_output_order(opened(stream(name))), exported, strict=True):
        blocks, seen = parsed.tables.inter, set()
        for row in theirs["MOTION_VECTORS"].to_ndarray() if len(blocks) else ():
            x, y, side = (
                row["dst_x"] - row["w"] // 2,
                row["dst_y"] - row["h"] // 2,
                int(row["source"] > 0),
            )
            across = (blocks["x"] <= x) & (x < blocks["x"] + blocks["w"])
            (block,) = blocks[across & (blocks["y"] <= y) & (y < blocks["y"] + blocks["h"])]
            if block["motion"]["ref_idx"][side] >= 0:
                assert block["motion"]["mv"][side].tolist() == [row["motion_x"], row["motion_y"]]
                compared += bool(row["motion_x"])
            seen.add(block["cu"])
        assert seen == set(blocks["cu"])
    assert compared > 100


@pytest.mark.parametrize("name", ["baseline", "high", "mbaff"])
def test_qp_equals_ffmpegs(opened, name):
    values = set()
    exported = side_data(stream(name), {"export_side_data": "venc_params"})
    for parsed, theirs in zip(in_output_order(opened(stream(name))), exported, strict=True):
        ours = parsed.tables.cus["qp"][parsed.tables.cu_at[::2, ::2]]
        assert ours.tolist() == theirs["VIDEO_ENC_PARAMS"].qp_map().tolist()
        values |= set(ours.flat)
    assert len(values) > 5


@pytest.mark.parametrize("name", STREAMS)
def test_every_bit_is_booked_and_the_trace_agrees(opened, name):
    file, total = opened(stream(name)), 0
    for result in decode_all(file, samples=False):
        parsed, totals = result.parsed, {each.element: each for each in result.parsed.elements}
        total += parsed.elements.bits
        assert "unparsed" not in totals
        trace = file.standard.trace(parsed, bins=True)
        bins = Counter(trace.elements["element"][trace.bins["record"]].tolist())
        for element in np.unique(trace.elements["element"]).tolist():
            own, booked = (
                trace.elements[trace.elements["element"] == element],
                totals[trace.names[element][0]],
            )
            assert (len(own), bins[element]) == (
                booked.count,
                booked.context_bins + booked.bypass_bins,
            )
            assert own["bits"].sum() == pytest.approx(booked.bits)
        assert parsed.tables.ctus["bits"].sum() == pytest.approx(
            trace.elements["bits"].sum(), rel=1e-4
        )
    assert total == pytest.approx(8 * len(stream(name)))


@pytest.mark.parametrize("name", ["high", "mbaff", "4:2:2", "lossless", "pcm"])
def test_the_stages_add_up(opened, name):
    file = opened(stream(name))
    results = decode_all(file)
    for result in results[:3]:
        stages = file.standard.stages(result.parsed, earlier_planes(results, result))
        peak = 2 ** result.parsed.coded.sequence.format.bit_depths[0] - 1
        for c, final in enumerate(result.samples.planes):
            assert (stages.final[c] == final).all()
            summed = (stages.prediction[c] + stages.residual[c]).clip(0, peak)
            assert (summed == stages.before_deblocking[c]).all()
        changed = (stages.before_deblocking[0] != stages.final[0]).any()
        assert changed == stages.edges["filter"].any()


def test_a_field_macroblocks_residual_lies_in_its_box_once_tabled(opened):
    coarse = f"{STREAMS['mbaff'][0]}:qp=45"  # so that some field macroblocks have no residual
    file, fields = opened(encode(coarse, 12, SIZE, "yuv420p", 0.04, "libx264")), 0
    results = decode_all(file)
    for result in results:
        stages = file.standard.stages(result.parsed, earlier_planes(results, result))
        residual = as_tabled(result.parsed, stages.residual)[0]
        for cu in result.parsed.tables.cus:
            if not cu["residual_count"]:
                assert not residual[cu["y"] :, cu["x"] :][:16, :16].any()
                fields += bool(cu["field"])
    assert fields


def test_header_trees_cover_every_bit_and_name_the_values(opened):
    file, roots = opened(stream("hrd")), {}
    for picture in file.index.all():
        for info in file.standard.units(picture):
            tree = file.standard.header_tree(picture, info.unit)
            read = [node for node in tree.root.walk() if node.origin == Origin.READ]
            assert sum(node.bits for node in read) == tree.root.bits
            assert not tree.problems
            assert not tree.root.find("unparsed")
            roots.setdefault(info.detail or info.name, tree.root)
    assert roots["SPS 0"].find("profile_idc")[0].meaning == "High"
    assert roots["SPS 0"].value_of("BitRate") == 200_000
    assert roots["buffering period"].value_of("initial_cpb_removal_delay") > 0
    assert roots["picture timing"].find("pic_struct")[0].meaning == "frame"


def test_a_lost_slice_leaves_its_macroblocks_marked_and_the_rest_intact(opened):
    units = split_units(stream("baseline"))
    lost = [place for place, unit in enumerate(units) if unit[3] & 31 == 1][1]
    sound, damaged = (
        decode_all(opened(b"".join(own))) for own in (units, units[:lost] + units[lost + 1 :])
    )
    missing = damaged[1].parsed.tables.ctus["slice"] < 0
    assert missing.tolist() == (sound[1].parsed.tables.ctus["slice"] == 1).tolist()
    assert f"{missing.sum()} of 24 macroblocks are missing" in damaged[1].problems[0].message
    assert (damaged[1].samples.planes[0][:8] == sound[1].samples.planes[0][:8]).all()
    assert not damaged[2].samples.reliable


@pytest.mark.parametrize("name", ["baseline", "high", "mbaff", "mbaff cavlc", "4:4:4"])
def test_flipped_bits_are_survived_and_booked_alike_by_both_kinds_of_kernel(opened, name):
    generator, damaged = random.Random(name), 0
    start = stream(name).index(b"\0\0\1\x65") + 8
    for _ in range(12):
        data = bytearray(stream(name))
        for _ in range(4):
            data[generator.randrange(start, len(data))] ^= 1 << generator.randrange(8)
        results = decode_all(opened(bytes(data)))
        booked = sum(
            each.parsed.elements.bits + each.parsed.stray_elements.bits for each in results
        )
        assert booked == pytest.approx(8 * len(data))
        damaged += any(each.problems for each in results)
        use_twins(False)
        again = decode_all(opened(bytes(data)))
        use_twins(True)
        for one, other in zip(results, again, strict=True):
            assert all(map(np.array_equal, one.samples.planes, other.samples.planes))
    assert damaged > 6


def test_decoding_starts_at_a_recovery_point_and_skips_what_leads_it(bitloupe, saved):
    data = encode("open-gop=1:keyint=6:bframes=2:b-adapt=0:scenecut=0", 12, SIZE, codec="libx264")
    tail = data[data.rindex(b"\0\0\0\1\x67") :]
    result, whole = bitloupe("decode", saved(tail), "-o", "-"), ffmpeg_samples(data, "h264")
    assert result.status == 0
    assert "skipped" in result.errors
    assert result.data == whole[len(whole) // 2 :]

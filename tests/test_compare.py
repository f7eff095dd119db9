"""`bitloupe compare`, against scikit-image, SciPy and differences that were planted."""

import json

import av
import numpy as np
import pytest
from scipy.interpolate import PchipInterpolator
from skimage.metrics import peak_signal_noise_ratio, structural_similarity

import analyzer
from analyzer.compare import metrics
from analyzer.compare.bd_rate import bd_quality, bd_rate
from analyzer.compare.raw_format import RawFormat
from analyzer.compare.source_video import SourceVideo
from codec.errors import InputError
from tests.peer import encode, ffmpeg_samples, scene

WIDTH, HEIGHT, FRAMES = 136, 104, 9
LUMA = WIDTH * HEIGHT
FRAME = LUMA * 3 // 2


def source_samples(frames=FRAMES):
    pictures = (av.VideoFrame.from_ndarray(scene(n, WIDTH, HEIGHT, 0.0)) for n in range(frames))
    return b"".join(p.reformat(format="yuv420p").to_ndarray().tobytes() for p in pictures)


def planes_of(data, sample_type=np.uint8):
    for frame in np.frombuffer(data, sample_type).reshape(-1, FRAME):
        yield frame[:LUMA].reshape(HEIGHT, WIDTH), *frame[LUMA:].reshape(2, HEIGHT // 2, -1)


def their_ssim(a, b, depth, **options):
    return structural_similarity(
        a, b, gaussian_weights=True, use_sample_covariance=False, data_range=2**depth - 1, **options
    )


def changed(data, *places):
    samples = bytearray(data)
    for place in places:
        samples[place] ^= 1
    return bytes(samples)


@pytest.fixture
def compared(bitloupe):
    def run(*arguments, status=1):
        result = bitloupe("compare", *arguments, "--json")
        assert result.status == status, result.errors
        return json.loads(result.text, parse_constant=pytest.fail)

    return run


@pytest.mark.parametrize(("pix_fmt", "depth"), [("yuv420p", 8), ("yuv420p10le", 10)])
def test_psnr_and_ssim_agree_with_scikit_image(pix_fmt, depth, compared, saved):
    """At 10 bits the source still has 8, and is scaled."""
    data, source = encode(pix_fmt=pix_fmt), source_samples()
    stream = saved(data)
    report = compared(stream, stream, "--source", saved(source, "source.yuv"), status=0)
    quality = report["quality"]["a_to_source"]
    theirs = list(planes_of(ffmpeg_samples(data), np.uint8 if depth == 8 else np.uint16))
    originals = [[p.astype(theirs[0][0].dtype) << depth - 8 for p in f] for f in planes_of(source)]

    def their_psnr(a, b):
        return peak_signal_noise_ratio(np.array(a), np.array(b), data_range=2**depth - 1)

    for ours, decoded, original in zip(quality["frames"], theirs, originals, strict=True):
        assert ours["psnr"] == pytest.approx(list(map(their_psnr, original, decoded)), abs=1e-9)
        assert ours["ssim"] == pytest.approx(their_ssim(original[0], decoded[0], depth), abs=1e-9)
    whole = their_psnr([frame[0] for frame in originals], [frame[0] for frame in theirs])
    assert quality["psnr"][0] == pytest.approx(whole)
    assert quality["mean_psnr"][2] == pytest.approx(
        np.mean([f["psnr"][2] for f in quality["frames"]])
    )
    assert any("taken as 136x104 4:2:0 8-bit" in note for note in report["notes"]) == (depth == 10)


def test_heat_maps_agree_with_scikit_image():
    random = np.random.default_rng(0)
    a = random.integers(0, 1 << 16, (37, 530), np.uint16)
    b = a ^ random.integers(0, 1 << 13, a.shape, np.uint16)
    _, their_map = their_ssim(a, b, 16, full=True)
    ssim, psnr = metrics.block_ssim(a, b, 16, 16), metrics.block_psnr(a, b, 16, 16)
    assert ssim.shape == psnr.shape == (3, 34)
    for row, column in np.ndindex(3, 34):
        block = np.s_[16 * row : 16 * row + 16, 16 * column : 16 * column + 16]
        assert ssim[row, column] == pytest.approx(their_map[block].mean())
        assert psnr[row, column] == pytest.approx(peak_signal_noise_ratio(a[block], b[block]))


@pytest.mark.parametrize("name", ["same.yuv", "same.y4m"])
def test_a_stream_equals_its_own_samples(name, bitloupe, compared, saved, tmp_path):
    stream = saved(encode(size=(130, 98), pix_fmt="yuv420p10le"))
    bitloupe("decode", stream, "-o", tmp_path / name)
    report = compared(tmp_path / name, stream, status=0)
    assert (report["identical"], report["first_difference"], report["frames"]) == (True, None, 9)
    assert report["quality"]["a_to_b"]["psnr"] == [None] * 3
    assert "identical in 9 frames" in bitloupe("compare", stream, tmp_path / name).text


def test_a_change_in_the_last_chroma_sample_is_found(compared, saved):
    samples = ffmpeg_samples(encode())
    report = compared(saved(encode()), saved(changed(samples, -1), "recon.yuv"))
    expected = {"frame": 8, "plane": 2, "x": WIDTH // 2 - 1, "y": HEIGHT // 2 - 1}
    expected |= {"a": samples[-1], "b": samples[-1] ^ 1, "reason": None}
    assert (report["identical"], report["first_difference"]) == (False, expected)
    assert report["differing_frames"] == 1
    x, y, size = report["first_in_decoding_order"]["cu"]
    assert (x + size, y + size) == (WIDTH, HEIGHT)


def test_decoding_order_finds_another_sample_than_output_order(compared, saved):
    """Frame 4 is decoded before frame 1, and in it the first CTU's chroma before the second CTU."""
    in_second_ctu, in_first_ctu = 4 * FRAME + 100, 4 * FRAME + LUMA + 30 * WIDTH // 2 + 5
    samples = changed(ffmpeg_samples(encode()), FRAME + 7, in_second_ctu, in_first_ctu)
    report = compared(saved(encode()), saved(samples, "recon.yuv"))
    place = ("frame", "plane", "x", "y")
    assert [report["first_difference"][key] for key in place] == [1, 0, 7, 0]
    assert [report["first_in_decoding_order"][key] for key in place] == [4, 1, 5, 30]
    assert report["first_in_decoding_order"]["picture"] == 1


def test_a_range_of_pictures_compares_their_frames(compared, saved):
    recon = saved(changed(ffmpeg_samples(encode()), FRAME), "recon.yuv")
    report = compared(saved(encode()), recon, "--pictures", "0:2", status=0)
    assert [frame["frame"] for frame in report["quality"]["a_to_b"]["frames"]] == [0, 4]


def test_a_missing_frame_is_a_difference(compared, saved):
    report = compared(saved(encode()), saved(ffmpeg_samples(encode())[:-FRAME], "short.yuv"))
    assert report["first_difference"]["frame"] == 8
    assert report["first_difference"]["reason"] == "A has 9 frames, B 8"


def test_raw_planes_follow_a_change_of_size(compared, saved):
    parts = encode(), encode(size=(130, 98))
    recon = saved(b"".join(map(ffmpeg_samples, parts)), "recon.yuv")
    assert compared(saved(b"".join(parts)), recon, status=0)["frames"] == 18


def test_streams_of_two_sizes_differ_without_a_psnr(compared, saved):
    report = compared(saved(encode()), saved(encode(size=(130, 98))))
    assert "136x104" in report["first_difference"]["reason"]
    assert report["quality"] == {}


def test_two_raw_files_take_their_format_from_the_option_or_the_name(compared, saved):
    a, b = source_samples(2), changed(source_samples(2), FRAME + WIDTH + 3)
    by_option = compared(saved(a, "a.yuv"), saved(b, "b.yuv"), "--format", "136x104,yuv420p")
    by_name = compared(saved(a, "a_136x104_25.yuv"), saved(b, "b.yuv"))
    assert by_option == by_name
    assert list(by_name["first_difference"].values())[:4] == [1, 0, 3, 1]


def test_two_encodes_differ_in_bits_qp_and_partitioning(bitloupe, compared, saved):
    flat = ":ipratio=1:pbratio=1"
    a, b = encode(f"qp=22{flat}"), encode(f"qp=37{flat}:ctu=16:min-cu-size=16", size=(136, 104))
    coding = compared(saved(a), saved(b))["coding"]
    assert (coding["bits_a"], coding["bits_b"]) == (8 * len(a), 8 * len(b))
    for rows in coding["elements"], coding["groups"]:
        assert sum(row["difference"] for row in rows) == pytest.approx(8 * (len(b) - len(a)))
    assert (coding["qp_a"], coding["qp_b"], coding["qp_differs"]) == (22, 37, 1)
    assert 0 < coding["partition_differs"] < 1
    same = compared(saved(a), saved(a), status=0)["coding"]
    assert (same["partition_differs"], same["mode_differs"], same["qp_differs"]) == (0, 0, 0)
    assert "22.00 against 37.00" in bitloupe("compare", saved(a), saved(b)).text


@pytest.mark.parametrize(
    ("content", "name", "options", "cause"),
    [
        (bytes(FRAME + 1), "s.yuv", "", "21,217 bytes does not fit 136x104 4:2:0 8-bit"),
        (bytes(96), "s.yuv", "8x8", "it is 8x8 4:2:0 8-bit, which does not fit 136x104"),
        (b"\xff" * 2 * FRAME, "s.yuv", "10bit", "frame 0 has samples too large for"),
        (b"YUV4MPEG2 W136 H104\nFRAME\n123", "s.y4m", "", "it ends inside frame 0"),
        (b"YUV4MPEG2 W136 H104 C411\n", "s.y4m", "", "its Y4M header cannot be used"),
        (b"YUV4MPEG2 W0 H104\nFRAME\n", "s.y4m", "", "its Y4M header cannot be used"),
        (b"", "s.yuv", "", "the file is empty"),
    ],
    ids=range(7),
)
def test_a_source_that_does_not_fit_is_named(content, name, options, cause, bitloupe, saved):
    stream, source = saved(encode()), saved(content, name)
    result = bitloupe("compare", stream, stream, "--source", source, "--source-format", options)
    (line,) = result.errors.splitlines()
    assert (result.status, result.data) == (2, b"")
    assert line.startswith(f"bitloupe: {source}: ")
    assert cause in line


def test_raw_planes_alone_need_a_format(bitloupe, saved):
    result = bitloupe("compare", saved(b"1", "a.yuv"), saved(b"2", "b.yuv"))
    assert (result.status, "give its format" in result.errors) == (2, True)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1920x1080,4:2:2,10bit", RawFormat((1920, 1080), 2, 10)),
        ("yuv444p12le", RawFormat(None, 3, 12)),
        ("420", RawFormat(None, 1, None)),
        ("gray 64x48", RawFormat((64, 48), 0, 8)),
    ],
)
def test_formats(text, expected):
    assert RawFormat.parse(text) == RawFormat.parse(str(expected)) == expected


def test_a_source_is_padded_and_scaled_as_an_encoder_does(opened, saved):
    file = opened(encode(size=(130, 98), pix_fmt="yuv420p10le"))
    samples = np.random.default_rng(0).integers(0, 256, (9, 130 * 98 * 3 // 2), np.uint8)
    with SourceVideo.of(file, saved(samples.tobytes(), "source.yuv")) as source:
        luma, cb, _ = source.planes_of(file.index.known[1])
    assert (luma.shape, cb.shape) == ((104, 136), (52, 68))
    assert (luma[:98, :130].ravel() == 4 * samples[4, : 130 * 98].astype(int)).all()
    assert (luma[98:, 130:] == luma[97, 129]).all()


def their_mean_gap(a, b):
    low, high = max(a[0][0], b[0][0]), min(a[0][-1], b[0][-1])
    areas = [PchipInterpolator(*curve).integrate(low, high) for curve in (a, b)]
    return (areas[1] - areas[0]) / (high - low)


@pytest.mark.parametrize("seed", range(12))
def test_bd_figures_agree_with_scipy(seed):
    random = np.random.default_rng(seed)
    a, b = (random.uniform(0.1, 3, (2, 4 + seed % 3)).cumsum(axis=1) for _ in range(2))
    curves = [list(zip(np.exp(logs), quality, strict=True))[::-1] for logs, quality in (a, b)]
    assert bd_rate(*curves) == pytest.approx(100 * np.expm1(their_mean_gap(a[::-1], b[::-1])))
    assert bd_quality(*curves) == pytest.approx(their_mean_gap(a, b))


def test_a_tenth_less_rate_is_a_bd_rate_of_minus_ten():
    anchor = [(100, 30), (220, 33.5), (500, 36), (1300, 39)]
    assert bd_rate(anchor, [(0.9 * rate, psnr) for rate, psnr in anchor]) == pytest.approx(-10)
    with pytest.raises(InputError, match="no range of quality in common"):
        bd_rate(anchor, [(rate, psnr + 10) for rate, psnr in anchor])
    with pytest.raises(InputError, match="does not rise"):
        bd_rate(anchor, [*anchor, (2000, 38)])


@pytest.fixture
def two_sets(saved, tmp_path):
    """Without inter prediction, set b is by far the worse."""
    for side, settings in (("a", ""), ("b", ":keyint=1")):
        (tmp_path / side).mkdir()
        for qp in (22, 27, 32, 37):
            saved(encode(f"qp={qp}{settings}", frames=3), f"{side}/{qp}.bin")
    saved(b"a log", "a/encoder.log")
    return tmp_path / "a", tmp_path / "b", saved(source_samples(3), "source.yuv")


def test_two_sets_give_curves_and_a_bd_rate(two_sets, bitloupe, compared):
    a, b, source = two_sets
    report = compared(a, b / "*.bin", "--source", source, status=0)
    assert [point["bits"] for point in report["a"]] == sorted(
        8 * path.stat().st_size for path in a.glob("*.bin")
    )
    curves = [
        ([point["psnr_y"] for point in report[side]], np.log([p["bit_rate"] for p in report[side]]))
        for side in "ab"
    ]
    saving = report["deltas"]["psnr_y"]["bd_rate"]
    assert saving == pytest.approx(100 * np.expm1(their_mean_gap(*curves)))
    assert saving > 20
    assert f"BD-rate {saving:+.2f}%" in bitloupe("compare", a, b, "--source", source).text


def test_sets_that_cannot_give_a_curve_are_refused(two_sets, bitloupe, saved):
    a, b, source = two_sets
    assert "need the --source" in bitloupe("compare", a, b).errors
    assert "2 encodes found" in bitloupe("compare", a, b / "2*", "--source", source).errors
    saved(encode(frames=2), "b/short.bin")
    result = bitloupe("compare", a, b, "--source", source)
    assert (result.status, "short.bin has 2 frames" in result.errors) == (2, True)


def test_the_first_differing_element_is_found_in_headers_and_in_slice_data(compared, saved):
    """Encodes that part after their first picture, with the same parameter sets."""
    a, b = (saved(encode(f"qp=30:bframes=0:{option}")) for option in ("subme=0", "subme=5:rect=1"))
    report = compared(a, b)
    found = report["first_slice_data_element"]
    sides = []
    for path in (a, b):
        sides.append([])
        with analyzer.open(path) as stream:
            for picture in stream.pictures[: found["picture"] + 1]:
                picture.trace(sides[-1].append)
    data = [[e for e in side if e.block and e.name != "cabac_start"] for side in sides]
    first = next(pair for pair in zip(*data, strict=False) if pair[0][:2] != pair[1][:2])
    for side, element in zip("ab", first, strict=True):
        assert (found[side]["name"], found[side]["value"]) == element[:2]
        assert (found[side]["position"], tuple(found[side]["block"])) == (
            element.position,
            element.block,
        )
    assert found["picture"] == report["first_element"]["picture"] == 1


def test_streams_that_differ_in_headers_alone_have_identical_samples(compared, saved):
    report = compared(saved(encode("sar=1")), saved(encode("sar=2")), status=0)
    a, b = report["first_element"]["a"], report["first_element"]["b"]
    assert (a["name"], a["value"], b["value"]) == ("aspect_ratio_idc", 1, 2)
    assert report["first_slice_data_element"] is None


def test_a_difference_in_a_run_of_bytes_is_found(compared, saved):
    report = compared(saved(encode()), saved(changed(encode(), -3)))
    assert (report["identical"], report["first_element"]["picture"]) == (True, 8)
    assert report["first_element"]["a"]["name"] == "picture_md5"

"""H.264 and further layers go through the same tables, statistics, traces and comparisons."""

import json

import pytest

import analyzer
from analyzer.compare.rate_distortion import measure
from analyzer.compare.stream_video import StreamVideo
from analyzer.layers import bits_by_layer
from analyzer.tables import TABLE_NAMES
from tests.layer_writer import two_layers
from tests.peer import encode, ffmpeg_samples
from tests.test_compare import WIDTH, changed, source_samples
from tests.test_python import assert_each_bit_is_covered_once, traced


def h264(settings):
    return encode(settings, frames=4, codec="libx264")


@pytest.mark.parametrize("settings", ["cabac=0", "cabac=1:interlaced=1"])
def test_h264_has_the_same_tables_and_accounts(settings, saved):
    data = h264(settings)
    with analyzer.open(saved(data)) as stream, analyzer.open(saved(encode(frames=2))) as hevc:
        tables = {name: stream.table(name) for name in TABLE_NAMES}
        for name, rows in tables.items():
            assert rows.dtype.names == hevc.table(name).dtype.names
            assert (len(rows) == 0) == (name == "sao")
        picture, report = stream.pictures[1], stream.statistics()
        assert_each_bit_is_covered_once(traced(picture), data, picture.table("nal_units"))
        names = {element.name for picture in stream.pictures for element in traced(picture)}
    assert "unparsed" not in names
    assert ("cabac_flush_bit" in names) == ("cabac_flush_bit" in tables["elements"]["element"])
    for split in report["splits"].values():
        assert sum(part["bits"] for part in split["totals"]) == pytest.approx(8 * len(data))
    assert report["histograms"]["sao_luma"] == report["histograms"]["merge_idx"] == []
    assert tables["residuals"]["coefficients"].sum() == len(tables["coefficients"])
    luma = tables["residuals"][tables["residuals"]["component"] == 0]
    assert tables["tus"]["bits"].sum() == pytest.approx(luma["bits"].sum(), abs=0.1)


def test_one_stream_of_each_standard_is_compared(bitloupe, saved):
    sides = encode(frames=4), h264("cabac=0")
    source = saved(source_samples(4), "source.yuv")
    result = bitloupe("compare", *map(saved, sides), "--source", source, "--json")
    report = json.loads(result.text)
    assert (result.status, report["frames"]) == (1, 4)
    assert [report["coding"][f"bits_{side}"] for side in "ab"] == [8 * len(data) for data in sides]
    assert all(quality["psnr"][0] > 25 for quality in report["quality"].values())


def test_a_sample_of_a_field_macroblock_leads_to_its_own_block(bitloupe, saved):
    data = h264("cabac=1:interlaced=1")
    with analyzer.open(saved(data)) as stream:
        cus = stream.pictures[0].cus
    x, y = cus[cus["field"] == "bottom"][["x", "y"]][0].item()
    row = y - 16 + 1  # the first of the bottom field in the pair
    recon = saved(changed(ffmpeg_samples(data, "h264"), row * WIDTH + x), "recon.yuv")
    found = json.loads(bitloupe("compare", saved(data), recon, "--json").text)
    assert [found["first_in_decoding_order"][key] for key in ("x", "y", "cu")] == [
        x,
        row,
        [x, y, 16],
    ]


def test_other_layers_are_a_part_of_their_own(saved):
    with analyzer.open(saved(two_layers()), layer=1) as stream:
        splits, units, inter = (
            stream.statistics()["splits"],
            *map(stream.table, ("nal_units", "inter")),
        )
    layers = {part["layer"]: part["bits"] for part in splits["layer"]["totals"]}
    assert layers == pytest.approx(
        {str(n): units["bits"][units["layer"] == n].sum() for n in (0, 1)}
    )
    last = splits["slice_type"]["totals"][-1]
    assert (last["slice_type"], last["bits"]) == ("other layers", layers["0"])
    assert set(inter["ref_layer_l0"]) == {0}


def test_a_comparison_counts_the_bits_of_the_layers_that_are_needed(bitloupe, saved, opened):
    path, file = saved(two_layers()), opened(two_layers())
    by_layer = bits_by_layer(file, file.index.all())
    for layer, bits in enumerate((by_layer[0], by_layer[0] + by_layer[1])):
        report = json.loads(bitloupe("compare", path, path, "--layer", layer, "--json").text)
        assert report["coding"]["bits_a"] == bits
    source = saved(bitloupe("decode", path, "-o-").data, "source.yuv")
    assert measure(StreamVideo(file), source).bits == by_layer[0]


@pytest.mark.parametrize(("settings", "coding"), [("qp=30", None), ("tff=1", "MBAFF")])
def test_interlaced_h264_is_not_called_progressive(settings, coding, bitloupe, saved, tmp_path):
    path, video = saved(encode(settings, frames=2, codec="libx264")), tmp_path / "out.y4m"
    assert json.loads(bitloupe("info", path, "--json").text)["field_coding"] == coding
    assert ("(MBAFF)" in bitloupe("info", path).text) == bool(coding)
    bitloupe("decode", path, "-o", video)
    assert (b"I?" if coding else b"Ip") in video.read_bytes()[:60].split()

"""The command line, on sound streams."""

import csv
import io
import json
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image

from analyzer.export import export
from codec.errors import InputError
from tests.peer import encode, ffmpeg_frames, ffmpeg_samples

PROCESS = [sys.executable, "-m", "analyzer"]


@pytest.fixture
def stream(saved):
    return saved(encode())


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_info(bitloupe, saved):
    data = encode("transfer=smpte2084", size=(130, 98), pix_fmt="yuv420p10le")
    summary = json.loads(bitloupe("info", saved(data), "--json").text)
    expected = {"codec": "HEVC", "profile": "Main 10", "width": 130, "height": 98, "hdr": "PQ"}
    expected |= {"coded_width": 136, "pictures": 9, "layers": [0], "frame_rate": 25}
    assert {key: summary[key] for key in expected} == expected
    assert summary["bit_rate"] == pytest.approx(8 * len(data) * 25 / 9)


def test_info_tells_of_a_change_of_size(bitloupe, saved):
    text = bitloupe("info", saved(encode() + encode(size=(130, 98)))).text
    assert "130x98 (coded as 136x104), first in picture 9" in text


def test_a_range_of_pictures_gives_the_same_rows_as_the_whole(bitloupe, stream):
    whole = rows_of(bitloupe("export", stream, "inter").text)
    part = rows_of(bitloupe("export", stream, "inter", "--pictures", "3:6").text)
    assert part == [row for row in whole if 3 <= int(row["picture"]) < 6]


def test_pictures_agree_with_ffmpeg(bitloupe, stream):
    rows = rows_of(bitloupe("export", stream, "pictures").text)
    types = [row["slice_type"] for row in sorted(rows, key=lambda row: int(row["output_index"]))]
    assert types == [" IPB"[frame.pict_type] for frame in ffmpeg_frames(encode())]


def test_stats_add_up_and_go_on_after_a_bad_file(bitloupe, stream, saved):
    result = bitloupe("stats", saved(b""), stream, "--json")
    assert result.status == 2
    (report,) = json.loads(result.text)["files"]
    for part in ("elements", "groups"):
        assert sum(row["bits"] for row in report[part]) == pytest.approx(8 * len(encode()))
    cus = rows_of(bitloupe("export", stream, "cus").text)
    skipped = sum(int(row["size"]) ** 2 for row in cus if row["pred_mode"] == "skip")
    assert report["area_shares"]["pred_mode"]["skip"] == skipped / (9 * 136 * 104)
    assert "sig_coeff_flag" in bitloupe("stats", stream).text


@pytest.mark.parametrize("pix_fmt", ["yuv420p", "yuv420p10le"])
def test_ffmpeg_reads_our_y4m(pix_fmt, bitloupe, saved, tmp_path):
    data = encode(size=(130, 98), pix_fmt=pix_fmt)
    bitloupe("decode", saved(data), "-o", tmp_path / "out.y4m")
    written = (tmp_path / "out.y4m").read_bytes()
    assert ffmpeg_samples(written, "yuv4mpegpipe") == ffmpeg_samples(data)


def test_y4m_is_refused_for_changing_sizes(bitloupe, saved, tmp_path):
    result = bitloupe("decode", saved(encode() + encode(size=(130, 98))), "-o", tmp_path / "a.y4m")
    assert (result.status, "changing size" in result.errors) == (2, True)


def test_render_crops_and_scales(bitloupe, saved):
    path = saved(encode(size=(130, 98)))
    result = bitloupe("render", path, "--picture", 2, "--overlay", "cu,mv", "--scale", 3, "-o", "-")
    assert Image.open(io.BytesIO(result.data)).size == (390, 294)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("export FILE blocks", "'blocks' is not one of"),
        ("export FILE cus --pictures 5:2", "is not N or A:B"),
        ("export FILE cus --pictures 9:", "there is no picture 9: the stream has 0 to 8"),
        ("export FILE cus -o table.xlsx", "must end in .csv, .jsonl, .npz"),
        ("export FILE cus -o absent/table.csv", "absent/table.csv: cannot be written"),
        ("export FILE cus -o folder/", "names no file"),
        ("decode FILE --layer 1", "there is no layer 1"),
        ("render FILE --picture 0 --overlay grid -o a.png", "'grid' is not one of"),
        ("render FILE --picture 9 -o a.png", "there is no picture 9"),
        ("render FILE --picture 0 --scale nan -o a.png", "--scale"),
        ("decdoe FILE", "no such command: decdoe"),
    ],
)
def test_wrong_usage_gets_one_line(arguments, cause, bitloupe, stream, monkeypatch):
    monkeypatch.chdir(stream.parent)
    result = bitloupe(*arguments.replace("FILE", stream.name).split())
    (line,) = result.errors.splitlines()
    assert (result.status, result.data) == (2, b"")
    assert cause in line
    assert list(stream.parent.iterdir()) == [stream]


def test_a_failed_export_leaves_the_old_file(opened, saved):
    file, old = opened(encode()), saved(b"old", "cus.csv")

    def overwrite_the_stream(done, total):
        file.path.write_bytes(bytes(len(encode())))

    with pytest.raises(InputError, match="has changed"):
        export(file, "cus", old, progress=overwrite_the_stream)
    assert old.read_bytes() == b"old"
    assert set(old.parent.iterdir()) == {file.path, old}


def test_the_stream_is_never_overwritten(bitloupe, saved):
    path = saved(encode(), "misnamed.yuv")
    assert "would overwrite" in bitloupe("decode", path, "-o", path).errors
    assert path.read_bytes() == encode()


def test_a_reader_that_leaves_early_causes_no_noise(saved):
    command = [*PROCESS, "decode", saved(encode() * 4), "-o", "-"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.read(10)
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
@pytest.mark.parametrize("command", [["stats"], ["info"], ["decode", "-o", "-"]])
def test_a_full_disk_gets_one_line(stream, command):
    with Path("/dev/full").open("wb") as full:
        result = subprocess.run([*PROCESS, *command, stream], stdout=full, stderr=subprocess.PIPE)
    assert result.returncode == 2
    assert (
        result.stderr == b"bitloupe: standard output: cannot be written: No space left on device\n"
    )


def test_fields_are_not_called_frames(bitloupe, saved):
    assert "Field rate" in bitloupe("info", saved(encode("interlace=tff"))).text


def test_commands_load_no_qt(stream):
    command = [sys.executable, "-X", "importtime", *PROCESS[1:], "info", stream]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "numpy" in imports
    assert "PySide6" not in imports


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_a_missing_display_is_named(bitloupe, monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    result = bitloupe()
    assert (result.status, "needs a display" in result.errors) == (2, True)


def test_a_display_that_qt_cannot_use_is_named_in_one_line(monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "nowhere")
    result = subprocess.run([sys.executable, "-m", "analyzer"], capture_output=True, text=True)
    (line,) = result.stderr.splitlines()
    assert (result.returncode, "cannot be opened" in line, "nowhere" in line) == (2, True, True)

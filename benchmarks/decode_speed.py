"""Times whole `bitloupe` processes beside FFmpeg's decoder.

    python benchmarks/decode_speed.py [STREAM...]

Each stream is repeated until FFmpeg needs about SECONDS for it. The programs take turns.
Without a STREAM, there is a table each for HEVC, H.264, and H.264 with small pictures.
"""

import math
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping
from fractions import Fraction
from itertools import islice
from pathlib import Path

import av

SECONDS = 4
RUNS = 3
SHARED = Path(__file__).parent.parent.parent / "shared" / "streams"
PHONE_CLIP = "wild/fate_dv84.mp4"
HEVC_STREAMS = ("main/AMP_F*", "main/ENTP_A*", "main/SDH_A*", PHONE_CLIP)
SMALL_H264_STREAMS = ("avc/CAWP5*", "avc/HCHP2*", "avc/CI1_FT*")
# No H.264 stream at hand is 1080p as the HEVC ones are, so x264 makes some from the phone clip.
X264_OPTIONS = {
    "x264_high_crf27": {"crf": "27"},
    "x264_high_crf18": {"crf": "18"},
    "x264_baseline_crf23": {"crf": "23", "profile": "baseline"},
}
X264_FRAMES = 50
FFMPEG = """
import sys, av
with av.open(sys.argv[1]) as container:
    container.streams.video[0].thread_count = 1
    for frame in container.decode(video=0):
        pass
"""
BITLOUPE = [sys.executable, "-m", "analyzer"]
DECODE = [*BITLOUPE, "decode", "--no-verify", "--threads"]
COMMANDS = {
    "FFmpeg": [sys.executable, "-c", FFMPEG],
    "decode": [*DECODE, "1"],
    "stats": [*BITLOUPE, "stats", "--threads", "1"],
    "decode, two cores": [*DECODE, "2"],
    "stats, two cores": [*BITLOUPE, "stats", "--threads", "2"],
}
# Each column's ratio, as the two times that are divided.
RATIOS = {
    "decode": ("decode", "FFmpeg"),
    "stats": ("stats", "FFmpeg"),
    "decode, two cores": ("decode", "decode, two cores"),
    "stats, two cores": ("stats", "stats, two cores"),
}


def seconds_for(command: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - start


def medians(commands: Mapping[str, list[str]], runs: int = RUNS) -> dict[str, float]:
    times = [{name: seconds_for(line) for name, line in commands.items()} for _ in range(runs)]
    return {name: statistics.median(run[name] for run in times) for name in commands}


def repeated(stream: Path, copies: int, scratch: Path) -> str:
    """A byte stream stays one; the video track of a container becomes an MP4 file."""
    with av.open(stream) as source:
        if source.format.name in ("hevc", "h264"):
            path = scratch / f"repeated.{source.format.name}"
            path.write_bytes(stream.read_bytes() * copies)
            return str(path)
        track, path = source.streams.video[0], scratch / "repeated.mp4"
        packets = [(bytes(p), p.is_keyframe) for p in source.demux(track) if p.size]
        with av.open(path, "w") as target:
            copy = target.add_stream_from_template(track)
            for number, (data, is_keyframe) in enumerate(packets * copies):
                packet = av.Packet(data)
                packet.stream, packet.is_keyframe = copy, is_keyframe
                packet.pts = packet.dts = 1000 * number
                packet.time_base = Fraction(1, 25_000)
                target.mux(packet)
    return str(path)


def encoded_by_x264(name: str, scratch: Path) -> Path:
    encoder = av.CodecContext.create("libx264", "w")
    assert isinstance(encoder, av.VideoCodecContext)
    encoder.width, encoder.height, encoder.pix_fmt = 1920, 1080, "yuv420p"
    encoder.time_base, encoder.options = Fraction(1, 30), X264_OPTIONS[name]
    encoder.thread_type = "FRAME"  # The other kind would cut each picture into slices.
    packets = []
    with av.open(SHARED / PHONE_CLIP) as source:
        for number, frame in enumerate(islice(source.decode(video=0), X264_FRAMES)):
            frame.pts, frame.time_base = number, encoder.time_base
            frame.pict_type = av.video.frame.PictureType.NONE
            packets += encoder.encode(frame)
    path = scratch / f"{name}.264"
    path.write_bytes(b"".join(map(bytes, packets + encoder.encode(None))))
    return path


def measure(stream: Path, scratch: Path) -> dict[str, float]:
    copies = 1
    # A shorter run would be mostly FFmpeg's start.
    while (seconds := seconds_for([*COMMANDS["FFmpeg"], repeated(stream, copies, scratch)])) < 1:
        copies *= 3
    path = repeated(stream, math.ceil(copies * SECONDS / seconds), scratch)
    return medians({name: [*command, path] for name, command in COMMANDS.items()})


def print_row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def print_table(title: str, streams: list[Path], scratch: Path) -> None:
    print_row(title, *COMMANDS)
    print("|---" * (1 + len(COMMANDS)) + "|")
    ratios: dict[str, list[float]] = {name: [] for name in RATIOS}
    for stream in streams:
        times = measure(stream, scratch)
        for name, (above, below) in RATIOS.items():
            ratios[name].append(times[above] / times[below])
        cells = (f"{times[name]:.2f} s, {ratios[name][-1]:.2f}×" for name in RATIOS)
        print_row(stream.stem, f"{times['FFmpeg']:.2f} s", *cells)
    print_row(
        "geometric mean", "", *(f"{statistics.geometric_mean(r):.2f}×" for r in ratios.values())
    )
    print()


def shared_streams(patterns: tuple[str, ...]) -> list[Path]:
    if not (paths := [path for pattern in patterns for path in SHARED.glob(pattern)]):
        sys.exit(f"{SHARED} lacks the default streams; name others: make bench STREAMS=...")
    return paths


def main(streams: list[Path]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        if streams:
            print_table("stream", streams, scratch)
            return
        print_table("HEVC, 1080p", shared_streams(HEVC_STREAMS), scratch)
        print_table("H.264, 1080p", [encoded_by_x264(n, scratch) for n in X264_OPTIONS], scratch)
        print_table("H.264, 352x288", shared_streams(SMALL_H264_STREAMS), scratch)


if __name__ == "__main__":
    main([Path(argument) for argument in sys.argv[1:]])

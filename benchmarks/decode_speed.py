"""Times whole `bitloupe` processes beside FFmpeg's decoder.

    python benchmarks/decode_speed.py [STREAM...]

Each stream is repeated until FFmpeg needs about SECONDS for it. The programs take turns.
Without a STREAM, those of DEFAULT_STREAMS are taken.
"""

import math
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping
from fractions import Fraction
from pathlib import Path

import av

SECONDS = 4
RUNS = 3
SHARED = Path(__file__).parent.parent.parent / "shared" / "streams"
DEFAULT_STREAMS = {
    "HEVC": ("main/AMP_F*", "main/ENTP_A*", "main/SDH_A*", "wild/fate_dv84.mp4"),
    "H.264": ("avc/CAWP5*", "avc/HCHP2*", "avc/CI1_FT*", "wild/mediabunny*"),
}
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


def measure(stream: Path, scratch: Path) -> dict[str, float]:
    copies = 1
    for _ in range(2):  # The first estimate is mostly FFmpeg's start.
        seconds = seconds_for([*COMMANDS["FFmpeg"], repeated(stream, copies, scratch)])
        copies = math.ceil(copies * SECONDS / seconds)
    path = repeated(stream, copies, scratch)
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


def main(streams: list[Path]) -> None:
    tables = {"stream": streams}
    if not streams:
        tables = {
            title: [path for pattern in patterns for path in SHARED.glob(pattern)]
            for title, patterns in DEFAULT_STREAMS.items()
        }
    if not all(tables.values()):
        sys.exit(f"{SHARED} lacks the default streams; name others: make bench STREAMS=...")
    with tempfile.TemporaryDirectory() as scratch:
        for title, paths in tables.items():
            print_table(title, paths, Path(scratch))


if __name__ == "__main__":
    main([Path(argument) for argument in sys.argv[1:]])

"""Times whole `bitloupe` processes beside FFmpeg's decoder, on one thread.

    python benchmarks/decode_speed.py STREAM...

Each stream is repeated until FFmpeg needs about SECONDS for it. The programs take turns.
"""

import math
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SECONDS = 2.5
RUNS = 3
FFMPEG = """
import sys, av
with av.open(sys.argv[1], format="hevc") as container:
    container.streams.video[0].thread_count = 1
    for frame in container.decode(video=0):
        pass
"""
COMMANDS = {
    "FFmpeg": [sys.executable, "-c", FFMPEG],
    "decode": [sys.executable, "-m", "analyzer", "decode", "--no-verify", "--threads", "1"],
    "stats": [sys.executable, "-m", "analyzer", "stats", "--threads", "1"],
}


def seconds_for(command: list[str], stream: Path) -> float:
    start = time.perf_counter()
    subprocess.run([*command, stream], check=True, capture_output=True)
    return time.perf_counter() - start


def measure(stream: Path, scratch: Path) -> dict[str, float]:
    data, repeated = stream.read_bytes(), scratch / "repeated.hevc"
    repeated.write_bytes(data * 4)
    copies = math.ceil(4 * SECONDS / seconds_for(COMMANDS["FFmpeg"], repeated))
    repeated.write_bytes(data * copies)
    runs = [
        {name: seconds_for(command, repeated) for name, command in COMMANDS.items()}
        for _ in range(RUNS)
    ]
    return {name: statistics.median(run[name] for run in runs) for name in COMMANDS}


def main(streams: list[Path]) -> None:
    ours = [name for name in COMMANDS if name != "FFmpeg"]
    ratios: dict[str, list[float]] = {name: [] for name in ours}
    print("| stream | FFmpeg |", " | ".join(ours), "|\n|---|---|" + "---|" * len(ours))
    with tempfile.TemporaryDirectory() as scratch:
        for stream in streams:
            times = measure(stream, Path(scratch))
            for name in ours:
                ratios[name].append(times[name] / times["FFmpeg"])
            cells = (f"{times[name]:.2f} s, {ratios[name][-1]:.2f}×" for name in ours)
            print(
                f"| {stream.stem} | {times['FFmpeg']:.2f} s |", " | ".join(cells), "|", flush=True
            )
    means = (f"{statistics.geometric_mean(ratios[name]):.2f}×" for name in ours)
    print("| geometric mean | |", " | ".join(means), "|")


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main([Path(argument) for argument in sys.argv[1:]])

"""Times the start of the command, and how time and memory grow with the length of a stream.

    python benchmarks/scaling.py

The stream is the sample, whose small pictures make the cost of each picture's index stand out.
"""

import os
import subprocess
import tempfile
import time
from pathlib import Path

from decode_speed import BITLOUPE, DECODE, medians, print_row, repeated

SAMPLE = Path(__file__).parent.parent / "resources" / "sample.bin"
COPIES = 50


def time_and_memory(command: list[str]) -> tuple[float, float]:
    """In seconds, and the peak in megabytes as Linux reports it."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, process.returncode, usage = os.wait4(process.pid, 0)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def main() -> None:
    starts = {"--help": [*BITLOUPE, "--help"], "info": [*BITLOUPE, "info", str(SAMPLE)]}
    for name, seconds in medians(starts, runs=7).items():
        print_row(f"`{name}`", f"{seconds:.2f} s")
    with tempfile.TemporaryDirectory() as scratch:
        for copies in (COPIES, 10 * COPIES):
            seconds, peak = time_and_memory([*DECODE, "1", repeated(SAMPLE, copies, Path(scratch))])
            print_row(f"`decode`, {copies} copies", f"{seconds:.2f} s, {peak:.0f} MB")


if __name__ == "__main__":
    main()

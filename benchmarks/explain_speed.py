"""Times explanations in each stream's first two pictures, against the target of one second.

    python benchmarks/explain_speed.py STREAM...

`command` is a whole process, with its start and its decoding. The others are what the window does
once it shows the picture.
"""

import os
import statistics
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from analyzer.explain.block import explain_block
from analyzer.open_file import OpenFile
from analyzer.overlays.regret import regret
from analyzer.scene import Scene

TARGET = 1.0  # seconds for one block
PICTURES, RUNS, FURTHER_BLOCKS = 2, 3, 10
COLUMNS = ("command", "first block", "slowest further block", "regret overlay")


def seconds_for(work: Callable[[], object]) -> float:
    """Processor time of all threads and child processes, which other load hardly changes."""
    start = sum(os.times()[:4])
    work()
    return sum(os.times()[:4]) - start


def measure(file: OpenFile, number: int) -> list[float]:
    """By COLUMNS. The first block is the costliest CU's, and the others are drawn at random."""
    scene = Scene(file, file.decode(number))
    cus = scene.parsed.tables.cus
    rows = [cus["bits"].sum(axis=1).argmax()]
    rows += list(np.random.default_rng(number).integers(len(cus), size=FURTHER_BLOCKS))
    places = cus[rows][["x", "y"]].tolist()
    first, *further = (seconds_for(partial(explain_block, scene, x, y)) for x, y in places)
    command = [sys.executable, "-m", "analyzer", "explain", str(file.path), "--json"]
    command += ["--picture", str(number), "--at", "{},{}".format(*places[0])]
    process = seconds_for(partial(subprocess.run, command, check=True, capture_output=True))
    return [process, first, max(further), seconds_for(partial(regret, scene))]


def main(streams: list[Path]) -> int:
    print("| stream | picture |", " | ".join(COLUMNS), "|\n|---|---|" + "---|" * len(COLUMNS))
    slowest = 0.0
    for stream in streams:
        with OpenFile(stream) as file:
            for picture in file.index.select(slice(PICTURES)):
                runs = [measure(file, picture.number) for _ in range(RUNS)]
                times = [statistics.median(column) for column in zip(*runs, strict=True)]
                slowest = max(slowest, *times[:-1])
                name = f"{picture.slice_type}, {picture.bits // 1000:,} kbit"
                cells = " | ".join(f"{seconds:.2f} s" for seconds in times)
                print(f"| {stream.stem} | {name} | {cells} |", flush=True)
    print(f"\nThe slowest explanation took {slowest:.2f} s; the target is {TARGET:g} s.")
    return int(slowest > TARGET)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    sys.exit(main([Path(argument) for argument in sys.argv[1:]]))

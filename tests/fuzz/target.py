"""The process that libFuzzer drives. Python's faults are saved, and do not end it."""

import importlib
import os
import pkgutil
import random
import sys
import tempfile
import traceback
import warnings
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["analyzer.containers", "codec"]):
    import codec
    from tests.fuzz.exercise import exercise

    for module in pkgutil.walk_packages(codec.__path__, "codec."):  # Many load only when needed.
        importlib.import_module(module.name)

START_CODE = b"\0\0\1"


def run_one(data):
    SCRATCH.write_bytes(data)
    try:
        exercise(SCRATCH, thorough=False)
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        name = f"{type(error).__name__}-{Path(place.filename).stem}-{place.name.strip('<>')}"
        if name not in SEEN:
            SEEN.add(name)
            (FINDINGS / name).write_bytes(data)
            print(f"FINDING {FINDINGS / name}\n{traceback.format_exc()}", file=sys.stderr)


def mutate(data, max_size, seed):
    """Mostly one NAL unit at a time, so that short headers get their share of the changes."""
    choice = random.Random(seed)
    units = data.split(START_CODE)
    if len(units) < 3 or len(units[0]) > 1 or choice.random() < 0.05:
        if choice.random() < 0.1 or not data:
            return atheris.Mutate(data, max_size)
        at = choice.randrange(len(data))  # In a container, a change of size breaks all offsets.
        part = data[at : at + choice.choice([4, 16, 256])]
        return data[:at] + atheris.Mutate(part, len(part)).ljust(len(part)) + data[at + len(part) :]
    place, kind = choice.randrange(1, len(units)), choice.random()
    unit = units[place]
    if kind < 0.1:
        units.insert(choice.randrange(1, len(units)), units.pop(place) if kind < 0.05 else unit)
    elif kind < 0.13:
        del units[place]
    elif kind < 0.6 and unit:
        # Replaces a few bits by more or fewer: one code changes, and those after it stay whole.
        bits = f"{int.from_bytes(unit):0{8 * len(unit)}b}".rstrip("0")
        at = choice.randrange(min(len(bits), choice.choice([100, 1000, 100000])) + 1)
        code = f"{1 + choice.getrandbits(choice.choice([1, 2, 3, 5, 8, 16, 31])):b}"
        new = choice.choice(["0", "1", "0" * (len(code) - 1) + code])
        bits = bits[:at] + new + bits[at + choice.choice([0, 1, 1, 1, 3, 5]) :]
        units[place] = int(bits + "0" * (-len(bits) % 8), 2).to_bytes((len(bits) + 7) // 8)
    else:
        units[place] = atheris.Mutate(unit, len(unit) + 64)
    return START_CODE.join(units)[:max_size]


def cross(first, second, max_size, seed):
    """The start of one stream and the end of another: parameter sets meet foreign slices."""
    choice = random.Random(seed)
    head, tail = first.split(START_CODE), second.split(START_CODE)
    units = head[: choice.randint(1, len(head))] + tail[choice.randint(1, len(tail)) :]
    return START_CODE.join(units)[:max_size]


del os.environ["LD_PRELOAD"]  # The symbolizer, which is no Python, cannot load the hooks.
warnings.simplefilter("error", RuntimeWarning)
FINDINGS, SEEN = Path(sys.argv.pop(1)), set()
with tempfile.TemporaryDirectory(dir=FINDINGS.parent / "tree") as scratch:
    SCRATCH = Path(scratch, "input")
    atheris.Setup(sys.argv, run_one, custom_mutator=mutate, custom_crossover=cross)
    atheris.Fuzz()

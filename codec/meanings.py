"""Puts the value of a header element into words."""

import re
from collections.abc import Callable, Mapping

# In a text, "{off|on}" is the choice that the value picks, and "{}" is the number that the element
# stands for: 8 for a log2_size_minus2 of 1. "(s)" makes a plural unless that number is 1.
# Values that a table or a choice lacks are reserved.
Meaning = str | Mapping[int, str] | Callable[[int], str]
Meanings = Mapping[str, Meaning]

RESERVED = "reserved"
BYTES_SHOWN = 64
_OFFSET = re.compile(r"_(minus|plus|div)(\d+)$")


def meaning_of(name: str, value: int, meanings: Meanings) -> str:
    meaning = meanings.get(name)
    if meaning is None:
        if "reserved" in name:
            return RESERVED
        if name.endswith("_flag"):
            return ("absent", "present")[value] if "present" in name else ("no", "yes")[value]
        return f"stands for {_number(name, value)}" if _OFFSET.search(name) else ""
    if isinstance(meaning, str):
        text = re.sub(r"\{(.*?)\}", lambda slot: _fill(slot[1], name, value), meaning)
        return text.replace("(s)", "s" * (_number(name, value) != 1))
    return meaning(value) if callable(meaning) else meaning.get(value, RESERVED)


def hex_bytes(data: bytes) -> str:
    more = f" … ({len(data)} bytes)" if len(data) > BYTES_SHOWN else ""
    return data[:BYTES_SHOWN].hex(" ") + more


def scaled(divisor: float, unit: str = "") -> Callable[[int], str]:
    """For a value that counts in steps of 1 / `divisor`."""
    return lambda value: f"{value / divisor:.10g} {unit}".rstrip()


def _fill(slot: str, name: str, value: int) -> str:
    if not slot:
        return str(_number(name, value))
    choices = slot.split("|")
    return choices[value] if 0 <= value < len(choices) else RESERVED


def _number(name: str, value: int) -> int:
    if found := _OFFSET.search(name):
        amount = int(found[2])
        value = {"minus": value + amount, "plus": value - amount, "div": value * amount}[found[1]]
    # A value that is out of range is shown too, and must not make a huge number.
    return 1 << value if "log2" in name and 0 <= value <= 64 else value

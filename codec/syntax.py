"""Reads header syntax. One call gives an element's value, range check, position and cost."""

from typing import NamedTuple

from codec.errors import StreamError, out_of_range
from codec.tally import Group, Tally

UE_MAX = 2**32 - 2
Subscripts = tuple[int, ...]


class Field(NamedTuple):
    """An element as read. A run of `repeats` like elements, or of opaque bytes, has no value."""

    name: str
    at: Subscripts
    value: int | None
    position: int  # in bits, with emulation prevention removed
    bits: int
    group: Group
    repeats: int = 1


def _subscripted(name: str, at: Subscripts) -> str:
    return name + "".join(f"[{index}]" for index in at)


class SyntaxReader:
    """The descriptors of clause 7.2 over one NAL unit without its emulation prevention bytes."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        self.size = 8 * len(data)
        self.position = 0
        self.group = Group.HEADER
        self.fields: list[Field] = []

    def u(
        self, bits: int, name: str, high: int | None = None, low: int = 0, at: Subscripts = ()
    ) -> int:
        value = self.peek(bits)
        return self._accept(name, at, value, bits, low, value if high is None else high)

    def flag(self, name: str, at: Subscripts = ()) -> int:
        return self._accept(name, at, self.peek(1), 1, 0, 1)

    def ue(self, name: str, high: int = UE_MAX, low: int = 0, at: Subscripts = ()) -> int:
        code, bits = self._exp_golomb(name, at)
        return self._accept(name, at, code, bits, low, high)

    def se(self, name: str, low: int, high: int, at: Subscripts = ()) -> int:
        code, bits = self._exp_golomb(name, at)
        value = (code + 1) >> 1 if code & 1 else -(code >> 1)
        return self._accept(name, at, value, bits, low, high)

    def index(self, name: str, choices: int, at: Subscripts = ()) -> int:
        """u(v) of Ceil(Log2(choices)) bits; absent when there is only one choice."""
        if choices == 1:
            return 0
        return self.u((choices - 1).bit_length(), name, high=choices - 1, at=at)

    def run(self, name: str, bits: int, repeats: int = 1) -> None:
        """Passes over `repeats` elements of `bits` each, whose values do not matter."""
        total = bits * repeats
        self._require(name, (), total)
        if total:
            self.fields.append(Field(name, (), None, self.position, total, self.group, repeats))
            self.position += total

    def peek(self, bits: int) -> int:
        """The next bits, with zeros past the end."""
        first, last = self.position >> 3, (self.position + bits + 7) >> 3
        window = int.from_bytes(self.data[first:last].ljust(last - first, b"\0"))
        return (window >> (8 * last - self.position - bits)) & ((1 << bits) - 1)

    def more_rbsp_data(self) -> bool:
        return self._bits_before_stop_bit() > 0

    def extension_data(self, name: str) -> None:
        """Passes over all that is left before the trailing bits."""
        self.group = Group.UNPARSED
        self.run(name, 1, self._bits_before_stop_bit())

    def byte_alignment(self) -> None:
        self._align("alignment_bit_equal_to_one", "alignment_bit_equal_to_zero")

    def rbsp_trailing_bits(self) -> None:
        if extra := self._bits_before_stop_bit():
            raise StreamError(f"{extra} bits follow the last syntax element", "rbsp_stop_one_bit")
        self._align("rbsp_stop_one_bit", "rbsp_alignment_zero_bit")

    def tally_into(self, tally: Tally) -> None:
        """Books what was read, and the rest as unparsed."""
        for field in self.fields:
            tally.add(field.name, field.group, field.bits, field.repeats)
        if self.position < self.size:
            tally.add("unparsed", Group.UNPARSED, self.size - self.position)

    def _bits_before_stop_bit(self) -> int:
        data = self.data.rstrip(b"\0")
        if not data:
            return 0
        stop_bit = 8 * len(data) - (data[-1] & -data[-1]).bit_length()
        return max(stop_bit - self.position, 0)

    def _align(self, one_bit: str, zero_bit: str) -> None:
        self.group = Group.FRAMING
        self.u(1, one_bit, low=1, high=1)
        padding = -self.position % 8
        if self.peek(padding):
            raise out_of_range(zero_bit, 1, 0, 0)
        self.run(zero_bit, 1, padding)

    def _exp_golomb(self, name: str, at: Subscripts) -> tuple[int, int]:
        window = self.peek(64)
        zeros = 64 - window.bit_length()
        if zeros > 31:
            self._require(name, at, 32)
            raise StreamError(f"{_subscripted(name, at)} has a code longer than 32 bits", name)
        bits = 2 * zeros + 1
        return (window >> (64 - bits)) - 1, bits

    def _require(self, name: str, at: Subscripts, bits: int) -> None:
        if self.position + bits > self.size:
            raise StreamError(f"the data is cut short at {_subscripted(name, at)}", name)

    def _accept(self, name: str, at: Subscripts, value: int, bits: int, low: int, high: int) -> int:
        self._require(name, at, bits)
        self.fields.append(Field(name, at, value, self.position, bits, self.group))
        self.position += bits
        if not low <= value <= high:
            raise out_of_range(_subscripted(name, at), value, low, high)
        return value

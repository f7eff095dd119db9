# cython: annotation_typing=False
"""Reads header syntax. One call gives an element's value, range check, position and cost."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import wraps
from typing import Concatenate, NamedTuple, ParamSpec, TypeVar

from cython import cast
from cython.cimports.codec.tally import Tally
from cython.cimports.libc.stdint import int64_t

from codec.errors import StreamError, out_of_range
from codec.tally import Group

UE_MAX = 2**32 - 2
SE_MAX = 2**31 - 1
Subscripts = tuple[int, ...]
Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
_NO_STRUCTURE = nullcontext()
_new_tuple = tuple.__new__  # twice as fast as a NamedTuple's own constructor


class UnreadableError(StreamError):
    """The element has no value at all, rather than a wrong one."""


class Field(NamedTuple):
    """An element as read. A run of `repeats` like elements, or of opaque bytes, has no value."""

    name: str
    at: Subscripts
    value: int | None
    position: int  # in bits, with emulation prevention removed
    bits: int
    group: Group
    repeats: int = 1


def subscripted(name: str, at: Subscripts) -> str:
    return name + "".join(f"[{index}]" for index in at)


class SyntaxReader:
    """The descriptors of clause 7.2 over one NAL unit without its emulation prevention bytes.

    An element that is there only `when` a condition holds is inferred as `otherwise` if not.
    """

    def __init__(self, data: bytes) -> None:
        self.data = data
        self.size = 8 * len(data)
        self.position = 0
        self.group = Group.HEADER
        self.fields: list[Field] = []
        self.faults: list[StreamError] = []  # those that reading went on from
        self.keeps_fields = True
        self.explains = False  # whether a header tree is made; work that only it needs can ask

    def u(
        self,
        bits: int,
        name: str,
        high: int | None = None,
        low: int = 0,
        at: Subscripts = (),
        when: object = True,
        otherwise: int = 0,
    ) -> int:
        if not when:
            return self.infer(name, otherwise, at) if self.explains else otherwise
        value = self.peek(bits)
        return self._accept(name, at, value, bits, low, value if high is None else high)

    def i(self, bits: int, name: str, at: Subscripts = ()) -> int:
        value = self.peek(bits)
        value -= (2 * value) & (1 << bits)
        return self._accept(name, at, value, bits, value, value)

    def flag(self, name: str, at: Subscripts = (), when: object = True, otherwise: int = 0) -> int:
        if not when:
            return self.infer(name, otherwise, at) if self.explains else otherwise
        return self._accept(name, at, self._next_64_bits() >> 63, 1, 0, 1)

    def ue(
        self,
        name: str,
        high: int = UE_MAX,
        low: int = 0,
        at: Subscripts = (),
        when: object = True,
        otherwise: int = 0,
    ) -> int:
        if not when:
            return self.infer(name, otherwise, at) if self.explains else otherwise
        bits = self._exp_golomb_length(name, at)
        return self._accept(name, at, (self._next_64_bits() >> (64 - bits)) - 1, bits, low, high)

    def se(
        self,
        name: str,
        low: int = -SE_MAX,
        high: int = SE_MAX,
        at: Subscripts = (),
        when: object = True,
        otherwise: int = 0,
    ) -> int:
        if not when:
            return self.infer(name, otherwise, at) if self.explains else otherwise
        bits = self._exp_golomb_length(name, at)
        code = cast(int64_t, self._next_64_bits() >> (64 - bits))
        value = -(code >> 1) if code & 1 else code >> 1
        return self._accept(name, at, value, bits, low, high)

    def index(self, name: str, choices: int, at: Subscripts = ()) -> int:
        """u(v) of Ceil(Log2(choices)) bits; absent when there is only one choice."""
        if choices == 1:
            return self.infer(name, 0, at)
        return self.u((choices - 1).bit_length(), name, high=choices - 1, at=at)

    def run(self, name: str, bits: int, repeats: int = 1, at: Subscripts = ()) -> None:
        """Passes over `repeats` elements of `bits` each, whose values do not matter."""
        total = bits * repeats
        self._require(name, at, total)
        if total:
            self._keep(Field(name, at, None, self.position, total, self.group, repeats))
            self.position += total

    def byte_string(self, name: str, count: int | None = None, at: Subscripts = ()) -> bytes:
        """So many b(8) elements from a byte boundary; by default all that are left."""
        first = self.position >> 3
        self.run(name, 8, self.bits_left >> 3 if count is None else count, at)
        return self.data[first : self.position >> 3]

    def infer(self, name: str, value: int, at: Subscripts = ()) -> int:
        """An element that is absent, with the value that the standard then gives it."""
        return value

    def derive(self, name: str, value: int | None, meaning: str = "", at: Subscripts = ()) -> None:
        """Shows a variable in the tree. One that is not a number has a meaning only."""

    def explain(self, meaning: str) -> None:
        """Gives the latest element a meaning that its value alone does not tell."""

    def summarise(self, meaning: str) -> None:
        """Says in a line what the enclosing structure holds."""

    def structure(self, name: str, at: Subscripts = ()) -> AbstractContextManager[None]:
        """What is read inside it is a branch of the tree."""
        return _NO_STRUCTURE

    def tolerate(self, error: StreamError) -> None:
        """Notes a fault that leaves what was read before it usable."""
        # Its traceback would hold the picture's tables in a cycle.
        self.faults.append(error.with_traceback(None))

    @contextmanager
    def limited(self, bits: int) -> Iterator[None]:
        """Inside it, the data ends after so many bits."""
        size = self.size
        self.size = self.position + bits if bits < self.bits_left else size
        try:
            yield
        finally:
            self.size = size

    @property
    def bits_left(self) -> int:
        return self.size - self.position

    def peek(self, bits: int) -> int:
        """The next bits, with zeros past the end."""
        if 0 < bits <= 64:
            return self._next_64_bits() >> (64 - cast(int64_t, bits))
        first, last = self.position >> 3, (self.position + bits + 7) >> 3
        number = int.from_bytes(self.data[first:last].ljust(last - first, b"\0"))
        return (number >> (8 * last - self.position - bits)) & ((1 << bits) - 1)

    def more_rbsp_data(self) -> bool:
        return self.bits_before_stop_bit() > 0

    def extension_data(self, name: str) -> None:
        """Passes over all that is left before the trailing bits."""
        self.pass_over(name, self.bits_before_stop_bit())

    def pass_over(self, name: str, bits: int) -> None:
        """Books bits that have no known meaning."""
        group, self.group = self.group, Group.UNPARSED
        self.run(name, 1, bits)
        self.group = group

    def byte_alignment(self) -> None:
        self._align("alignment_bit_equal_to_one", "alignment_bit_equal_to_zero")

    def rbsp_trailing_bits(self) -> None:
        if extra := self.bits_before_stop_bit():
            raise StreamError(f"{extra} bits follow the last syntax element", "rbsp_stop_one_bit")
        self._align("rbsp_stop_one_bit", "rbsp_alignment_zero_bit")

    def tally_into(self, tally: Tally) -> None:
        """Books what was read, and the rest as unparsed."""
        for field in self.fields:
            name, _, _, _, bits, group, repeats = cast(tuple, field)
            tally.add(name, group, bits, repeats)
        if self.position < self.size:
            tally.add("unparsed", Group.UNPARSED, self.size - self.position)

    def bits_before_stop_bit(self) -> int:
        first, end = self.position >> 3, self.size >> 3
        if first < end and not self.data[end - 1]:
            end = first + len(self.data[first:end].rstrip(b"\0"))
        if end <= first:
            return 0
        last = cast(object, self.data[end - 1])
        stop_bit = 8 * end - (last & -last).bit_length()
        return max(stop_bit - self.position, 0)

    def _align(self, one_bit: str, zero_bit: str) -> None:
        self.group = Group.FRAMING
        self.u(1, one_bit, low=1, high=1)
        padding = -self.position & 7
        if self.peek(padding):
            raise out_of_range(zero_bit, 1, 0, 0)
        self.run(zero_bit, 1, padding)

    def _next_64_bits(self) -> int:
        first, skipped, window = self.position >> 3, self.position & 7, 0
        for at in range(first, first + 8):
            window = window << 8 | (self.data[at] if 0 <= at < len(self.data) else 0)
        ninth = self.data[first + 8] if 0 <= first < len(self.data) - 8 else 0
        return window << skipped | ninth >> (8 - skipped)

    def _exp_golomb_length(self, name: str, at: Subscripts) -> int:
        window = self._next_64_bits()
        for zeros in range(32):
            if window >> (63 - zeros):
                return 2 * zeros + 1
        self._require(name, at, 32)
        raise UnreadableError(f"{subscripted(name, at)} has a code longer than 32 bits", name)

    def _require(self, name: str, at: Subscripts, bits: int) -> None:
        if self.position + bits > self.size:
            raise UnreadableError(f"the data is cut short at {subscripted(name, at)}", name)

    def _accept(self, name: str, at: Subscripts, value: int, bits: int, low: int, high: int) -> int:
        if self.position + bits > self.size:
            self._require(name, at, bits)
        if self.keeps_fields:
            self._keep(_new_tuple(Field, (name, at, value, self.position, bits, self.group, 1)))
        self.position += bits
        if not low <= value <= high:
            raise out_of_range(subscripted(name, at), value, low, high)
        return value

    def _keep(self, field: Field) -> None:
        self.fields.append(field)


class ValueReader(SyntaxReader):
    """For the index, which needs no positions or costs."""

    def __init__(self, data: bytes) -> None:
        super().__init__(data)
        self.keeps_fields = False


Reading = Callable[Concatenate[SyntaxReader, Arguments], Result]


def structure(name: str) -> Callable[[Reading[Arguments, Result]], Reading[Arguments, Result]]:
    """Marks a function that reads one syntax structure, which is a branch of the tree."""

    def decorate(read: Reading[Arguments, Result]) -> Reading[Arguments, Result]:
        @wraps(read)
        def within(r: SyntaxReader, /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
            if not r.explains:
                return read(r, *args, **kwargs)
            with r.structure(name):
                return read(r, *args, **kwargs)

        return within

    return decorate

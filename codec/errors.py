"""What can be wrong with a stream."""

from dataclasses import dataclass


class StreamError(Exception):
    """The stream breaks the standard, and the structure being read cannot be used."""

    def __init__(self, message: str, element: str | None = None) -> None:
        super().__init__(message)
        self.element = element


class InputError(Exception):
    """The input cannot be used at all. The message is one line that names the cause."""


class UnsupportedError(InputError):
    """The stream may be valid, but needs a coding tool that is not implemented."""


@dataclass(frozen=True, slots=True)
class Problem:
    """A fault in the stream that decoding went on from."""

    message: str
    offset: int  # of the NAL unit, in bytes
    element: str | None = None

    @classmethod
    def from_error(cls, error: StreamError, where: str, offset: int) -> "Problem":
        return cls(f"{where}: {error}", offset, error.element)

    def __str__(self) -> str:
        return f"{self.message} (NAL unit at byte {self.offset})"


def out_of_range(name: str, value: int, low: int, high: int) -> StreamError:
    allowed = f"must be {low}" if low == high else f"must be {low} to {high}"
    if low > high:
        allowed = "no value is possible here"
    return StreamError(f"{name} is {value}, but {allowed}", name.partition("[")[0])


def require_range(name: str, value: int, low: int, high: int) -> int:
    if not low <= value <= high:
        raise out_of_range(name, value, low, high)
    return value

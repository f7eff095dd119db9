"""The framing of SEI messages, and the choice of a payload's reader by its type."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from codec.errors import StreamError
from codec.sei.user_data import user_data_title
from codec.syntax import SyntaxReader
from codec.tally import Group

MAX_MESSAGES = 256  # in one unit; more are found only in damaged data


class Message(NamedTuple):
    """`read` takes the reader, and also the standard's own context if `needs_context`."""

    name: str  # of the syntax structure
    title: str
    read: Callable[..., object] | None = None  # None: it is known by name, and shown as bytes
    needs_context: bool = False


Messages = Mapping[int, Message]  # by payloadType


def read_sei_messages(r: SyntaxReader, messages: Messages, context: Any = None) -> None:
    """All up to the trailing bits. A fault in a payload is tolerated: the next one is read."""
    r.group = Group.SEI
    for _ in range(MAX_MESSAGES):
        read_sei_message(r, messages, context)
        if not r.more_rbsp_data():
            return
    raise StreamError(f"it has more than Bitloupe's limit of {MAX_MESSAGES} messages")


def read_sei_message(r: SyntaxReader, messages: Messages, context: Any) -> None:
    """In the tree, the payload's branch has the summary, and this one the title."""
    with r.structure("sei_message"):
        payload_type = _read_byte_sum(r, "last_payload_type_byte")
        size = _read_byte_sum(r, "last_payload_size_byte")
        if r.explains:
            first = r.position >> 3
            title = _title(payload_type, r.data[first : first + size], messages)
            r.summarise(title)
            r.derive("payloadType", payload_type, title)
            r.derive("payloadSize", size, "bytes")
        if 8 * size > r.bits_left:
            raise StreamError(f"the data is cut short in a message of type {payload_type}")
        message = messages.get(payload_type) or Message("reserved_sei_message", "")
        with r.limited(8 * size), r.structure(message.name):
            try:
                _read_payload(r, message, context)
            except StreamError as error:
                r.tolerate(error)
                r.pass_over("unparsed", r.bits_left)


def message_titles(payloads: bytes, messages: Messages) -> tuple[str, ...]:
    """For the index: what a unit holds after its header, without reading any payload."""
    titles: list[str] = []
    place = 0
    while place < len(payloads) - 1 and len(titles) < MAX_MESSAGES:
        payload_type, place = _byte_sum(payloads, place)
        size, place = _byte_sum(payloads, place)
        titles.append(_title(payload_type, payloads[place : place + min(size, 32)], messages))
        place += size
    return tuple(titles)


def _title(payload_type: int, payload: bytes, messages: Messages) -> str:
    if message := messages.get(payload_type):
        return user_data_title(payload_type, payload) or message.title
    return f"unknown message {payload_type}"


def _byte_sum(data: bytes, place: int) -> tuple[int, int]:
    last = place
    while last < len(data) - 1 and data[last] == 0xFF:
        last += 1
    return sum(data[place : last + 1]), last + 1


def _read_byte_sum(r: SyntaxReader, last_byte: str) -> int:
    total = 0
    while r.peek(8) == 0xFF:
        total += r.u(8, "ff_byte")
    return total + r.u(8, last_byte)


def _read_payload(r: SyntaxReader, message: Message, context: Any) -> None:
    if not message.read or (message.needs_context and context is None):
        r.byte_string("sei_payload_byte")
    elif message.needs_context:
        message.read(r, context)
    else:
        message.read(r)
    r.pass_over("reserved_payload_extension_data", r.bits_before_stop_bit())
    # Encoders often pad a payload with zeros alone, and nothing is lost by that.
    if r.bits_left and r.peek(1):
        r.flag("payload_bit_equal_to_one")
    r.run("payload_bit_equal_to_zero", 1, r.bits_left)

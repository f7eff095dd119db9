"""User data: unregistered, and registered by ITU-T T.35 (HDR10+, captions, active format)."""

import re
from collections.abc import Callable
from typing import NamedTuple
from uuid import UUID

from codec.meanings import Meanings
from codec.sei.hdr10plus import read_hdr10plus
from codec.syntax import SyntaxReader

REGISTERED, UNREGISTERED = 4, 5
ENCODER_UUIDS = {
    bytes.fromhex("dc45e9bde6d948b7962cd820d923eeef"): "x264",
    bytes.fromhex("2ca2de09b51747dbbb55a4fe7fc2fc4e"): "x265",
}
ENCODER_SETTINGS = "encoder settings"
TEXT = re.compile(rb"[\t\n\r\x20-\x7e\x80-\xf4]+\0*")
MEANINGS: Meanings = {
    "itu_t_t35_country_code": lambda code: {0x26: "China", 0xB5: "United States"}.get(code, ""),
    "itu_t_t35_terminal_provider_code": lambda code: {
        0x31: "ATSC",
        0x3B: "Dolby",
        0x3C: "Samsung",
    }.get(code, ""),
    "user_identifier": lambda value: value.to_bytes(4).decode("ascii", "replace"),
    "user_data_type_code": {3: "captions", 6: "bar data"},
    "process_cc_data_flag": "the caption data is {to be discarded|to be used}",
    "cc_count": "{} byte pair(s)",
    "cc_valid": "{padding|valid}",
    "cc_type": "{CEA-608 field 1|CEA-608 field 2|CTA-708 packet data|CTA-708 packet start}",
    "active_format": {
        2: "16:9 at the top",
        3: "14:9 at the top",
        4: "wider than 16:9, centred",
        8: "the full frame",
        9: "4:3, centred",
        10: "16:9, centred",
        11: "14:9, centred",
        13: "4:3, protected for 14:9",
        14: "16:9, protected for 14:9",
        15: "16:9, protected for 4:3",
    },
}


def read_user_data_unregistered(r: SyntaxReader) -> None:
    uuid = r.byte_string("uuid_iso_iec_11578", 16)
    r.explain(f"{UUID(bytes=uuid)} {ENCODER_UUIDS.get(uuid, '')}".rstrip())
    payload = r.byte_string("user_data_payload_byte")
    if r.explains and (text := _as_text(payload)):
        r.explain(text)
        r.summarise(text)
        for i, setting in enumerate(text.partition(" options: ")[2].split()):
            r.derive("setting", None, setting, (i,))


def _as_text(payload: bytes) -> str:
    """One line without control codes, or nothing if the bytes are not text."""
    if not TEXT.fullmatch(payload):
        return ""
    try:
        text = payload.rstrip(b"\0").decode()
    except UnicodeDecodeError:
        return ""
    return "".join(character if character.isprintable() else " " for character in text).strip()


def _read_captions(r: SyntaxReader) -> None:
    """ATSC A/53 part 4, and cc_data() of CTA-708."""
    r.u(32, "user_identifier")
    r.u(8, "user_data_type_code")
    r.flag("process_em_data_flag")
    r.flag("process_cc_data_flag")
    r.flag("additional_data_flag")
    count = r.u(5, "cc_count")
    r.u(8, "em_data")
    valid = bytearray()
    for i in range(count):
        r.u(5, "marker_bits", at=(i,))
        is_valid = r.u(1, "cc_valid", at=(i,))
        is_608 = r.u(2, "cc_type", at=(i,)) < 2
        pair = bytes((r.u(8, "cc_data_1", at=(i,)), r.u(8, "cc_data_2", at=(i,))))
        if r.explains and is_valid:
            valid += pair
            r.explain(pair.hex(" ") + (_line_21(pair) if is_608 else ""))
    if r.bits_left:
        r.u(8, "marker_bits")
    r.summarise(f"caption bytes {valid.hex(' ')}" if valid else "padding only")


def _line_21(pair: bytes) -> str:
    first, second = (byte & 0x7F for byte in pair)  # without the parity bits
    if first < 0x20:
        return ": a control code" if first else ": padding"
    # At these codes, CEA-608 has other letters than ASCII.
    letters = str.maketrans("*\\^_`{|}~\x7f", "áéíóúç÷Ññ█")
    return f': "{(chr(first) + chr(second) * (second >= 0x20)).translate(letters)}"'


def _read_active_format(r: SyntaxReader) -> None:
    r.u(32, "user_identifier")
    r.u(1, "zero_bit")
    present = r.flag("active_format_flag")
    r.u(6, "afd_reserved_6bits")
    if present:
        r.u(4, "afd_reserved_4bits")
        r.u(4, "active_format")


class _Registered(NamedTuple):
    start: bytes  # the country, the provider, and the provider's own code
    title: str
    read: Callable[[SyntaxReader], None] | None = None


_REGISTERED = (
    _Registered(b"\xb5\0\x3c\0\x01\x04", "HDR10+", read_hdr10plus),
    _Registered(b"\xb5\0\x31GA94\x03", "captions", _read_captions),
    _Registered(b"\xb5\0\x31GA94\x06", "bar data"),
    _Registered(b"\xb5\0\x31DTG1", "active format", _read_active_format),
    _Registered(b"\xb5\0\x3b", "Dolby metadata"),
    _Registered(b"\x26\0\x04\0\x05", "HDR Vivid"),
)


def _registered(payload: bytes) -> _Registered | None:
    return next((kind for kind in _REGISTERED if payload.startswith(kind.start)), None)


def read_user_data_registered(r: SyntaxReader) -> None:
    kind = _registered(r.data[r.position >> 3 : r.size >> 3])
    if r.u(8, "itu_t_t35_country_code") == 0xFF:
        r.u(8, "itu_t_t35_country_code_extension_byte")
    if kind:
        r.u(16, "itu_t_t35_terminal_provider_code")
        if kind.read:
            kind.read(r)
    r.byte_string("itu_t_t35_payload_byte")


def user_data_title(payload_type: int, payload: bytes) -> str:
    """What the first bytes of user data show it to be, if anything."""
    if payload_type == REGISTERED and (kind := _registered(payload)):
        return kind.title
    return (
        ENCODER_SETTINGS if payload_type == UNREGISTERED and payload[:16] in ENCODER_UUIDS else ""
    )

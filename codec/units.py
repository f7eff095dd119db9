"""What the NAL units of both standards have alike."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from codec.bytestream import NalUnit, remove_emulation_prevention
from codec.header_tree import UnitInfo, UnitKind
from codec.syntax import SyntaxReader
from codec.tally import Group

NO_HEADER = "no NAL unit header"
Header = TypeVar("Header")  # with `type`, `layer`, `temporal_id` and `is_slice`
Sets = TypeVar("Sets")


@dataclass(slots=True)
class UnitNote(Generic[Header, Sets]):
    """What the index keeps of each NAL unit."""

    serial: int  # its place in the stream; a container's offsets do not tell that
    nal: Header | None  # None if even that cannot be read
    sets: Sets  # the parameter sets in force
    refused: bool  # and reported as such
    detail: str
    messages: tuple[str, ...]


def reader_of(unit: NalUnit) -> SyntaxReader:
    return SyntaxReader(remove_emulation_prevention(unit.read()))


def describe(
    unit: NalUnit, note: UnitNote[Any, Any], names: Mapping[int, str], kinds: Mapping[int, UnitKind]
) -> UnitInfo:
    """`names` and `kinds` go by nal_unit_type."""
    if not (nal := note.nal):
        return UnitInfo(unit, -1, NO_HEADER, UnitKind.UNKNOWN, detail=note.detail)
    name, kind = names[nal.type], kinds.get(nal.type, UnitKind.UNKNOWN)
    return UnitInfo(
        unit, nal.type, name, kind, nal.layer, nal.temporal_id, note.detail, note.messages
    )


def read_filler_data(r: SyntaxReader) -> None:
    r.group = Group.FRAMING
    payload = r.data[r.position >> 3 :]
    r.run("filler_ff_byte", 8, len(payload) - len(payload.lstrip(b"\xff")))


def pass_over_slice_data(r: SyntaxReader, name: str, meaning: str) -> None:
    """To the unit's end. In a header tree, slice data is one row."""
    r.run(name, 1, r.bits_before_stop_bit())
    r.explain(meaning)
    r.rbsp_trailing_bits()
    r.run("cabac_zero_word", 16, r.bits_left // 16)

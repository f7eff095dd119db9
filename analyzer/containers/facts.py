"""What a container says about its video, in terms that hold for any container."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import NamedTuple

from codec.bytestream import NalUnit
from codec.errors import InputError
from codec.header_tree import HeaderTree
from codec.picture import Colour

Units = Iterator[tuple[NalUnit, bytes]]
# A reader's units, and between them sentences on damage to the container.
UnitsAndDamage = Iterator[tuple[NalUnit, bytes] | str]

DECODED_CODECS = ("HEVC", "H.264")


@dataclass(frozen=True, slots=True)
class Record:
    """A decoder configuration record of ISO/IEC 14496-15."""

    kind: str  # hvcC, lhvC, avcC or "byte stream"
    offset: int
    fields: tuple[tuple[str, int], ...]  # in their order; those of the arrays repeat
    length_field: int  # the size of the lengths in the samples; 0 for start codes
    units: tuple[tuple[NalUnit, bytes], ...]
    damage: str = ""


@dataclass(slots=True)
class Description:
    """A sample description, a Matroska track's header, or an image item's properties."""

    tag: str = ""
    size: tuple[int, int] | None = None
    records: list[Record] = field(default_factory=list)
    colour: Colour | None = None
    rotation: float = 0  # clockwise, in degrees
    mirrored: bool = False  # left to right, before the rotation
    encryption: str = ""
    details: dict[str, str] = field(default_factory=dict)  # in words: HDR metadata and the like

    def parameter_sets(self) -> UnitsAndDamage:
        for record in self.records:
            yield from record.units
            if record.damage:
                yield record.damage


class Edit(NamedTuple):
    """An entry of an edit list, in seconds."""

    duration: float
    media_time: float | None  # None for a pause in which nothing is shown
    rate: float


@dataclass(slots=True)
class Item:
    """An image of a HEIF file."""

    id: int
    role: str  # primary, tile, thumbnail, alpha, depth, auxiliary or image
    description: Description
    packet: int | None = None  # the `Packet.number` of its units, if it is coded


@dataclass(slots=True)
class Grid:
    """A HEIF image that is assembled from others."""

    item: Item
    rows: int
    columns: int
    size: tuple[int, int]
    tiles: list[Item]  # in raster order


@dataclass(slots=True)
class Track:
    """A video track, or all the images of a HEIF file."""

    id: int  # the container's own: a track ID, a track number or a PID
    codec: str
    read: Callable[[], UnitsAndDamage]
    descriptions: list[Description]  # at least one
    frame_rate: Fraction | None = None
    edits: list[Edit] = field(default_factory=list)
    items: list[Item] = field(default_factory=list)
    grids: list[Grid] = field(default_factory=list)
    obstacle: str = ""  # what else keeps it from being read
    why_empty: str = "the track has no samples"

    @property
    def refusal(self) -> str:
        """Why it cannot be analysed and what to do, or nothing."""
        if scheme := next((each.encryption for each in self.descriptions if each.encryption), ""):
            return f"the video is encrypted ({scheme}); open a decrypted copy"
        if self.codec not in DECODED_CODECS:
            return f"the video is {self.codec}; only {' and '.join(DECODED_CODECS)} can be analysed"
        return self.obstacle


@dataclass(frozen=True, slots=True)
class Container:
    format: str
    tracks: list[Track]  # those of video; `--track` counts them from 0
    chosen: int

    @property
    def track(self) -> Track:
        return self.tracks[self.chosen]

    def units(self) -> Units:
        """Damage to the container goes with the unit before it."""
        held: tuple[NalUnit, bytes] | None = None
        damage: list[str] = []
        for entry in self.track.read():
            if isinstance(entry, str):
                damage.append(entry)
                continue
            if held:
                yield _with_damage(held, damage)
                damage = []
            held = entry
        if held:
            yield _with_damage(held, damage)


class NoSamplesError(InputError):
    """The track has no pictures, though its description and parameter sets can be shown."""

    def __init__(self, message: str, container: Container, trees: list[HeaderTree]) -> None:
        super().__init__(message)
        self.container, self.trees = container, trees

    def __reduce__(self) -> tuple[type[InputError], tuple[str]]:
        """A user's worker process can hand back the message, but not the open file."""
        return InputError, (str(self),)


def _with_damage(entry: tuple[NalUnit, bytes], damage: list[str]) -> tuple[NalUnit, bytes]:
    unit, data = entry
    if len(damage) > 2:
        damage = [damage[0], f"{len(damage) - 1:,} more faults follow, and last: {damage[-1]}"]
    return (replace(unit, damage=(*unit.damage, *damage)), data) if damage else entry

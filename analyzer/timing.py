"""When pictures are decoded and shown: by the container's time stamps, or the frame rate."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from analyzer.input_pictures import packet_of
from analyzer.open_file import OpenFile
from codec.bytestream import Packet
from codec.header_tree import UnitKind
from codec.picture import CodedPicture

LONGEST_STEP = 10  # seconds; in a transport stream, a longer one is a jump of the clock


class Stamps(NamedTuple):
    """In seconds, as the container stores them: edit lists are not applied."""

    pts: float | None
    dts: float | None


def stamps_of(file: OpenFile, number: int) -> Stamps:
    """A packet's time stamps are those of the first picture that starts in it."""
    pictures = file.index.known
    packet = _packet_of_slices(file, pictures[number])
    if not packet or (number and _packet_of_slices(file, pictures[number - 1]) == packet):
        return Stamps(None, None)
    return Stamps(_seconds(packet, packet.pts), _seconds(packet, packet.dts))


def durations(file: OpenFile, pictures: Sequence[CodedPicture]) -> list[float] | None:
    """For a run of pictures, the seconds from the decoding of each to that of the next."""
    stamps = [stamps_of(file, picture.number) for picture in pictures]
    # In a programme stream, a picture can inherit the stamps of the one before it.
    pairs = enumerate(pairwise([None, *stamps]))
    places = [place for place, (before, each) in pairs if each not in ((None, None), before)]
    times = [stamps[place].dts for place in places]
    if None in times:  # Matroska has only presentation times.
        places = [place for place in places if stamps[place].pts is not None]
        times = [*sorted(stamps[place].pts or 0 for place in places)]
    steps = [
        (later - place, ((end or 0) - (start or 0)) / (later - place))
        for (place, start), (later, end) in pairwise(zip(places, times, strict=True))
    ]
    may_jump = bool(file.container and file.container.format.startswith("MPEG"))
    sound = {step for _, step in steps if step > 0 and not (may_jump and step > LONGEST_STEP)}
    if not sound:
        rates = [picture.sequence.frame_rate for picture in pictures]
        return [float(1 / rate) for rate in rates if rate] if all(rates) else None
    usual = median(step for _, step in steps if step in sound)
    found = [usual] * places[0]
    for count, step in steps:
        found += [step if step in sound else usual] * count
    return found + [usual] * (len(pictures) - len(found))


def _packet_of_slices(file: OpenFile, picture: CodedPicture) -> Packet | None:
    """What comes before its first slice may lie among the other layers of the packet before."""
    packet = packet_of(picture)
    if picture.declared_layers and packet != picture.units[-1].packet:
        infos = (info for info in file.standard.units(picture) if info.layer == picture.layer)
        return next((info.unit.packet for info in infos if info.kind == UnitKind.SLICE), packet)
    return packet


def _seconds(packet: Packet, ticks: int | None) -> float | None:
    return None if ticks is None else float(ticks * packet.time_base)

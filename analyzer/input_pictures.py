"""Runs a standard's index over the input, and adds to its pictures what only the input knows."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from analyzer.containers.facts import Container, NoSamplesError, Units
from codec.bytestream import NalUnit, Packet
from codec.errors import InputError, Problem
from codec.picture import CodedPicture, Colour, SequenceInfo
from codec.standard import Standard

MAX_UNITS_IN_A_PICTURE = 100_000


def input_pictures(
    standard: Standard, units: Units, layer: int, container: Container | None
) -> Iterator[CodedPicture]:
    feed = _Feed(units)
    pictures = _noting_damage(standard.index(feed, layer), feed)
    try:
        yield from _with_container_facts(pictures, container) if container else pictures
    except InputError as error:
        if feed.picture_count or not feed.ended:
            raise
        if feed.excess:
            raise InputError(feed.excess) from error
        if container and not feed.has_packets:
            records = (record for each in container.track.descriptions for record in each.records)
            trees = standard.loose_trees(unit for record in records for unit, _ in record.units)
            cause = feed.first_damage or container.track.why_empty
            raise NoSamplesError(cause, container, trees) from error
        if feed.first_damage:
            raise InputError(f"{error}; {feed.first_damage}") from error
        raise


def booked_units(picture: CodedPicture) -> Iterator[NalUnit]:
    """With strays and those of other layers: each unit of the stream is one picture's."""
    for owner in (picture, *picture.other_layers):
        yield from (*owner.units, *owner.stray_units)


def packet_of(picture: CodedPicture) -> Packet | None:
    """The container's packet in which the picture starts."""
    return next((unit.packet for unit in picture.units if unit.packet), None)


class _Feed:
    """Ends the stream where its units would fill the memory without making a picture."""

    def __init__(self, units: Units) -> None:
        self._units = units
        self.picture_count = self.waiting = 0
        self.has_packets = self.ended = False
        self.first_damage = self.excess = ""

    def __iter__(self) -> Units:
        for unit, data in self._units:
            self.waiting += 1
            self.has_packets |= unit.packet is not None
            self.first_damage = self.first_damage or next(iter(unit.damage), "")
            if self.waiting > MAX_UNITS_IN_A_PICTURE:
                self.excess = (
                    f"reading stops at byte {unit.offset}: Bitloupe's limit is "
                    f"{MAX_UNITS_IN_A_PICTURE:,} NAL units without a new picture"
                )
                yield replace(unit, damage=(self.excess,)), data
                break
            yield unit, data
        self.ended = True


def _noting_damage(pictures: Iterator[CodedPicture], feed: _Feed) -> Iterator[CodedPicture]:
    for picture in pictures:
        feed.picture_count, feed.waiting = feed.picture_count + 1, 0
        for unit in booked_units(picture):
            picture.problems += (Problem(damage, unit.offset) for damage in unit.damage)
        yield picture


def _with_container_facts(
    pictures: Iterator[CodedPicture], container: Container
) -> Iterator[CodedPicture]:
    track = container.track
    if track.items:
        # Each image stands alone, so none may keep another from being output.
        images = list(pictures)
        for place, picture in enumerate(each for each in images if not each.skipped):
            picture.output_index = place
        pictures = iter(images)
    for picture in pictures:
        colour = track.descriptions[0].colour
        if track.items and (packet := packet_of(picture)):
            colour = track.items[packet.number].description.colour or colour
        picture.sequence = _completed(picture.sequence, track.frame_rate, colour)
        yield picture


@lru_cache(16)
def _completed(
    sequence: SequenceInfo, rate: Fraction | None, colour: Colour | None
) -> SequenceInfo:
    """The container's frame rate and colours count where the stream gives none."""
    if colour and replace(sequence.colour, full_range=False) == Colour():
        sequence = replace(sequence, colour=colour)
    return replace(sequence, frame_rate=sequence.frame_rate or rate)

"""MPEG transport streams. PyAV finds the programmes; the payload is followed here.

PyAV neither tells where in the file a NAL unit lies nor which transport packets are lost.
"""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from analyzer.containers import demuxer
from analyzer.containers.facts import Description, Track, UnitsAndDamage
from analyzer.source import FileSource
from codec.bytestream import START_CODE, ByteSource, Packet, split_byte_stream

SYNC, PACKET_SIZE = 0x47, 188
STRIDES = (188, 192, 204)  # plain, with an arrival time (M2TS), and with parity bytes
SYNCS_TO_RECOGNISE, SYNCS_TO_RESUME = 5, 3
CLOCK = Fraction(1, 90000)
PES_HEADER_SIZE = 9  # up to PES_header_data_length
PAYLOADS_IN_A_CHUNK = 512
READ_AHEAD = 1 << 16


class _Payload(NamedTuple):
    start: int  # of the transport packet
    offset: int  # of `data`
    data: bytes
    pes_header: bytes  # if a PES packet's data starts here
    damage: str
    scrambled: bool


def layout_of(head: bytes) -> tuple[int, int] | None:
    """Where the first packet starts, and the distance between packets."""
    start = head.find(SYNC)
    while start >= 0:
        for stride in STRIDES:
            syncs = head[start::stride][:SYNCS_TO_RECOGNISE]
            enough = len(syncs) == SYNCS_TO_RECOGNISE or (start <= 4 and len(syncs) > 2)
            # A run of like bytes, as in PCM samples, has one at every distance.
            if enough and set(syncs) == {SYNC} and set(head[start + 1 :: stride][:3]) != {SYNC}:
                return start, stride
        start = head.find(SYNC, start + 1)
    return None


def tracks(source: FileSource, first: int, stride: int) -> list[Track]:
    found = []
    with demuxer.demuxing(source, "mpegts") as file:
        for stream in demuxer.video_streams(file):
            pid = _Pid(source, stream.id, stride, first)
            description = Description()
            start = list(islice(pid.payloads(first, min(source.size, 8 << 20)), 64))
            if 2 * sum(payload.scrambled for payload in start) > len(start):
                description.encryption = "scrambled transport packets"
            codec, rate = demuxer.codec_of(stream), demuxer.frame_rate_of(stream)
            found.append(Track(stream.id, codec, pid.units, [description], rate))
    return found


@dataclass(frozen=True, slots=True)
class _Pid:
    source: ByteSource
    pid: int
    stride: int
    first: int

    def units(self) -> UnitsAndDamage:
        # For each payload not yet passed: its place in the elementary stream, itself, its PES.
        places: deque[tuple[int, _Payload, Packet | None]] = deque()

        def chunks() -> Iterator[bytes]:
            position, packet, clock = 0, None, None
            payloads = self.payloads(self.first, self.source.size)
            while batch := list(islice(payloads, PAYLOADS_IN_A_CHUNK)):
                for payload in batch:
                    if payload.pes_header:
                        packet = _packet(payload, packet.number + 1 if packet else 0, clock)
                        clock = clock if packet.dts is None else packet.dts
                    places.append((position, payload, packet))
                    position += len(payload.data)
                yield b"".join(payload.data for payload in batch)

        for unit, data in split_byte_stream(self.source, chunks()):
            while len(places) > 1 and places[1][0] <= unit.offset:
                if damage := places.popleft()[1].damage:
                    yield damage
            position, payload, packet = places[0]
            if payload.damage:
                yield payload.damage
                places[0] = position, payload._replace(damage=""), packet
            offset = payload.offset + unit.offset - position
            source = _PayloadFrom(self, payload.start, self.source.size)
            yield replace(unit, source=source, offset=offset, packet=packet), data
        yield from (payload.damage for _, payload, _ in places if payload.damage)

    def payloads(self, start: int, end: int) -> Iterator[_Payload]:
        """The elementary stream, from the transport packet at `start` on."""
        previous, header, damage = b"", None, ""
        for position, packet, lost in self._packets(start, end):
            if lost:
                damage = f"the transport stream loses its sync for {lost} bytes before {position}"
            if not packet[3] & 0x10:
                continue
            skip = 4 + (1 + packet[4] if packet[3] & 0x20 else 0)
            announced = skip > 5 and packet[5] & 0x80  # discontinuity_indicator
            if previous and (step := (packet[3] - previous[3]) & 15) != 1 and not announced:
                if step == 0 and packet[skip:] == previous[skip:]:
                    continue  # A packet may be sent twice.
                damage = (
                    f"transport packets are lost before byte {position}: continuity_counter is "
                    f"{packet[3] & 15}, but must be {(previous[3] + 1) & 15}"
                )
            if packet[1] & 0x80:
                damage = f"the transport packet at byte {position} is marked as damaged"
            previous, data, whole_header = packet, packet[skip:], b""
            if packet[1] & 0x40:
                header = b""
            if scrambled := packet[3] > 0x3F:
                data, header = b"", None
                damage = f"the transport packet at byte {position} is scrambled"
            if header is not None:
                header += data
                if len(header) < PES_HEADER_SIZE or len(header) < PES_HEADER_SIZE + header[8]:
                    continue
                if header.startswith(START_CODE):
                    size = PES_HEADER_SIZE + header[8]
                    whole_header, data = header[:size], header[size:]
                    scrambled = bool(header[6] & 0x30)
                else:
                    damage = f"the PES header at byte {position} is damaged"
                header = None
            offset = position + len(packet) - len(data)
            yield _Payload(position, offset, data, whole_header, damage, scrambled)
            damage = ""

    def _packets(self, position: int, end: int) -> Iterator[tuple[int, bytes, int]]:
        """Those of this PID, each with the bytes passed over before it for want of a sync."""
        stride, lost = self.stride, 0
        high, low = divmod(self.pid, 256)
        margin = SYNCS_TO_RESUME * stride
        while position + 6 < end:
            block = self.source.read(position, min(READ_AHEAD + margin, end - position))
            at, stop = 0, min(READ_AHEAD, len(block) - 6)
            searching = False
            while at < stop:
                if block[at] != SYNC or (searching and set(block[at::stride][:3]) != {SYNC}):
                    following = block.find(SYNC, at + 1, stop)
                    step = (stop if following < 0 else following) - at
                    at, lost, searching = at + step, lost + step, True
                    continue
                if block[at + 2] == low and block[at + 1] & 31 == high:
                    yield position + at, block[at : at + PACKET_SIZE], lost
                    lost = 0
                at, searching = at + stride, False
            position += at


@dataclass(frozen=True, slots=True)
class _PayloadFrom:
    """Reads the elementary stream from an offset in the file, past the headers in between."""

    pid: _Pid
    start: int  # of the transport packet in which the NAL unit starts
    size: int

    def read(self, offset: int, size: int) -> bytes:
        data = bytearray()
        for payload in self.pid.payloads(self.start, self.size):
            data += payload.data[max(offset - payload.offset, 0) :]
            if len(data) >= size:
                break
        return bytes(data[:size])


def _packet(payload: _Payload, number: int, clock: int | None) -> Packet:
    header = payload.pes_header

    def stamp(at: int) -> int:
        bits = int.from_bytes(header[at : at + 5])
        value = (bits >> 33 & 7) << 30 | (bits >> 17 & 0x7FFF) << 15 | bits >> 1 & 0x7FFF
        # The clock wraps after 26.5 hours.
        return value if clock is None else value + (((clock - value + (1 << 32)) >> 33) << 33)

    pts = stamp(9) if header[7] & 0x80 and len(header) >= 14 else None
    dts = stamp(14) if header[7] & 0x40 and len(header) >= 19 else pts
    return Packet(number, payload.start, pts, dts, CLOCK)

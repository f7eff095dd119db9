"""PyAV refuses a whole MP4 for one damaged fragment, so such fragments are hidden from it."""

from bisect import bisect_left
from dataclasses import dataclass, replace

from analyzer.containers import demuxer
from analyzer.containers.boxes import Box
from analyzer.containers.facts import UnitsAndDamage
from codec.bytestream import ByteSource
from codec.errors import InputError

MOST_HIDDEN = 4  # Each costs a search; from the next one on, the file is left unread.


@dataclass(frozen=True, slots=True)
class SoundPart:
    """The file up to `size`, in which the moof boxes that start at `hidden` are free space."""

    source: ByteSource
    size: int
    hidden: tuple[int, ...] = ()

    def read(self, offset: int, size: int) -> bytes:
        data = bytearray(self.source.read(offset, size))
        for start in self.hidden:
            for place, byte in enumerate(b"free", start + 4 - offset):
                if 0 <= place < size:
                    data[place] = byte
        return bytes(data)

    def noting_damage(self, entries: UnitsAndDamage) -> UnitsAndDamage:
        faults = [(at, f"the fragment at byte {at} is damaged or cut short") for at in self.hidden]
        if self.size < self.source.size:
            faults.append((self.size, f"the container cannot be read beyond byte {self.size}"))
        for entry in entries:
            packet = None if isinstance(entry, str) else entry[0].packet
            while packet and faults and faults[0][0] < packet.offset:
                yield faults.pop(0)[1]
            yield entry
        yield from (message for _, message in faults)


def sound_part(source: ByteSource) -> SoundPart:
    """For a file that PyAV refuses as it is. One without fragments stays as it is."""
    whole = SoundPart(source, source.size)
    starts = [box.start - 8 for box in Box.file(source) if box.type == "moof"]
    while starts and not _opens(whole):
        sound = bisect_left(starts, True, key=lambda end: not _opens(replace(whole, size=end)))
        if not sound:
            break
        faulty = starts[sound - 1]
        if len(whole.hidden) == MOST_HIDDEN or faulty in whole.hidden:
            return replace(whole, size=faulty)
        whole = replace(whole, hidden=(*whole.hidden, faulty))
    return whole


def _opens(part: SoundPart) -> bool:
    try:
        with demuxer.demuxing(part, "mov"):
            return True
    except InputError:
        return False

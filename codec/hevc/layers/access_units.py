"""Tells which pictures of different layers share an access unit (clause F.7.4.2.4.4)."""

from itertools import count

from codec.hevc.picture import CodedHevcPicture
from codec.picture import CodedPicture


class AccessUnits:
    def __init__(self, chosen_layer: int) -> None:
        self.current: dict[int, CodedHevcPicture] = {}  # by layer
        self._chosen_layer = chosen_layer
        self._serials = count()
        self._unbooked: list[CodedHevcPicture] = []  # those of the other layers

    def delimit(self) -> None:
        self.current = {}

    def add(self, picture: CodedHevcPicture) -> None:
        """Layers ascend in an access unit, and agree in POC: at least in its coded bits."""
        if last := next(reversed(self.current.values()), None):
            period = 1 << min(picture.sps.poc_lsb_bits, last.sps.poc_lsb_bits)
            if picture.layer <= last.layer or (picture.poc - last.poc) % period:
                self.delimit()
        self.current[picture.layer] = picture
        picture.serial = next(self._serials)
        if picture.layer:
            layers = frozenset(self.current)
            for each in self.current.values():
                each.layers = layers
        if picture.layer != self._chosen_layer:
            self._unbooked.append(picture)

    def take_finished(self, at_end: bool) -> tuple[CodedPicture, ...]:
        """The other layers' pictures that no picture of the chosen layer has taken yet."""
        going_on = [] if at_end else [p for p in self.current.values() if p in self._unbooked]
        finished = tuple(picture for picture in self._unbooked if picture not in going_on)
        self._unbooked = going_on
        return finished

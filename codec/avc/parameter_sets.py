"""The parameter sets in force at a place in the stream, and their activation by a slice."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache

from codec.avc.headers.nal import read_nal_header
from codec.avc.headers.pps import Pps, read_pps
from codec.avc.headers.sps import Sps
from codec.bytestream import NalUnit
from codec.late_start import MissingSetError
from codec.syntax import SyntaxReader


@dataclass(frozen=True, slots=True)
class ParameterSets:
    sps: Mapping[int, Sps] = field(default_factory=dict)
    # The id of its SPS, and its bytes: what a PPS means depends on the SPS that it meets.
    pps: Mapping[int, tuple[int, bytes]] = field(default_factory=dict)
    sps_units: Mapping[int, NalUnit] = field(default_factory=dict)

    def including(self, content: Sps | Pps, unit: NalUnit, data: bytes) -> "ParameterSets":
        """A set that is sent again leaves the earlier one in its place."""
        if isinstance(content, Pps):
            key, entry = content.pic_parameter_set_id, (content.seq_parameter_set_id, data)
            return (
                self if self.pps.get(key) == entry else replace(self, pps={**self.pps, key: entry})
            )
        key = content.seq_parameter_set_id
        if key in self.sps and self.sps[key].says_the_same_as(content):
            return self
        return ParameterSets({**self.sps, key: content}, self.pps, {**self.sps_units, key: unit})

    def activate(self, pps_id: int) -> tuple[Sps, Pps]:
        if pps_id not in self.pps:
            raise MissingSetError(f"PPS {pps_id}", "pic_parameter_set_id")
        sps_id, data = self.pps[pps_id]
        if sps_id not in self.sps:
            raise MissingSetError(f"SPS {sps_id}", "seq_parameter_set_id")
        return self.sps[sps_id], _read_with(data, self.sps[sps_id])


@lru_cache(maxsize=256)
def _read_with(data: bytes, sps: Sps) -> Pps:
    r = SyntaxReader(data)
    read_nal_header(r)
    return read_pps(r, {sps.seq_parameter_set_id: sps})

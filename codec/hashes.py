"""Picture hashes, as the decoded picture hash SEI message defines them."""

import binascii
import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

# The standard starts from 0xFFFF and appends 16 zero bits; this start value has the same effect.
CRC_START = 0x1D0F


def _md5(samples: NDArray[Any]) -> int:
    return int.from_bytes(hashlib.md5(samples.data, usedforsecurity=False).digest())


def _crc(samples: NDArray[Any]) -> int:
    return binascii.crc_hqx(samples.data, CRC_START)


def _checksum(samples: NDArray[Any]) -> int:
    height, width = samples.shape
    rows, columns = (((i & 255) ^ (i >> 8)).astype(np.uint8) for i in np.ogrid[:height, :width])
    sample_bytes = samples.view(np.uint8).reshape(height, width, -1)
    return int((sample_bytes ^ (rows ^ columns)[..., None]).sum(dtype=np.uint32))


HASH_FUNCTIONS: dict[str, Callable[[NDArray[Any]], int]] = {
    "MD5": _md5,
    "CRC": _crc,
    "checksum": _checksum,
}


@dataclass(frozen=True, slots=True)
class PictureHash:
    kind: str
    values: tuple[int, ...]  # one for each plane
    offset: int  # of the NAL unit that carries it

    def mismatches(self, planes: Sequence[NDArray[Any]], bit_depths: Sequence[int]) -> list[int]:
        """The components whose uncropped samples do not give the signalled value."""
        found = self.of(planes, bit_depths)
        return [
            component for component, value in enumerate(found) if value != self.values[component]
        ]

    def of(self, planes: Sequence[NDArray[Any]], bit_depths: Sequence[int]) -> list[int]:
        """The same kind of hash, of these samples."""
        return [
            HASH_FUNCTIONS[self.kind](plane.astype("<u2" if depth > 8 else "u1", copy=False))
            for plane, depth in zip(planes, bit_depths, strict=True)
        ]

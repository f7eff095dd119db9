"""A picture's samples, with the verdict on whether they can be trusted."""

from collections.abc import Mapping
from dataclasses import dataclass

from codec.errors import Problem
from codec.picture import ParsedPicture, Planes
from codec.spreading import ALONE, Spread
from codec.standard import Standard

COMPONENT_NAMES = ("Y", "Cb", "Cr")


@dataclass(frozen=True, slots=True)
class Samples:
    planes: Planes  # uncropped
    verified: bool  # a picture hash was checked and matches
    mismatch: Problem | None
    reliable: bool  # verified, or nothing is known to be wrong with it or its references

    @property
    def nbytes(self) -> int:
        return sum(plane.nbytes for plane in self.planes)


def reconstruct(
    standard: Standard,
    parsed: ParsedPicture,
    earlier: Mapping[int, Samples],
    verify: bool,
    spread: Spread = ALONE,
) -> Samples:
    planes = standard.reconstruct(
        parsed, {n: samples.planes for n, samples in earlier.items()}, spread
    )
    if verify and parsed.hash:
        wrong = parsed.hash.mismatches(planes, parsed.coded.sequence.format.bit_depths)
        if not wrong:
            return Samples(planes, verified=True, mismatch=None, reliable=True)
        names = ", ".join(COMPONENT_NAMES[component] for component in wrong)
        message = f"the {parsed.hash.kind} picture hash does not match in {names}"
        return Samples(planes, False, Problem(message, parsed.hash.offset), reliable=False)
    reliable = not (parsed.damaged or parsed.lacks_references) and all(
        samples.reliable for samples in earlier.values()
    )
    return Samples(planes, verified=False, mismatch=None, reliable=reliable)

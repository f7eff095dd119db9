"""What `check` needs of any standard: findings, the buffer model and the limits on rates."""

from collections.abc import Iterable
from typing import Protocol

from codec.conformance.access_unit import AccessUnit
from codec.conformance.findings import Finding
from codec.picture import CodedPicture, ParsedPicture


class Conformance(Protocol):
    """For one run over a stream. Each method is given every picture, in decoding order."""

    def findings(self, parsed: ParsedPicture) -> Iterable[Finding]:
        """The rules that a picture can break and still be decoded."""

    def access_units(self, picture: CodedPicture) -> Iterable[AccessUnit]:
        """From the headers alone; two for a picture of separately coded fields."""

"""What SEI payloads depend on."""

from dataclasses import dataclass, field

from codec.hashes import PictureHash
from codec.hevc.headers.hrd import Hrd
from codec.hevc.headers.sps import Sps
from codec.hevc.layers.layer import Vps
from codec.sei.messages import Messages


@dataclass(slots=True)
class Context:
    messages: Messages  # those that may be nested here
    sps: Sps
    vps: Vps | None
    hrd: Hrd
    offset: int  # of the NAL unit
    hashes: list[PictureHash] = field(default_factory=list)  # those found
    # Set by the messages that this one is nested in.
    depth: int = 0
    layer_count: int = 1
    highest_temporal_id: int = 0
    schedule_count: int = 0

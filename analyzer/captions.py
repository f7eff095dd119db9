"""One-line descriptions of a picture."""

from analyzer.decoder import Decoded
from analyzer.samples import COMPONENT_NAMES

MAX_WARNINGS = 3


def picture_caption(decoded: Decoded) -> str:
    parsed, samples = decoded.parsed, decoded.samples
    coded = parsed.coded
    verdict = "no picture hash"
    if parsed.hash and samples:
        verdict = f"{parsed.hash.kind} {'matches' if samples.verified else 'does not match'}"
    parts = (
        f"Picture {coded.number}",
        f"POC {coded.poc}",
        f"{coded.slice_type} ({coded.nal_unit_name})",
        f"temporal layer {coded.temporal_id}",
        f"{coded.bits:,} bits",
        verdict,
    )
    return "  ·  ".join(parts)


def sequence_caption(decoded: Decoded) -> str:
    sequence = decoded.parsed.coded.sequence
    width, height = sequence.format.cropped_size
    depths = "/".join(map(str, dict.fromkeys(sequence.format.bit_depths)))
    return (
        f"{sequence.profile}, level {sequence.level}  ·  "
        f"{width}×{height}, {sequence.format.chroma_format}, {depths}-bit"
    )


def warnings_caption(decoded: Decoded) -> str:
    warnings = [*map(str, decoded.problems), *decoded.caveats]
    lines = [f"Picture {decoded.parsed.coded.number}: {text}" for text in warnings[:MAX_WARNINGS]]
    if len(warnings) > MAX_WARNINGS:
        lines.append(f"and {len(warnings) - MAX_WARNINGS} more")
    return "\n".join(lines)


def sample_caption(decoded: Decoded, x: int, y: int) -> str:
    assert decoded.samples
    values = []
    for component, plane in enumerate(decoded.samples.planes):
        shift_x, shift_y = decoded.parsed.coded.sequence.format.subsampling(component)
        values.append(f"{COMPONENT_NAMES[component]} {plane[y >> shift_y, x >> shift_x]}")
    return f"{x}, {y}:  " + "  ".join(values)

"""One-line descriptions of a picture."""

from analyzer.colour import RESIDUAL_GAIN, component_names
from analyzer.decoder import Decoded
from analyzer.scene import FINAL, RESIDUAL
from analyzer.summary import HDR_TRANSFERS
from codec.picture import CodedPicture, Planes

MAX_WARNINGS = 3
SEPARATOR = " · "


def picture_captions(decoded: Decoded) -> list[str]:
    """The whole, and then shorter ones for a narrow window. Each ends in the hash's verdict."""
    parsed, samples = decoded.parsed, decoded.samples
    coded = parsed.coded
    verdict = "no picture hash"
    if parsed.hash and samples:
        verdict = f"{parsed.hash.kind} {'matches' if samples.verified else 'does not match'}"
    brief = [f"POC {coded.poc}", coded.slice_type, f"QP {coded.qp}", f"{coded.bits:,} bits"]
    starts = ([coded_caption(coded)], [f"Picture {coded.number}", *brief], brief, brief[:2])
    return [SEPARATOR.join([*start, verdict]) for start in starts]


def coded_caption(coded: CodedPicture) -> str:
    parts = (
        f"Picture {coded.number}",
        f"POC {coded.poc}",
        f"{coded.slice_type} ({coded.nal_unit_name})",
        f"TID {coded.temporal_id}" * bool(coded.temporal_id),
        f"QP {coded.qp}",
        f"{coded.bits:,} bits",
    )
    return SEPARATOR.join(filter(None, parts))


def short_number(value: float) -> str:
    """Three digits at most, and a prefix."""
    for prefix in ("", "k", "M", "G"):
        if abs(value) < 999.5:
            return f"{value:.3g} {prefix}"
        value /= 1000
    return f"{value:.0f} T"


def sequence_caption(decoded: Decoded) -> str:
    sequence = decoded.parsed.coded.sequence
    width, height = sequence.format.cropped_size
    depths = "/".join(map(str, dict.fromkeys(sequence.format.bit_depths)))
    return (
        f"{sequence.profile}, level {sequence.level}{SEPARATOR}"
        f"{width}×{height}, {sequence.format.chroma_format}, {depths}-bit"
    )


def warnings_caption(decoded: Decoded) -> str:
    warnings = [*map(str, decoded.problems), *decoded.caveats]
    lines = [f"Picture {decoded.parsed.coded.number}: {text}" for text in warnings]
    if len(lines) > MAX_WARNINGS + 1:
        lines[MAX_WARNINGS:] = [f"and {len(lines) - MAX_WARNINGS} more; see the Problems panel"]
    return "\n".join(lines)


def view_notes(decoded: Decoded, stage: str, component: int | None) -> list[str]:
    """For the legend, and so for a saved view: what is not plain from the picture itself."""
    notes = [] if stage == FINAL else [f"{sentence(stage)}."]
    if stage == RESIDUAL:
        notes = [f"Residual, ×{RESIDUAL_GAIN} around grey."]
    elif component is None and (
        kind := HDR_TRANSFERS.get(decoded.parsed.coded.sequence.colour.transfer)
    ):
        notes.append(f"{kind}, tone-mapped.")
    if decoded.parsed.chroma_plane_tables:
        notes.append("The planes are coded apart; the blocks are those of the first.")
    return notes


def sentence(name: str) -> str:
    return name[0].upper() + name[1:]


def sample_caption(decoded: Decoded, x: int, y: int, planes: Planes = ()) -> str:
    """`planes` are those of a stage other than the final one."""
    assert decoded.samples
    sequence, values = decoded.parsed.coded.sequence, []
    for component, name in enumerate(component_names(sequence)):
        shift_x, shift_y = sequence.format.subsampling(component)
        plane = (planes or decoded.samples.planes)[component]
        values.append(f"{name} {plane[y >> shift_y, x >> shift_x]}")
    return f"{x}, {y}:  " + "  ".join(values)

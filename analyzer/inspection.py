"""What there is to say about the block at one position."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from analyzer.overlays.drawing import boxes_of
from analyzer.samples import COMPONENT_NAMES
from analyzer.tables import cu_bits
from codec.picture import (
    CU_GRID,
    PRED_MODES,
    SAO_EDGE_ANGLES,
    SAO_MERGES,
    SAO_TYPES,
    ParsedPicture,
    RecordedElement,
    Rows,
    SliceInfo,
)
from codec.standard import Standard

Box = tuple[int, int, int, int]  # x, y, width, height


@dataclass(frozen=True, slots=True)
class Section:
    kind: str  # CU, PU, TU or CTU
    box: Box
    values: dict[str, str]

    @property
    def place(self) -> str:
        x, y, width, height = self.box
        return f"{width}×{height} at {x}, {y}"


@dataclass(frozen=True, slots=True)
class ElementCost:
    name: str
    bits: float
    values: list[int]  # in the order they were read


@dataclass(frozen=True, slots=True)
class BlockReport:
    sections: list[Section]
    cu_elements: list[ElementCost]  # in the order of their first appearance
    ctu_elements: list[ElementCost]  # those that belong to none of the CTU's CUs


def inspect_block(standard: Standard, parsed: ParsedPicture, x: int, y: int) -> BlockReport | None:
    """None outside the picture, and where nothing was decoded."""
    if not (outline := outline_block(standard, parsed, x, y)):
        return None
    cu = int(parsed.tables.cu_at[y // CU_GRID, x // CU_GRID])
    records = standard.record(parsed, int(parsed.tables.cus["ctu"][cu]))
    return BlockReport(
        outline.sections,
        _costs(record for record in records if record.cu == cu),
        _costs(record for record in records if record.cu is None),
    )


def outline_block(standard: Standard, parsed: ParsedPicture, x: int, y: int) -> BlockReport | None:
    """Without its elements, for which the picture has to be parsed again."""
    tables, picture_format = parsed.tables, parsed.coded.sequence.format
    if not (0 <= x < picture_format.width and 0 <= y < picture_format.height):
        return None
    cu_index = int(tables.cu_at[y // CU_GRID, x // CU_GRID])
    if cu_index < 0:
        return None
    cu = tables.cus[cu_index]
    ctu = tables.ctus[cu["ctu"]]
    slice_info = parsed.slices[ctu["slice"]]
    sections = [_cu_section(standard, cu)]
    is_intra = PRED_MODES[cu["pred_mode"]] == "intra"
    blocks = (tables.intra if is_intra else tables.inter)[cu["first_block"] :][: cu["block_count"]]
    for block in _covering(blocks, x, y):
        values = _intra_values(standard, block) if is_intra else _inter_values(slice_info, block)
        sections.append(Section("PU", _box(block), values))
    for tu in _covering(tables.tus[cu["first_tu"] :][: cu["tu_count"]], x, y):
        sections.append(_tu_section(tu))
    sections.append(_ctu_section(parsed, ctu, slice_info))
    return BlockReport(sections, [], [])


def _box(row: Any) -> Box:
    x, y, width, height = map(int, boxes_of(row)[0])
    return x, y, width, height


def _covering(rows: Rows, x: int, y: int) -> Rows:
    left, top, width, height = boxes_of(rows).T
    covering: Rows = rows[(left <= x) & (x < left + width) & (top <= y) & (y < top + height)]
    return covering


def _costs(records: Iterable[RecordedElement]) -> list[ElementCost]:
    by_name: dict[str, list[RecordedElement]] = {}
    for record in records:
        by_name.setdefault(record.name, []).append(record)
    return [
        ElementCost(name, sum(record.bits for record in same), [record.value for record in same])
        for name, same in by_name.items()
    ]


def _cu_section(standard: Standard, cu: Any) -> Section:
    mode = [PRED_MODES[cu["pred_mode"]], standard.part_modes[cu["part_mode"]]]
    mode += [word for flag, word in (("pcm", "PCM"), ("bypass", "lossless")) if cu[flag]]
    values = {"mode": ", ".join(mode), "QP": str(cu["qp"]), "bits": f"{cu_bits(cu):.2f}"}
    return Section("CU", _box(cu), values)


def _intra_values(standard: Standard, block: Any) -> dict[str, str]:
    values = {
        f"{plane} mode": f"{mode} ({standard.intra_mode_name(mode)})"
        for plane, mode in (
            ("luma", int(block["luma_mode"])),
            ("chroma", int(block["chroma_mode"])),
        )
    }
    values["most probable"] = f"candidate {block['mpm_idx']}" if block["mpm_idx"] >= 0 else "no"
    return values


def _inter_values(slice_info: SliceInfo, block: Any) -> dict[str, str]:
    merged = block["merge_idx"] >= 0
    values = {"merge": f"candidate {block['merge_idx']}" if merged else "no"}
    for x, ref_idx in enumerate(block["motion"]["ref_idx"].tolist()):
        if ref_idx < 0:
            continue
        reference = slice_info.reference_lists[x][ref_idx]
        where = "missing" if reference.picture is None else f"picture {reference.picture}"
        kind = ", long-term" if reference.long_term else ""
        values[f"L{x} reference"] = f"index {ref_idx}: POC {reference.poc}, {where}{kind}"
        values[f"L{x} vector"] = "{}, {} quarter samples".format(*block["motion"]["mv"][x])
        if not merged:
            values[f"L{x} difference"] = "{}, {}".format(*block["mvd"][x])
    return values


def _tu_section(tu: Any) -> Section:
    coded = [name for name, cbf in zip(COMPONENT_NAMES, tu["cbf"], strict=True) if cbf]
    values = {"depth": str(tu["depth"]), "coefficients in": ", ".join(coded) or "none"}
    return Section("TU", _box(tu), values)


def _ctu_section(parsed: ParsedPicture, ctu: Any, slice_info: SliceInfo) -> Section:
    values = {
        "slice": f"{slice_info.slice_type}, QP {slice_info.qp}, from CTU {slice_info.address}",
        "tile": str(ctu["tile"]),
        "bits": f"{ctu['bits']:.2f}",
        "SAO merge": SAO_MERGES[ctu["sao_merge"]],
    }
    for component, name in enumerate(COMPONENT_NAMES):
        values[f"SAO {name}"] = _describe_sao(ctu, component)
    size = parsed.coded.sequence.ctu_size
    return Section("CTU", (int(ctu["x"]), int(ctu["y"]), size, size), values)


def _describe_sao(ctu: Any, component: int) -> str:
    sao_type, sao_class = SAO_TYPES[ctu["sao_type"][component]], ctu["sao_class"][component]
    if sao_type == "off":
        return "off"
    offsets = ", ".join(map(str, ctu["sao_offsets"][component]))
    if sao_type == "band":
        return f"band position {sao_class}: {offsets}"
    return f"edge class {sao_class} ({SAO_EDGE_ANGLES[sao_class]}°): {offsets}"

"""What there is to say about the block at one position."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from analyzer.colour import component_names
from analyzer.overlays.drawing import boxes_of
from analyzer.overlays.outlines import term
from analyzer.references import is_own_picture, name_of
from analyzer.rows import from_columns, named
from analyzer.tables import cu_bits
from codec.picture import (
    COMPONENTS,
    CU_GRID,
    FIELD_PARITIES,
    PRED_MODES,
    SAO_EDGE_ANGLES,
    SAO_MERGES,
    SAO_TYPES,
    CodedPicture,
    ParsedPicture,
    RecordedElement,
    Reference,
    Rows,
    SliceInfo,
)
from codec.recordings import Trace
from codec.standard import Standard
from codec.tally import Group

Box = tuple[int, int, int, int]  # x, y, width, height


@dataclass(frozen=True, slots=True)
class Section:
    kind: str  # CU, PU, TU or CTU
    box: Box
    values: dict[str, str]
    term: str = ""  # the standard's own word for the kind
    idle: frozenset[str] = frozenset()  # the values of tools that are not in use here

    @property
    def place(self) -> str:
        x, y, width, height = self.box
        return f"{width}×{height} at {x}, {y}"


@dataclass(frozen=True, slots=True)
class ElementCost:
    name: str
    bits: float
    values: list[int]  # in the order they were read
    group: str = ""


@dataclass(frozen=True, slots=True)
class BlockReport:
    sections: list[Section]
    cu_elements: list[ElementCost]  # in the order of their first appearance
    ctu_elements: list[ElementCost]  # those that belong to none of the CTU's CUs
    records: Rows | None = None  # both kinds, one by one as they were read


def inspect_block(standard: Standard, parsed: ParsedPicture, x: int, y: int) -> BlockReport | None:
    """None outside the picture, and where nothing was decoded."""
    if not (outline := outline_block(standard, parsed, x, y)):
        return None
    cu = int(parsed.tables.cu_at[y // CU_GRID, x // CU_GRID])
    trace = standard.trace(parsed, ctu=int(parsed.tables.cus["ctu"][cu]))
    own = replace(trace, elements=trace.elements[np.isin(trace.elements["cu"], (cu, -1))])
    records = own.recorded()
    return BlockReport(
        outline.sections,
        _costs(record for record in records if record.cu == cu),
        _costs(record for record in records if record.cu is None),
        _record_rows(parsed, own),
    )


def _record_rows(parsed: ParsedPicture, trace: Trace) -> Rows:
    rows = trace.elements
    places = rows[["component", "w", "h", "x", "y"]].tolist()
    return from_columns(
        element=named([name for name, _ in trace.names], rows["element"]),
        value=rows["value"],
        bits=rows["bits"],
        block=np.array(
            [
                f"{COMPONENTS[c]} {w}×{h} at {x}, {y}".removeprefix("all ")
                for c, w, h, x, y in places
            ],
            str,
        ),
        position=rows["position"],
        unit=np.array([part.offset for part in parsed.slices])[rows["slice"]],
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
        lists = slice_info.lists_of(cu["field"])
        values = (
            _intra_values(standard, block)
            if is_intra
            else _inter_values(parsed.coded, lists, block)
        )
        sections.append(
            Section(
                "PU", _box(block), values, idle=frozenset(["merge"] if standard.mb_types else ())
            )
        )
    for tu in _covering(tables.tus[cu["first_tu"] :][: cu["tu_count"]], x, y):
        sections.append(_tu_section(standard, tu, component_names(parsed.coded.sequence)))
    outer = _ctu_section(standard, parsed, ctu, slice_info)
    if term(standard, "CTU") == term(standard, "CU"):  # A macroblock is both.
        sections[0] = replace(
            sections[0], values=outer.values | sections[0].values, idle=outer.idle
        )
    else:
        sections.append(outer)
    return BlockReport([replace(s, term=term(standard, s.kind)) for s in sections], [], [])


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
        ElementCost(name, sum(r.bits for r in same), [r.value for r in same], same[0].group)
        for name, same in by_name.items()
    ]


def _cu_section(standard: Standard, cu: Any) -> Section:
    shape = (
        standard.mb_types[cu["mb_type"]]
        if standard.mb_types
        else standard.part_modes[cu["part_mode"]]
    )
    mode = [PRED_MODES[cu["pred_mode"]], shape]
    mode += [
        word
        for flag, word in (("pcm", "PCM"), ("palette", "palette"), ("bypass", "lossless"))
        if cu[flag]
    ]
    mode += [f"{FIELD_PARITIES[cu['field']]} field"] * bool(cu["field"])
    total = float(cu_bits(cu))
    values = {"mode": ", ".join(mode), "QP": str(cu["qp"]), "bits": f"{total:.2f}"}
    if cu["palette"]:
        values["palette"] = f"{cu['palette_size']} entries; see Coefficients"
    if total:
        shares = sorted(zip(cu["bits"].tolist(), Group, strict=False), reverse=True)[:2]
        values["mostly"] = ", ".join(
            f"{g.label} {bits / total:.0%}" for bits, g in shares if bits >= total / 100
        )
    return Section("CU", _box(cu), values)


def _intra_values(standard: Standard, block: Any) -> dict[str, str]:
    luma, chroma = int(block["luma_mode"]), int(block["chroma_mode"])
    values = {"luma mode": f"{luma} ({standard.intra_mode_name(luma)})"}
    if (sent := block["intra_chroma_pred_mode"]) >= 0:
        # H.264 numbers its chroma modes otherwise than the tables do.
        number = sent if standard.mb_types else chroma
        values["chroma mode"] = f"{number} ({standard.intra_mode_name(chroma)})"
    if block["mpm_idx"] >= -1:
        values["most probable"] = f"candidate {block['mpm_idx']}" if block["mpm_idx"] >= 0 else "no"
    return values


def _inter_values(
    coded: CodedPicture, lists: tuple[tuple[Reference, ...], ...], block: Any
) -> dict[str, str]:
    merged = block["merge_idx"] >= 0
    values = {"merge": f"candidate {block['merge_idx']}" if merged else "no"}
    if block["direct"]:
        values["motion"] = "derived, not sent"
    for x, ref_idx in enumerate(block["motion"]["ref_idx"].tolist()):
        if ref_idx < 0:
            continue
        reference = lists[x][ref_idx]
        where = "missing" if reference.picture is None else f"picture {reference.picture}"
        kind = ", long-term" * (reference.long_term and reference.layer is None)
        values[f"L{x} reference"] = f"[{ref_idx}] {name_of(reference)}, {where}{kind}"
        if is_own_picture(reference, coded):
            values[f"L{x} reference"] = f"[{ref_idx}] this picture: block copy"
        values[f"L{x} vector"] = "{}, {} quarter samples".format(*block["motion"]["mv"][x])
        if not (merged or block["direct"]):
            values[f"L{x} difference"] = "{}, {}".format(*block["mvd"][x])
    return values


def _tu_section(standard: Standard, tu: Any, names: tuple[str, ...]) -> Section:
    coded = [name for name, cbf in zip(names, tu["cbf"], strict=False) if cbf]
    values = {"depth": str(tu["depth"]), "coefficients in": ", ".join(coded) or "none"}
    if tu["act"]:
        values["colour transform"] = "adaptive, from YCgCo"
    if tu["res_scale"].any():
        values["from luma"] = "{}/8, {}/8".format(*tu["res_scale"][1:])
    return Section("TU", _box(tu), values, idle=frozenset(["depth"] if standard.mb_types else ()))


def _ctu_section(
    standard: Standard, parsed: ParsedPicture, ctu: Any, slice_info: SliceInfo
) -> Section:
    start = f"{term(standard, 'CTU')} {slice_info.address}"
    values = {"slice": f"{slice_info.slice_type}, QP {slice_info.qp}, from {start}"}
    region = term(standard, "tile")
    values |= {region: str(ctu["tile"]), "bits": f"{ctu['bits']:.2f}"}
    values["SAO merge"] = SAO_MERGES[ctu["sao_merge"]]
    names = component_names(parsed.coded.sequence)
    sao = {f"SAO {name}": _describe_sao(ctu, component) for component, name in enumerate(names)}
    idle = {region} if not parsed.tables.ctus["tile"].any() else set()
    idle |= set() if ctu["sao_merge"] else {"SAO merge"}
    idle |= set() if ctu["sao_bits"].any() else set(sao)
    size = parsed.coded.sequence.ctu_size
    box = (int(ctu["x"]), int(ctu["y"]), size, size)
    return Section("CTU", box, values | sao, idle=frozenset(idle))


def _describe_sao(ctu: Any, component: int) -> str:
    sao_type, sao_class = SAO_TYPES[ctu["sao_type"][component]], ctu["sao_class"][component]
    if sao_type == "off":
        return "off"
    offsets = ", ".join(map(str, ctu["sao_offsets"][component]))
    if sao_type == "band":
        return f"band {sao_class}: {offsets}"
    return f"edge {sao_class} ({SAO_EDGE_ANGLES[sao_class]}°): {offsets}"

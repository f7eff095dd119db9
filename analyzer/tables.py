"""The tables that users get, made from the decoder's own. docs/tables.md lists the columns."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from analyzer.rows import BIT_DECIMALS, from_columns, named
from codec.picture import PRED_MODES, SAO_TYPES, CodedPicture, ParsedPicture, Rows
from codec.standard import Standard
from codec.tally import Tally


def cu_bits(cus: Rows) -> NDArray[np.float64]:
    bits: NDArray[np.float64] = cus["bits"].sum(axis=-1, dtype=np.float64)
    return bits


def pictures(coded: Sequence[CodedPicture]) -> Rows:
    return from_columns(
        picture=[picture.number for picture in coded],
        poc=[picture.poc for picture in coded],
        nal_unit_type=[picture.nal_unit_type for picture in coded],
        temporal_id=[picture.temporal_id for picture in coded],
        slice_type=[picture.slice_type for picture in coded],
        output_index=[-1 if p.output_index is None else p.output_index for p in coded],
        bits=[picture.bits for picture in coded],
    )


def elements(tally: Tally) -> Rows:
    totals = tally.costliest_first()
    return from_columns(
        element=[total.element for total in totals],
        count=[total.count for total in totals],
        bits=[round(float(total.bits), BIT_DECIMALS) for total in totals],
        group=[total.group.label for total in totals],
    )


def _cus(parsed: ParsedPicture, standard: Standard) -> Rows:
    cus = parsed.tables.cus
    return from_columns(
        picture=parsed.coded.number,
        x=cus["x"],
        y=cus["y"],
        size=cus["size"],
        pred_mode=named(PRED_MODES, cus["pred_mode"]),
        part_mode=named(standard.part_modes, cus["part_mode"]),
        qp=cus["qp"],
        pcm=cus["pcm"],
        bypass=cus["bypass"],
        bits=cu_bits(cus).round(BIT_DECIMALS),
    )


def _intra(parsed: ParsedPicture, _: Standard) -> Rows:
    blocks = parsed.tables.intra
    names = ("x", "y", "size", "luma_mode", "chroma_mode")
    return from_columns(picture=parsed.coded.number, **{name: blocks[name] for name in names})


def _inter(parsed: ParsedPicture, _: Standard) -> Rows:
    blocks = parsed.tables.inter
    columns = {name: blocks[name] for name in ("x", "y", "w", "h")}
    columns |= {"merge": blocks["merge_idx"] >= 0, "merge_idx": blocks["merge_idx"]}
    for x in range(2):
        columns[f"ref_idx_l{x}"] = blocks["motion"]["ref_idx"][:, x]
        columns[f"mv_l{x}_x"], columns[f"mv_l{x}_y"] = blocks["motion"]["mv"][:, x].T
    return from_columns(picture=parsed.coded.number, **columns)


def _tus(parsed: ParsedPicture, _: Standard) -> Rows:
    tus = parsed.tables.tus
    return from_columns(
        picture=parsed.coded.number,
        x=tus["x"],
        y=tus["y"],
        size=tus["size"],
        cbf_luma=tus["cbf"][:, 0],
    )


def _sao(parsed: ParsedPicture, _: Standard) -> Rows:
    ctus = parsed.tables.ctus[parsed.tables.ctus["slice"] >= 0]
    row, component = np.nonzero(ctus["sao_type"])
    return from_columns(
        picture=parsed.coded.number,
        x=ctus["x"][row],
        y=ctus["y"][row],
        component=component,
        type=named(SAO_TYPES, ctus["sao_type"][row, component]),
        **{"class": ctus["sao_class"][row, component]},
        **{f"offset{i + 1}": ctus["sao_offsets"][row, component, i] for i in range(4)},
    )


BLOCK_TABLES: dict[str, Callable[[ParsedPicture, Standard], Rows]] = {
    "cus": _cus,
    "intra": _intra,
    "inter": _inter,
    "tus": _tus,
    "sao": _sao,
}
TABLE_NAMES = ("pictures", *BLOCK_TABLES, "elements")

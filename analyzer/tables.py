"""The tables that users get, made from the decoder's own. docs/tables.md lists the columns."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analyzer.references import references_of
from analyzer.rows import from_columns, from_records, named, rounded
from analyzer.unit_tables import UNIT_TABLES
from codec.picture import (
    FIELD_PARITIES,
    PRED_MODES,
    RESIDUAL_KINDS,
    SAO_TYPES,
    CodedPicture,
    ParsedPicture,
    Rows,
)
from codec.standard import Standard
from codec.tally import Group, Tally

Columns = dict[str, Any]
# By kind: the block holds levels, and not samples or a palette.
HAS_LEVELS = np.array([not kind.startswith(("PCM", "palette")) for kind in RESIDUAL_KINDS])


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
        qp=[picture.qp for picture in coded],
    )


def elements(tally: Tally) -> Rows:
    totals = tally.costliest_first()
    return from_columns(
        element=[total.element for total in totals],
        count=[total.count for total in totals],
        bits=rounded([total.bits for total in totals]),
        group=[total.group.label for total in totals],
        context_bins=[total.context_bins for total in totals],
        bypass_bins=[total.bypass_bins for total in totals],
    )


def _slices(parsed: ParsedPicture, standard: Standard) -> Rows:
    ctus = np.concatenate([tables.ctus for tables in (parsed.tables, *parsed.chroma_plane_tables)])
    counts = np.bincount(ctus["slice"] + 1, minlength=len(parsed.slices) + 1)[1:]
    data_bits = np.bincount(ctus["slice"] + 1, ctus["bits"], len(parsed.slices) + 1)[1:]
    spans = {unit.offset: unit.span for unit in parsed.coded.units}
    records = []
    for number, part in enumerate(parsed.slices):
        lists = [" ".join(str(entry.poc) for entry in entries) for entries in part.reference_lists]
        place = parsed.coded.number, number, part.offset, part.segment_address, counts[number]
        bits = 8 * spans[part.offset], rounded(data_bits[number])
        header = part.slice_type, part.dependent, part.qp, *[*lists, "", ""][:2]
        records.append((*place, *header, *bits, part.plane))
    return from_records(
        records,
        **dict.fromkeys(("picture", "slice", "offset", "address", "ctus"), int),
        slice_type=str,
        dependent=int,
        qp=int,
        ref_pocs_l0=str,
        ref_pocs_l1=str,
        bits=int,
        ctu_bits=float,
        plane=int,
    )


def _taken(rows: Rows, *names: str) -> Columns:
    return {name: rows[name] for name in names}


def _ctus(parsed: ParsedPicture, _: Standard) -> Columns:
    (addresses,) = np.nonzero(parsed.tables.ctus["slice"] >= 0)
    ctus = parsed.tables.ctus[addresses]
    return {
        **_taken(ctus, "x", "y"),
        "size": parsed.coded.sequence.ctu_size,
        "address": addresses,
        **_taken(ctus, "slice", "tile"),
        "cus": ctus["cu_count"],
        "bits": rounded(ctus["bits"]),
        "bits_sao": rounded(ctus["sao_bits"].sum(axis=1, dtype=np.float64)),
    }


def _cus(parsed: ParsedPicture, standard: Standard) -> Columns:
    cus = parsed.tables.cus
    return {
        **_taken(cus, "x", "y", "size"),
        "pred_mode": named(PRED_MODES, cus["pred_mode"]),
        "part_mode": named(standard.part_modes, cus["part_mode"]),
        **_taken(cus, "qp", "pcm", "bypass"),
        "bits": rounded(cu_bits(cus)),
        **{f"bits_{Group(n).label}": rounded(bits) for n, bits in enumerate(cus["bits"].T)},
        "slice": parsed.tables.ctus["slice"][cus["ctu"]],
        "mb_type": named(standard.mb_types or ("",), cus["mb_type"]),
        "field": named(FIELD_PARITIES, cus["field"]),
        **_taken(cus, "palette", "palette_size"),
    }


def _intra(parsed: ParsedPicture, _: Standard) -> Columns:
    blocks = parsed.tables.intra
    has_chroma = blocks["intra_chroma_pred_mode"] >= 0
    return {
        **_taken(blocks, "x", "y", "size", "luma_mode"),
        "chroma_mode": np.where(has_chroma, blocks["chroma_mode"].astype(int), -1),
        **_taken(blocks, "intra_chroma_pred_mode", "mpm_idx"),
        "bits": rounded(blocks["bits"]),
    }


def _inter(parsed: ParsedPicture, _: Standard) -> Columns:
    blocks = parsed.tables.inter
    columns = _taken(blocks, "x", "y", "w", "h")
    columns |= {"merge": blocks["merge_idx"] >= 0, "merge_idx": blocks["merge_idx"]}
    for x in range(2):
        columns[f"ref_idx_l{x}"] = blocks["motion"]["ref_idx"][:, x]
        columns[f"mv_l{x}_x"], columns[f"mv_l{x}_y"] = blocks["motion"]["mv"][:, x].T
    for x in range(2):
        columns[f"ref_poc_l{x}"], columns[f"ref_layer_l{x}"] = _references(parsed, x).T
        columns[f"mvd_l{x}_x"], columns[f"mvd_l{x}_y"] = blocks["mvd"][:, x].T
    return columns | {"direct": blocks["direct"], "bits": rounded(blocks["bits"])}


def _references(parsed: ParsedPicture, x: int) -> NDArray[np.int64]:
    """The POC and the layer for each inter block; 0 and 0 where it does not use the list."""
    references, places = references_of(parsed, x)
    own = parsed.coded.layer
    entries = [(each.poc, own if each.layer is None else each.layer) for each in references]
    return np.array([*entries, (0, 0)], np.int64)[places]


def _tus(parsed: ParsedPicture, _: Standard) -> Columns:
    tus, residuals = parsed.tables.tus, parsed.tables.residuals
    luma = residuals[(residuals["component"] == 0) & HAS_LEVELS[residuals["kind"]]]
    corners = np.concatenate([rows["y"].astype(int) << 16 | rows["x"] for rows in (tus, luma)])
    corner = np.unique_inverse(corners).inverse_indices
    bits = np.bincount(corner[len(tus) :], luma["bits"], len(corners))[corner[: len(tus)]]
    return {
        **_taken(tus, "x", "y", "size"),
        **{f"cbf_{name}": tus["cbf"][:, n] > 0 for n, name in enumerate(("luma", "cb", "cr"))},
        "depth": tus["depth"],
        "bits": rounded(bits),
        "act": tus["act"],
    }


def _sao(parsed: ParsedPicture, _: Standard) -> Columns:
    ctus = parsed.tables.ctus[parsed.tables.ctus["slice"] >= 0]
    row, component = np.nonzero(ctus["sao_type"])
    return {
        **_taken(ctus[row], "x", "y"),
        "component": component,
        "type": named(SAO_TYPES, ctus["sao_type"][row, component]),
        "class": ctus["sao_class"][row, component],
        **{f"offset{i + 1}": ctus["sao_offsets"][row, component, i] for i in range(4)},
        "merge": named(("no", "left", "up"), ctus["sao_merge"][row]),
        "bits": rounded(ctus["sao_bits"][row, component]),
    }


def _residual_places(parsed: ParsedPicture) -> Columns:
    blocks, picture_format = parsed.tables.residuals, parsed.coded.sequence.format
    shifts = np.array([picture_format.subsampling(n) for n in range(3)])[blocks["component"]]
    return {
        "x": blocks["x"] << shifts[:, 0],
        "y": blocks["y"] << shifts[:, 1],
        "component": blocks["component"],
        "size": 1 << blocks["log2_size"].astype(int),
    }


def _residuals(parsed: ParsedPicture, _: Standard) -> Columns:
    blocks = parsed.tables.residuals
    return _residual_places(parsed) | {
        "kind": named(RESIDUAL_KINDS, blocks["kind"]),
        "qp": blocks["qp"],
        "coefficients": blocks["coefficient_count"],
        "bits": rounded(blocks["bits"]),
    }


def _coefficients(parsed: ParsedPicture, _: Standard) -> Columns:
    blocks = parsed.tables.residuals
    counts = blocks["coefficient_count"].astype(int) * HAS_LEVELS[blocks["kind"]]
    block = np.repeat(np.arange(len(blocks)), counts)
    skipped = blocks["first_coefficient"] - (counts.cumsum() - counts)
    levels = parsed.tables.coefficients[np.arange(len(block)) + skipped[block]]
    columns = {name: values[block] for name, values in _residual_places(parsed).items()}
    return columns | {"column": levels["x"], "row": levels["y"], "level": levels["level"]}


def _of_all_planes(
    columns_of: Callable[[ParsedPicture, Standard], Columns],
) -> Callable[[ParsedPicture, Standard], Rows]:
    """Separately coded colour planes each have blocks of their own."""

    def table(parsed: ParsedPicture, standard: Standard) -> Rows:
        pieces = []
        for plane, tables in enumerate((parsed.tables, *parsed.chroma_plane_tables)):
            columns = columns_of(replace(parsed, tables=tables), standard)
            which = "component" if "component" in columns else "plane"
            columns[which] = columns.get(which, 0) + plane
            pieces.append(from_columns(picture=parsed.coded.number, **columns))
        return np.concatenate(pieces)

    return table


BLOCK_TABLES: dict[str, Callable[[ParsedPicture, Standard], Rows]] = {
    "cus": _of_all_planes(_cus),
    "intra": _of_all_planes(_intra),
    "inter": _of_all_planes(_inter),
    "tus": _of_all_planes(_tus),
    "sao": _of_all_planes(_sao),
    "slices": _slices,
    "ctus": _of_all_planes(_ctus),
    "residuals": _of_all_planes(_residuals),
    "coefficients": _of_all_planes(_coefficients),
}
TABLE_NAMES = ("pictures", *BLOCK_TABLES, "elements", *UNIT_TABLES)

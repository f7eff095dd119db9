"""The tables that come from the index and the headers, without parsing slice data."""

from collections.abc import Callable

from analyzer.rows import ABSENT, from_records, stored_value
from codec.header_tree import Origin
from codec.picture import CodedPicture, Rows
from codec.standard import Standard


def _nal_units(picture: CodedPicture, standard: Standard) -> Rows:
    records = (
        (
            picture.number,
            info.unit.offset,
            info.unit.size,
            info.type,
            info.name,
            info.layer,
            info.temporal_id,
            8 * info.unit.span,
            info.detail,
        )
        for info in standard.units(picture)
    )
    return from_records(
        records,
        picture=int,
        offset=int,
        size=int,
        nal_unit_type=int,
        name=str,
        layer=int,
        temporal_id=int,
        bits=int,
        detail=str,
    )


def _headers(picture: CodedPicture, standard: Standard) -> Rows:
    records = (
        (
            picture.number,
            info.unit.offset,
            info.name,
            "/".join(branch.label for branch in branches),
            node.name,
            node.label.removeprefix(node.name),
            str(node.origin),
            stored_value(node.value),
            node.meaning,
            node.position if node.origin == Origin.READ else ABSENT,
            node.bits,
            node.fault,
        )
        for info in standard.units(picture)
        for branches, node in standard.header_tree(picture, info.unit).rows()
        if node.origin != Origin.STRUCTURE
    )
    return from_records(
        records,
        picture=int,
        offset=int,
        unit=str,
        structure=str,
        element=str,
        subscripts=str,
        origin=str,
        value=int,
        meaning=str,
        position=int,
        bits=int,
        fault=str,
    )


UNIT_TABLES: dict[str, Callable[[CodedPicture, Standard], Rows]] = {
    "nal_units": _nal_units,
    "headers": _headers,
}

"""Which pictures a picture refers to, and how much it takes from each."""

from collections import Counter

import numpy as np
from numpy.typing import NDArray

from analyzer.rows import from_records
from codec.picture import FIELD_PARITIES, CodedPicture, ParsedPicture, Reference, Rows

MOST_INDICES = 128


def references_of(parsed: ParsedPicture, x: int) -> tuple[list[Reference], NDArray[np.intp]]:
    """The different entries of list `x`, and each inter block's place among them, or -1."""
    tables, distinct = parsed.tables, dict[Reference, int]()
    places = np.full((len(parsed.slices), len(FIELD_PARITIES), MOST_INDICES + 1), -1, np.intp)
    for number, part in enumerate(parsed.slices):
        for field in range(len(FIELD_PARITIES)):
            for entries in part.lists_of(field)[x : x + 1]:
                found = [distinct.setdefault(entry, len(distinct)) for entry in entries]
                places[number, field, : len(found)] = found
    cus, indices = tables.inter["cu"], tables.inter["motion"]["ref_idx"][:, x]
    slices = tables.ctus["slice"][tables.cus["ctu"][cus]]
    return list(distinct), places[slices, tables.cus["field"][cus], indices]


def is_own_picture(reference: Reference, picture: CodedPicture) -> bool:
    """For intra block copy. A second field's reference to the first is not that."""
    return reference.picture == picture.number and reference.layer is None and not reference.field


def name_of(reference: Reference) -> str:
    """Short, for a label in a block."""
    if reference.layer is not None:
        return f"layer {reference.layer}"
    return f"POC {reference.poc}" + f" {FIELD_PARITIES[reference.field]}" * bool(reference.field)


def kind_of(reference: Reference) -> str:
    if reference.layer is not None:
        return f"layer {reference.layer}"
    kind = "long-term" if reference.long_term else "short-term"
    return kind + f", {FIELD_PARITIES[reference.field]}" * bool(reference.field)


def list_rows(parsed: ParsedPicture, lists: tuple[tuple[Reference, ...], ...]) -> Rows:
    """`share` is the part of the whole picture that takes this reference from this list."""
    blocks, picture_format = parsed.tables.inter, parsed.coded.sequence.format
    areas = blocks["w"].astype(float) * blocks["h"] / (picture_format.width * picture_format.height)
    records = []
    for x, entries in enumerate(lists):
        references, places = references_of(parsed, x)
        used = np.bincount(places + 1, areas, len(references) + 1)[1:]
        shares = Counter(dict(zip(references, used.tolist(), strict=True)))
        for index, entry in enumerate(entries):
            picture = "missing" if entry.picture is None else str(entry.picture)
            kind = "block copy" if is_own_picture(entry, parsed.coded) else kind_of(entry)
            records.append((f"L{x}[{index}]", entry.poc, picture, kind, shares[entry]))
    return from_records(records, entry=str, POC=int, picture=str, kind=str, share=float)


def buffer_rows(picture: CodedPicture) -> Rows:
    """The decoded picture buffer as the picture's decoding starts."""
    records = (
        (
            entry.poc,
            entry.picture,
            entry.marking or "no reference",
            "yes" if entry.picture in picture.needs_samples_of else "no",
            "waits" if entry.waits_for_output else "done",
        )
        for entry in sorted(picture.dpb, key=lambda entry: entry.poc)
    )
    return from_records(records, POC=int, picture=int, marking=str, listed=str, output=str)

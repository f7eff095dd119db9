"""The slice segments of one picture: what they share, their extents and their entry points."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from codec.conformance.elements import Elements
from codec.conformance.findings import Finding, Severity, outside
from codec.header_tree import HeaderTree, Node, Origin
from codec.hevc.conformance.headers import Headers
from codec.hevc.headers.nal import NalType
from codec.hevc.headers.slice_header import I_SLICE
from codec.hevc.picture import ParsedHevcPicture
from codec.hevc.tiles import tile_scan
from codec.picture import Rows

SAME_IN_ALL_SLICES = (
    "no_output_of_prior_pics_flag",
    "pic_output_flag",
    "short_term_ref_pic_set_sps_flag",
    "slice_temporal_mvp_enabled_flag",
)


def agreement(headers: Headers) -> Iterator[Finding]:
    """Clauses 7.4.7.1 and 7.4.3.5."""
    first, picture = headers.slices[0], headers.picture
    for elements in headers.slices:
        for name in SAME_IN_ALL_SLICES:
            why = "as in the picture's first slice"
            yield from elements.outside("slice-header", name, first[name], first[name], why)
        if (
            picture.random_access
            and not headers.layer
            and not headers.pps["pps_curr_pic_ref_enabled_flag"]
        ):
            why = f"(I) in {picture.nal_unit_name}"
            yield from elements.outside("slice-header", "slice_type", I_SLICE, I_SLICE, why)
    if len(picture.needs_motion_of) > 1:
        numbers = " and ".join(map(str, picture.needs_motion_of))
        message = f"its slices' collocated pictures are {numbers}, but must be one and the same"
        yield Finding("slice-header", message, headers.offset, "collocated_ref_idx")
    types = [each["slice_type"] for each in headers.slices if "slice_type" in each]
    for delimiter in headers.elements_of(NalType.AUD_NUT)[:1]:
        low, why = I_SLICE - min(types, default=I_SLICE), "for this picture's slice types"
        yield from delimiter.outside("range", "pic_type", low, 2, why, Severity.WARNING)


def entry_points(headers: Headers, parsed: ParsedHevcPicture) -> Iterator[Finding]:
    """Each tile, and with wavefronts each row of it, must start where the header says."""
    for tree, elements, ctus in _segments(headers, parsed):
        starts = np.flatnonzero(_starts_subset(headers, ctus))
        name, why = "num_entry_point_offsets", "for the segment's tiles and wavefront rows"
        offsets = elements.values("entry_point_offset_minus1")
        if len(offsets) != len(starts):
            count = len(starts)
            yield from outside(
                "entry-point", name, len(offsets), count, count, elements.offset, why
            )
            continue
        (alignment, *_) = tree.root.find("alignment_bit_equal_to_one")
        ends = np.cumsum(ctus["bits"], dtype=np.float64)[starts] / 8
        places = [
            tree.stored_bits(Node("", (), Origin.READ, None, 8 * byte, 8)).start // 8
            for byte in (alignment.position // 8 + np.append(0, ends.round().astype(int))).tolist()
        ]
        for i, (offset, size) in enumerate(zip(offsets, np.diff(places).tolist(), strict=True)):
            name, why = f"entry_point_offset_minus1[{i}]", "by the size of that subset"
            yield from outside(
                "entry-point", name, offset, size - 1, size - 1, elements.offset, why
            )


def extents(headers: Headers, parsed: ParsedHevcPicture) -> Iterator[Finding]:
    """Clause 6.3.1, and the semantics of entropy_coding_sync_enabled_flag."""
    has_wavefronts = headers.picture.pps.entropy_coding_sync_enabled_flag
    all_tiles = tile_scan(headers.picture.sps, headers.picture.pps).tile_of
    for _, elements, ctus in _segments(headers, parsed):
        first, last, fault = ctus[0], ctus[-1], ""
        if first["tile"] != last["tile"]:
            whole = np.count_nonzero((all_tiles >= first["tile"]) & (all_tiles <= last["tile"]))
            if whole != len(ctus):
                fault = "one that spans tiles must hold them whole"
        elif has_wavefronts and first["y"] != last["y"] and first["x"] > ctus["x"].min():
            fault = "with wavefronts one that starts inside a row must end in it"
        if fault:
            where = f"{first['x']},{first['y']} to that at {last['x']},{last['y']}"
            message = f"the slice segment runs from the CTU at {where}, but {fault}"
            yield Finding("slice-extent", message, elements.offset, "end_of_slice_segment_flag")


def bin_count(headers: Headers, parsed: ParsedHevcPicture) -> Iterator[Finding]:
    """The limit that cabac_zero_words are there to meet."""
    picture_format = headers.picture.sps.format
    raw_bits = sum(
        depth * picture_format.width * picture_format.height >> sum(picture_format.subsampling(c))
        for c, depth in enumerate(picture_format.bit_depths)
    )
    most = 32 * sum(info.unit.size for info in headers.slice_units) // 3 + raw_bits // 32
    bins = sum(total.context_bins + total.bypass_bins for total in parsed.elements)
    why = "for the size of the slices; cabac_zero_words would raise that"
    yield from outside(
        "bins", "BinCountsInNalUnits", bins, 0, most, headers.offset, why, Severity.WARNING
    )


def _segments(
    headers: Headers, parsed: ParsedHevcPicture
) -> Iterator[tuple[HeaderTree, Elements, Rows]]:
    """The sound ones, with their CTUs in decoding order; none without tiles or wavefronts."""
    sps, pps = headers.picture.sps, headers.picture.pps
    if not (pps.tiles_enabled_flag or pps.entropy_coding_sync_enabled_flag):
        return
    order = tile_scan(sps, pps).raster_address
    planes = [tables.ctus[order] for tables in (parsed.tables, *parsed.chroma_plane_tables)]
    faulty = {problem.offset for problem in parsed.problems if problem.message.startswith("slice")}
    numbers = {info.offset: n for n, info in enumerate(parsed.slices) if info.offset not in faulty}
    for tree, elements in zip(headers.slice_trees, headers.slices, strict=True):
        if (number := numbers.get(elements.offset)) is not None:
            ctus = planes[parsed.slices[number].plane]
            if len(own := ctus[ctus["slice"] == number]):
                yield tree, elements, own


def _starts_subset(headers: Headers, ctus: Rows) -> NDArray[np.bool_]:
    """For each CTU but the first."""
    starts: NDArray[np.bool_] = ctus["tile"][1:] != ctus["tile"][:-1]
    if headers.picture.pps.entropy_coding_sync_enabled_flag:
        starts |= ctus["y"][1:] != ctus["y"][:-1]
    return starts

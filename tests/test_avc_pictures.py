"""H.264's picture management and resilience tools, on streams that are written by hand."""

import numpy as np
import pytest

from analyzer.decoder import Decoder
from tests.avc_writer import Writer, unit
from tests.header_writer import se, u, ue
from tests.peer import ffmpeg_samples


@pytest.fixture
def decoded(opened):
    def decode(*units):
        data = b"".join(units)
        file = opened(data)
        pictures = file.index.all()
        results = list(Decoder(file.standard, pictures).run(range(len(pictures)), samples=True))
        booked = sum(
            each.parsed.elements.bits + each.parsed.stray_elements.bits for each in results
        )
        assert booked == 8 * len(data)
        return results

    return decode


def values(results):
    """The first sample of each macroblock, for each picture."""
    return [each.samples.planes[0][::16, ::16].ravel().tolist() for each in results]


def first_values(results):
    assert [each.problems for each in results] == [[]] * len(results)
    return [own[0] for own in values(results)]


@pytest.mark.parametrize(
    ("poc_type", "counts"), [(0, [0, 30, 20, 60, 90]), (1, [0, 4, 2, 8, 12]), (2, [0, 2, 3, 4, 6])]
)
def test_each_poc_type_gives_its_counts_and_order(decoded, poc_type, counts):
    w = Writer(poc_type=poc_type)
    results = decoded(
        w.sets,
        w.intra([1], idr=True),
        w.intra([2], 1, 30),
        w.intra([3], 2, 20, reference=False),
        w.intra([4], 2, 60),
        w.intra([5], 3, 90),
    )
    pictures = [each.parsed.coded for each in results]
    assert [picture.poc for picture in pictures] == counts
    assert [picture.output_index for picture in pictures] == np.argsort(np.argsort(counts)).tolist()


def test_frame_num_wraps_around_in_counts_and_lists(decoded):
    w = Writer(poc_type=2, references=3)
    frames = [w.intra([n + 1], n % 16, idr=not n) for n in range(18)]
    results = decoded(w.sets, *frames, w.inter(2, 2))
    assert first_values(results)[-1] == 16
    assert results[-1].parsed.coded.poc == 35


def test_long_term_frames_outlive_the_sliding_window(decoded):
    w = Writer(references=2)
    later = [w.intra([10 + n], n, 2 * n) for n in range(1, 4)]
    uses = [w.inter(1, 4, 8), w.inter(0, 4, 10), w.inter(0, 4, 12, modify=[(2, 0)])]
    results = decoded(w.sets, w.intra([7], idr=True, long_term=1), *later, *uses)
    assert first_values(results)[-3:] == [7, 13, 7]


def test_marking_operations_move_and_drop_frames(decoded):
    w = Writer()
    results = decoded(
        w.sets,
        w.intra([1], idr=True),
        w.intra([2], 1, 2, mmco=[(4, 3), (3, 0, 2)]),  # 1 becomes long-term 2
        w.intra([3], 2, 4, mmco=[(6, 0)]),
        w.intra([4], 3, 6, mmco=[(1, 1)]),  # drops 2
        *(w.inter(ref_idx, 4, 8 + ref_idx) for ref_idx in range(3)),
        w.intra([5], 4, 12, mmco=[(2, 0)]),  # drops 3
        w.inter(2, 5, 14),
    )
    assert first_values(results)[4:] == [4, 3, 1, 5, 1]


def test_operation_5_restarts_the_counts_and_the_order(decoded):
    w = Writer()
    results = decoded(
        w.sets,
        w.intra([1], idr=True),
        w.intra([2], 1, 20),
        w.intra([3], 2, 10, mmco=[(5,)]),
        w.inter(0, 1, 2),
    )
    assert first_values(results) == [1, 2, 3, 3]
    assert [each.parsed.coded.output_index for each in results] == [0, 1, 2, 3]
    assert [entry.poc for entry in results[3].parsed.slices[0].reference_lists[0]] == [0]


@pytest.mark.parametrize("allowed", [1, 0])
def test_a_gap_in_frame_num_is_filled_and_is_a_fault_unless_allowed(decoded, allowed):
    w = Writer(gaps=allowed)
    results = decoded(w.sets, w.intra([9], idr=True), w.inter(2, 3, 6), w.inter(0, 3, 8))
    assert values(results) == [[9], [9], [128]]
    lost = ["2 reference frames are missing: frame_num goes from 0 to 3"]
    assert [problem.message for problem in results[1].problems] == lost * (not allowed)
    assert "missing" in results[2].problems[0].message
    assert [each.samples.reliable for each in results] == [True, True, False]


def test_fields_pair_up_and_their_lists_alternate(decoded, bitloupe, saved):
    w = Writer(fields=1)
    units = (
        w.sets,
        w.intra([10], idr=True, parity=1),
        w.intra([20], 0, 1, parity=2),
        w.intra([30], 1, 4, parity=1),
        w.inter(1, 1, 5, reference=True, parity=2),  # 20, 30, 10
        w.inter(1, 2, 8, parity=1, entries=4),  # 30, 30, 10, 20
        w.inter(2, 2, 9, parity=2, entries=4),  # 30, 30, 20, 10
    )
    results = decoded(*units)
    assert [each.samples.planes[0][:2, 0].tolist() for each in results] == [
        [10, 20],
        [30, 30],
        [30, 20],
    ]
    assert results[0].parsed.tables.cus[["y", "field"]].tolist() == [(0, 1), (16, 2)]
    data = b"".join(units)
    assert bitloupe("decode", saved(data), "-o", "-").data == ffmpeg_samples(data, "h264")


def test_single_fields_become_long_term(decoded):
    w = Writer(fields=1, references=3)
    results = decoded(
        w.sets,
        w.intra([10], idr=True, parity=1),
        w.intra([20], 0, 1, parity=2),
        w.intra([30], 1, 4, parity=1, mmco=[(4, 1), (3, 1, 0)]),
        w.intra([40], 1, 5, parity=2, mmco=[(3, 1, 0)]),
        w.inter(0, 2, 8, parity=1, modify=[(2, 0)]),
        w.inter(3, 2, 9, parity=2),
    )
    assert results[2].samples.planes[0][:2, 0].tolist() == [20, 10]
    assert [entry.long_term for entry in results[2].parsed.slices[1].reference_lists[0]] == [
        0,
        0,
        1,
        1,
    ]


def test_a_field_without_a_partner_is_a_frame_with_a_grey_half(decoded):
    w = Writer(fields=1)
    results = decoded(w.sets, w.intra([10], idr=True, parity=1), w.intra([30, 30], 1, 4))
    assert first_values(results) == [10, 30]
    assert results[0].samples.planes[0][1, 0] == 128


def test_a_field_after_one_with_operation_5_is_its_partner_only_with_frame_num_0(decoded):
    w = Writer(fields=1)
    start = w.sets + w.intra([1, 1], idr=True) + w.intra([2], 1, 8, parity=1, mmco=[(5,)])
    for frame_num, parities in ((0, [(1, 2)]), (1, [(1,), (2,)])):
        results = decoded(start, w.intra([3], frame_num, 1, parity=2))
        assert [each.parsed.coded.parities for each in results[1:]] == parities


MAPS = {
    "interleaved": (ue(0) + ue(1) + ue(2), "", "0011 1001 1100"),
    "dispersed": (ue(1), "", "0101 1010 0101"),
    "box": (ue(2) + ue(5) + ue(10), "", "1111 1001 1001"),
    "box-out": (ue(3) + "0" + ue(0), u(4, 4), "1001 1001 1111"),
    "box-out, backwards": (ue(3) + "1" + ue(0), u(4, 3), "1111 1011 1001"),
    "raster": (ue(4) + "1" + ue(4), u(2, 1), "1111 1110 0000"),
    "wipe": (ue(5) + "0" + ue(1), u(3, 2), "0011 0111 0111"),
    "explicit": (ue(6) + ue(11) + "011000011010", "", "0110 0001 1010"),
}


@pytest.mark.parametrize("name", MAPS)
def test_slice_groups_in_any_order(decoded, name):
    syntax, cycle, drawn = MAPS[name]
    groups = [int(digit) for digit in drawn.replace(" ", "")]
    w = Writer((4, 3), groups=ue(1) + syntax)
    addresses = [[n for n in range(12) if groups[n] == group] for group in (1, 0)]
    slices = [
        w.intra([n + 1 for n in own], idr=True, first=own[0], cycle=cycle) for own in addresses
    ]
    (result,) = decoded(w.sets, *slices)
    assert values([result]) == [list(range(1, 13))]
    assert result.parsed.tables.ctus["tile"].tolist() == groups
    assert not result.problems


def test_a_redundant_slice_is_counted_but_not_shown(decoded):
    w = Writer(redundant=1)
    results = decoded(w.sets, w.intra([1], idr=True), w.intra([2], idr=True, redundant=1))
    assert first_values(results) == [1]
    assert {t.element: t.bits for t in results[0].parsed.elements}["redundant_slice_data"] > 3072


def test_data_partitions_give_what_one_slice_would(decoded):
    w = Writer()
    header, macroblock = w.header(0, 1, 2), ue(0) + ue(0) + se(0) * 2 + ue(2) + se(0)
    levels = "0101" + "1" * 3  # one DC level of 1, and three empty blocks
    start = w.sets + w.intra([100], idr=True)
    whole = decoded(start, unit(1, header + macroblock + levels))
    parted = decoded(start, unit(2, header + ue(0) + macroblock), unit(4, ue(0) + levels))
    assert first_values(parted) == first_values(whole) == [100, 103]
    lost = decoded(start, unit(2, header + ue(0) + macroblock))
    assert lost[1].parsed.damaged


def test_an_sp_slice_quantises_its_prediction(decoded):
    w = Writer()
    results = decoded(w.sets, w.intra([101], idr=True), w.inter(0, 1, 2, type=3, entries=1, qs=40))
    assert results[1].parsed.coded.slice_type == "SP"
    assert first_values(results) == [101, 96]  # QS 40 has steps of 16 for a flat block


def test_other_layers_are_listed_and_the_base_layer_decodes(opened, decoded):
    w = Writer()
    view = "0" + "1" + u(6, 0) + u(10, 1) + u(3, 2) + "001"
    units = (
        w.sets,
        w.intra([1], idr=True),
        unit(20, view + ue(0) * 3 + "1" * 30),
        w.inter(0, 1, 2, entries=1),
    )
    assert first_values(decoded(*units)) == [1, 1]
    file = opened(b"".join(units))
    picture = file.index.all()[0]
    info = file.standard.units(picture)[-1]
    assert (info.name, info.layer, info.temporal_id) == ("SLICE_EXTENSION", 1, 2)
    assert info.detail == "MVC slice, not decoded"
    assert picture.layers == {0, 1}


def test_a_change_of_size_without_an_idr_picture_predicts_from_nothing(decoded):
    small, large = Writer(), Writer((2, 2))
    results = decoded(small.sets, small.intra([1], idr=True), large.sets, large.inter(0, 1, 2))
    assert values(results)[1] == [128] * 4


def test_the_picture_after_operation_5_may_have_the_same_numbers(decoded):
    w = Writer()
    twins = w.intra([2], 1, 2, mmco=[(5,)]), w.intra([3], 1, 2)
    assert first_values(decoded(w.sets, w.intra([1], idr=True), *twins)) == [1, 2, 3]


def test_commands_are_not_blamed_for_frames_assumed_before_the_start(decoded):
    w = Writer()
    results = decoded(w.sets, w.intra([1], 5, 10), w.intra([2], 6, 12, mmco=[(1, 0)]))
    assert first_values(results) == [1, 2]
    results = decoded(w.sets, w.intra([1], 5, 10), w.intra([2], 6, 12, mmco=[(4, 1)]))
    assert first_values(results) == [1, 2]


def test_commands_that_leave_too_many_frames_are_a_fault(decoded):
    w = Writer(references=1)
    results = decoded(w.sets, w.intra([1], idr=True), w.intra([2], 1, 2, mmco=[(4, 1)]))
    assert [problem.element for problem in results[1].problems] == ["max_num_ref_frames"]


def test_parameter_sets_that_come_late_are_used_and_reported(decoded):
    w = Writer()
    results = decoded(w.intra([1], idr=True), w.sets, w.inter(0, 1, 2, entries=1))
    assert values(results) == [[1], [1]]
    assert [problem.message.partition(", at")[0] for problem in results[0].problems] == [
        f"slice header: {name} 0 is missing; the one that comes later" for name in ("PPS", "SPS")
    ]


def test_a_stream_without_any_random_access_point_is_output_all_the_same(decoded):
    w = Writer()
    results = decoded(w.sets, *(w.inter(0, n, 2 * n, True, entries=1) for n in (3, 4)))
    assert [each.parsed.coded.output_index for each in results] == [0, 1]
    assert "no random access point" in results[0].problems[0].message

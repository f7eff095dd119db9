"""POC, reference picture sets and output order, from hand-written headers."""

import pytest

from codec.errors import InputError
from codec.hevc.headers.nal import NalType
from tests.header_writer import parameter_sets, picture, unit

IDR, CRA, BLA, TRAIL = NalType.IDR_N_LP, NalType.CRA_NUT, NalType.BLA_W_LP, NalType.TRAIL_R


@pytest.fixture
def index(opened):
    def pictures(*units, **sps):
        return opened(parameter_sets(**sps) + b"".join(units)).index.all()

    return pictures


def output_order(pictures):
    shown = [coded for coded in pictures if coded.output_index is not None]
    return [coded.poc for coded in sorted(shown, key=lambda coded: coded.output_index)]


def test_poc_runs_on_across_the_wrap_of_its_lsbs(index):
    pocs = [7, 14, 21, 17, 25, 33]
    pictures = index(picture(IDR), *(picture(TRAIL, poc) for poc in pocs))
    assert [coded.poc for coded in pictures] == [0, *pocs]


@pytest.mark.parametrize("passed_over", [(NalType.TRAIL_N, 0), (TRAIL, 1), (NalType.RADL_R, 0)])
def test_poc_is_not_anchored_on_pictures_that_may_be_dropped(index, passed_over):
    nal_type, temporal_id = passed_over
    pictures = index(
        picture(IDR), picture(nal_type, 7, temporal_id=temporal_id), picture(TRAIL, -3)
    )
    assert pictures[2].poc == -3


def test_pictures_are_output_in_poc_order(index):
    pictures = index(picture(IDR), *(picture(TRAIL, poc) for poc in (4, 2, 1, 3)), reorder=2)
    assert output_order(pictures) == [0, 1, 2, 3, 4]


def test_pic_output_flag_hides_a_picture_that_is_still_a_reference(index):
    pictures = index(picture(IDR), picture(TRAIL, 1, output=0), picture(TRAIL, 2, refs=[1]))
    assert output_order(pictures) == [0, 2]
    assert pictures[2].needs_samples_of == (1,)


@pytest.mark.parametrize(
    ("start", "expected"),
    [
        (picture(IDR), [0, 1, 2, 3, 0]),
        (picture(IDR, no_output=1), [0, 1, 0]),
        (picture(BLA, 9, no_output=1), [0, 1, 9]),
        (picture(CRA, 9, no_output=1), [0, 1, 2, 3, 9]),
        (unit(NalType.EOS_NUT) + picture(CRA, 9), [0, 1, 9]),
        (unit(NalType.EOS_NUT) + picture(IDR), [0, 1, 2, 3, 0]),
        (unit(NalType.EOB_NUT) + picture(CRA, 9), [0, 1, 2, 3, 9]),
    ],
    ids=["IDR", "IDR discards", "BLA discards", "CRA", "EOS, CRA", "EOS, IDR", "EOB, CRA"],
)
def test_no_output_of_prior_pics(index, start, expected):
    pictures = index(picture(IDR), *(picture(TRAIL, poc) for poc in (1, 2, 3)), start, reorder=2)
    assert output_order(pictures) == expected


def test_a_full_buffer_pushes_pictures_out(index):
    units = picture(IDR), picture(TRAIL, 1, [0]), picture(TRAIL, 2, [1]), picture(IDR, no_output=1)
    assert output_order(index(*units, reorder=4, buffering=6)) == [0]
    assert output_order(index(*units, reorder=4, buffering=2)) == [0, 0]


def test_the_latency_limit_pushes_pictures_out(index):
    units = picture(IDR), *(picture(TRAIL, poc) for poc in (5, 1, 2)), picture(IDR, no_output=1)
    assert output_order(index(*units, reorder=2)) == [0, 1, 0]
    assert output_order(index(*units, reorder=2, latency_plus1=1)) == [0, 1, 2, 5, 0]


@pytest.mark.parametrize(
    ("start", "is_skipped"),
    [(picture(CRA, 8), False), (picture(BLA, 8), True), (unit(36) + picture(CRA, 8), True)],
)
def test_rasl_pictures_are_skipped_only_at_the_start_of_a_sequence(index, start, is_skipped):
    rasl = index(picture(IDR), start, picture(NalType.RASL_N, 6, refs=[8]), reorder=1)[2]
    assert bool(rasl.skipped) == (rasl.output_index is None) == is_skipped
    assert not rasl.problems


def test_long_term_pictures_are_found_by_lsbs_or_by_whole_poc(index):
    pictures = index(
        picture(IDR),
        picture(TRAIL, 8, long_term=[(0, None)]),
        picture(TRAIL, 16, long_term=[(0, None)]),
        picture(TRAIL, 17, refs=[16], long_term=[(0, 1)]),
    )
    references = [(entry.poc, entry.long_term, entry.picture) for entry in pictures[3].references]
    assert references == [(16, False, 2), (0, True, 0)]


def test_list_modification_chooses_the_references(opened):
    units = picture(IDR), picture(TRAIL, 1, [0]), picture(TRAIL, 2, [0, 1])
    modified = picture(TRAIL, 3, [0, 1, 2], entries=[2, 0, 2])
    parsed = opened(parameter_sets() + b"".join(units) + modified).decode(3, samples=False).parsed
    assert [entry.poc for entry in parsed.slices[0].reference_lists[0]] == [0, 2, 0]
    assert parsed.coded.needs_samples_of == (0, 2)


def test_a_picture_left_out_of_a_set_is_gone_for_good(index):
    pictures = index(picture(IDR), picture(TRAIL, 1), picture(TRAIL, 2, refs=[0, 1]))
    assert [problem.message for problem in pictures[2].problems] == [
        "a reference picture is missing: POC 0"
    ]


def test_a_reference_of_another_size_counts_as_missing(index):
    pictures = index(picture(IDR), parameter_sets(width=128), picture(TRAIL, 1, refs=[0]))
    assert pictures[1].references[0].picture is None


def test_an_absurd_size_is_refused_by_name(index):
    with pytest.raises(InputError, match="pic_width_in_luma_samples is 80000, but must be 8 to"):
        index(picture(IDR), width=80000)

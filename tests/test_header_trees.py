"""Header trees: what they show, and that they cover every bit."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from codec.errors import InputError
from codec.header_tree import Origin
from codec.hevc.headers.nal import NalType
from tests.header_writer import parameter_sets, picture, se, u, ue, unit
from tests.peer import encode, ffmpeg_samples, split_units, unit_type
from tests.stream_editor import edited

RICH = (
    "hrd=1:vbv-maxrate=500:vbv-bufsize=800:aud=1:info=1:weightb=1:scaling-list=default:ctu=16:"
    "wpp=1:pools=2:colorprim=bt2020:transfer=smpte2084:sar=2"
)


def trees_of(file):
    return [
        (info, file.standard.header_tree(coded, info.unit))
        for coded in file.index.all()
        for info in file.standard.units(coded)
    ]


def first(trees, name):
    return next(node for _, tree in trees for node in tree.root.find(name))


def assert_covers_each_bit_once(tree):
    position = 0
    for node in tree.root.walk():
        if node.origin == Origin.READ:
            assert node.position == position
            position += node.bits
        elif node.origin == Origin.STRUCTURE:
            assert node.bits == sum(child.bits for child in node.children)
    assert position == 8 * (len(tree.stored) - len(tree.escapes))


@pytest.fixture
def rich(opened):
    return trees_of(opened(encode(RICH, fade=0.05)))


def test_the_trees_of_a_sound_stream_cover_it_and_leave_nothing_unparsed(rich):
    assert [b"\0\0\1" + tree.stored for _, tree in rich] == split_units(encode(RICH, fade=0.05))
    for _, tree in rich:
        assert_covers_each_bit_once(tree)
        assert not (
            tree.problems or tree.root.find("unparsed") or tree.root.find("sei_payload_byte")
        )


@pytest.mark.parametrize(
    ("name", "origin", "value", "meaning"),
    [
        ("general_profile_idc", Origin.READ, 1, "Main"),
        ("colour_primaries", Origin.READ, 9, "BT.2020"),
        ("transfer_characteristics", Origin.READ, 16, "PQ (SMPTE ST 2084)"),
        ("aspect_ratio_idc", Origin.READ, 2, "samples of 12:11"),
        ("log2_min_luma_coding_block_size_minus3", Origin.READ, 0, "the smallest CU is 8×8"),
        ("pic_output_flag", Origin.INFERRED, 1, "the picture is output"),
        ("CtbSizeY", Origin.DERIVED, 16, "16 luma samples"),
        ("CpbSize", Origin.DERIVED, 800_000, "bits"),
        ("num_entry_point_offsets", Origin.READ, 6, "6 more tiles or wavefront rows"),
        ("ColPic", Origin.DERIVED, 0, "the POC of picture 0"),
    ],
)
def test_elements_have_their_origin_and_meaning(rich, name, origin, value, meaning):
    node = first(rich, name)
    assert (node.origin, node.value, node.meaning) == (origin, value, meaning)


def test_a_profile_of_a_family_is_named_by_its_constraints(opened):
    stream = encode(pix_fmt="yuv422p10le", frames=2)
    assert opened(stream).index.all()[0].sequence.profile == "Main 4:2:2 10"
    no_member = edited(stream, 1, general_max_8bit_constraint_flag=1)
    assert opened(no_member).index.all()[0].sequence.profile == "Format Range Extensions"
    trees = trees_of(opened(stream))
    assert first(trees, "profile_tier_level").meaning.startswith("Main 4:2:2 10 profile, Main tier")


def test_an_element_is_found_in_the_stored_bytes_behind_emulation_prevention(rich):
    tree = next(tree for info, tree in rich if info.type == NalType.SPS_NUT)
    (node,) = tree.root.find("general_level_idc")
    span, bits = tree.stored_bits(node), u(8 * len(tree.stored), int.from_bytes(tree.stored))
    assert span.start > node.position
    assert int(bits[span.start : span.stop], 2) == node.value


def test_the_index_has_the_first_slices_qp_and_lists_and_the_whole_buffer(opened):
    file = opened(encode())
    for coded in file.index.all():
        part = file.decode(coded.number, samples=False).parsed.slices[0]
        assert (coded.qp, coded.reference_lists) == (part.qp, part.reference_lists)
    units = picture(20), picture(1, 4, [0]), picture(1, 2), picture(1, 3, long_term=[(2, None)])
    last = opened(parameter_sets(reorder=2) + b"".join(units)).index.all()[3]
    entries = [(entry.poc, entry.marking, entry.waits_for_output) for entry in last.dpb]
    assert entries == [(4, "", True), (2, "long-term", True)]


def test_unknown_units_are_named_and_show_their_bytes(opened):
    (info, tree) = trees_of(opened(encode() + unit(62, u(16, 0x1908))))[-1]
    assert "Dolby Vision RPU" in info.name
    assert tree.root.children[-1].meaning == "19 08 80"


def test_an_sps_broken_in_its_vui_still_serves_and_the_element_is_named(bitloupe, saved, opened):
    units = split_units(encode())
    units[1] = units[1][:-4]
    result = bitloupe("decode", saved(b"".join(units)), "-o", "-")
    assert (result.status, result.data) == (1, ffmpeg_samples(encode()))
    assert "SPS: the data is cut short at vui_time_scale" in result.errors
    assert first(trees_of(opened(b"".join(units))), "vui_time_scale").fault


def test_reserved_extension_flags_over_arbitrary_data_block_nothing(opened):
    sets = parameter_sets(
        sps_extension="0011" + "0101" + "0110", pps_extension="0011" + "0001" + "1"
    )
    file = opened(sets + picture(20))
    assert not file.index.all()[0].problems
    assert first(trees_of(file), "sps_extension_data_flag").bits == 4


def test_with_screen_content_the_picture_is_its_own_last_reference_and_has_no_weights(opened):
    palette = "1" + ue(8) + ue(4) + "1" + ue(0) + u(8, 1) + u(8, 2) + u(8, 3)
    sets = parameter_sets(
        sps_extension="00010000" + "1" + palette + u(2, 2) + "0",
        pps_extension="00010000" + "100",
        weighted=1,
    )
    start = "1" + ue(0) + ue(1) + "1" + u(4, 1) + "0" + ue(1) + ue(0) + ue(0) + "1" + ue(0)
    weights = ue(2) + se(0) + "1" + "0" + se(3) + se(-1)
    header = start + "1" + ue(1) + "0" + weights + ue(0) + "1" + se(0)
    file = opened(sets + picture(20) + unit(1, header))
    coded = file.index.all()[1]
    assert [(entry.picture, entry.long_term) for entry in coded.reference_lists[0]] == [
        (0, False),
        (1, True),
    ]
    assert (coded.needs_samples_of, coded.problems) == ((0,), [])
    assert coded.sps.sps_palette_predictor_initializer == ((1,), (2,), (3,))
    root = trees_of(file)[-1][1].root
    assert [node.origin for node in root.find("luma_weight_l0_flag")] == [
        Origin.READ,
        Origin.INFERRED,
    ]
    assert (root.value_of("LumaWeightL0"), root.value_of("use_integer_mv_flag")) == (7, 1)


@settings(max_examples=60)
@given(st.integers(0, 11), st.integers(3, 60), st.integers(0, 255), st.booleans())
def test_a_damaged_unit_is_shown_up_to_its_fault(opened, which, where, byte, cuts):
    units = [each for each in split_units(encode(RICH, frames=2)) if unit_type(each) != 35] * 2
    at = min(where, len(units[which]) - 1)
    units[which] = units[which][:at] + bytes([byte]) + units[which][at + 1 :] * (not cuts)
    try:
        trees = trees_of(opened(b"".join(units)))
    except InputError:
        return
    for _, tree in trees:
        assert_covers_each_bit_once(tree)
        assert bool(tree.problems) == any(node.fault for node in tree.root.walk())

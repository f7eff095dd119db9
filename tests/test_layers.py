"""Multi-layer streams: their index, prediction across layers, accounts and damage."""

import csv
import io
import json
import random

import numpy as np
import pytest

from analyzer import layers
from analyzer.check import check
from analyzer.decoder import Decoder
from codec.errors import InputError
from codec.hevc.headers.nal import NalType
from codec.hevc.layers.geometry import Axis, Geometry
from codec.hevc.layers.recon.resampling import CHROMA_FILTERS, LUMA_FILTERS, resample_motion
from codec.picture import PictureFormat
from codec.tally import Tally
from tests.header_writer import parameter_sets, picture, se, sei_message, u, ue, unit
from tests.layer_writer import (
    PAIRS,
    SIZE,
    pps_extension,
    pps_of_both_layers,
    resampled_layers,
    two_layers,
    vps,
)
from tests.peer import encode, ffmpeg_samples, split_units, unit_type

IDR, TRAIL = NalType.IDR_N_LP, NalType.TRAIL_R


def is_base_picture(unit):
    return unit_type(unit) in (20, 40) and unit[4] >> 3 == 0


@pytest.mark.parametrize("layer", [0, 1])
@pytest.mark.parametrize("threads", [1, 3])
def test_each_view_has_the_samples_that_ffmpeg_gives_its_pictures(bitloupe, saved, layer, threads):
    frames = np.frombuffer(ffmpeg_samples(encode(PAIRS, frames=6)), np.uint8)
    result = bitloupe(
        "decode", saved(two_layers()), "--layer", layer, "--threads", threads, "-o", "-"
    )
    assert (result.status, result.data) == (0, frames.reshape(6, -1)[layer::2].tobytes())
    assert "3 right" in result.errors


def test_an_inter_layer_reference_is_marked_and_found(opened):
    file = opened(two_layers(), layer=1)
    picture = file.index.all()[2]
    ((reference,),) = picture.reference_lists
    assert (reference.layer, reference.picture, reference.long_term) == (0, 2, True)
    assert picture.needs_samples_of == ()
    assert picture.needs_layers == (layers.picture_beside(picture, 0),)
    assert [info.role for info in picture.declared_layers] == ["base, view 0", "view 1"]
    stages = file.standard.stages(file.decode(2).parsed, layers.earlier_planes(file, picture))
    assert np.array_equal(stages.final[0], file.decode(2).samples.planes[0])


@pytest.mark.parametrize("layer", [0, 1])
def test_the_elements_of_all_layers_are_parsed_and_add_up(bitloupe, saved, layer):
    data = two_layers()
    result = bitloupe("export", saved(data), "elements", "--layer", layer)
    bits = {row["element"]: float(row["bits"]) for row in csv.DictReader(io.StringIO(result.text))}
    assert sum(bits.values()) == pytest.approx(8 * len(data), abs=0.1)
    assert bits["cu_skip_flag"] > 0
    assert "unparsed" not in bits


@pytest.mark.parametrize("layer", [0, 1])
def test_every_unit_is_listed_once_in_stream_order_with_a_sound_tree(opened, layer):
    data = two_layers(extension=pps_extension(resets=1))
    file = opened(data, layer=layer)
    listed = [(each, info) for each in file.index.all() for info in file.standard.units(each)]
    assert [b"\0\0\1" + info.unit.read() for _, info in listed] == split_units(data)
    trees = [file.standard.header_tree(picture, info.unit) for picture, info in listed]
    assert not any(tree.problems or tree.root.find("unparsed") for tree in trees)
    assert trees[0].root.value_of("direct_dependency_flag", 1, 0) == 1
    assert sum(layers.bits_by_layer(file, file.index.all()).values()) == 8 * len(data)


@pytest.mark.parametrize("layer", [0, 1])
def test_a_unit_of_the_base_layer_between_the_views_stays_in_its_access_unit(opened, layer):
    units = split_units(two_layers())
    upper = next(n for n, each in enumerate(units) if unit_type(each) == IDR and each[4] >> 3)
    units.insert(upper, unit(NalType.PREFIX_SEI_NUT, sei_message(144, u(32, 1 << 20))))
    file = opened(b"".join(units), layer=layer)
    listed = [info for each in file.index.all() for info in file.standard.units(each)]
    assert [b"\0\0\1" + info.unit.read() for info in listed] == units


def test_info_lists_the_layers(bitloupe, saved):
    info = json.loads(bitloupe("info", saved(resampled_layers((272, 208))), "--json").text)
    upper = info["declared_layers"][1]
    assert (upper["role"], upper["width"], upper["pictures"]) == ("spatial enhancement", 272, 3)


def resampled_by_formula(plane, size, axes, phases, filters, depth):
    """Clause H.8.1.4.2 over whole planes, from an 8-bit one."""
    samples = plane.astype(np.int64)
    for count, (start, length, ref_start, ref_length), phase in zip(
        size, axes, phases, strict=True
    ):
        scale = ((ref_length << 16) + length // 2) // length
        places = (np.arange(count) - start) * scale - (scale * phase + 8) // 16
        places = (places + 2048) // 4096 + 16 * ref_start
        taps = (places[:, None] // 16 + np.arange(-3, 5)).clip(0, samples.shape[1] - 1)
        samples = (samples[:, taps] * filters[places % 16]).sum(axis=2).T
    return ((samples + (1 << (19 - depth))) >> (20 - depth)).clip(0, (1 << depth) - 1)


@pytest.mark.parametrize(
    ("size", "depth", "scaled", "region", "phases"),
    [
        ((272, 208), 8, None, None, None),
        ((200, 160), 10, (4, -6, 2, 8), (3, 1, -2, 5), (3, 8, -2, 11)),
        (SIZE, 10, None, None, None),
    ],
    ids=["twice the size", "offsets and phases", "depth alone"],
)
def test_the_reference_layer_is_resampled(opened, size, depth, scaled, region, phases):
    file = opened(resampled_layers(size, pps_extension(scaled, region, phases), depth), layer=1)
    decoded = file.decode(1)
    assert not decoded.problems
    lower = layers.earlier_planes(file, decoded.parsed.coded)[~0]
    scaled, region = scaled or (0,) * 4, region or (0,) * 4
    phases = phases or (0, 0, 0, 4 * size[1] // SIZE[1] - 4)
    for component, plane in enumerate(decoded.samples.planes):
        unit, own, other = 1 if component else 2, plane.shape[::-1], lower[component].shape[::-1]
        axes = [
            (
                unit * scaled[d],
                own[d] - unit * sum(scaled[d::2]),
                unit * region[d],
                other[d] - unit * sum(region[d::2]),
            )
            for d in (0, 1)
        ]
        filters, phase = (CHROMA_FILTERS, phases[2:]) if component else (LUMA_FILTERS, phases[:2])
        assert np.array_equal(
            plane, resampled_by_formula(lower[component], own, axes, phase, filters, depth)
        )


def test_colours_are_mapped_by_the_table_in_the_pps(opened):
    def residuals(*values):  # 7 fixed bits follow each quotient
        return "1" + "".join(
            ue(abs(v) >> 7) + u(7, abs(v) & 127) + u(int(v != 0), v < 0) for v in values
        )

    table = ue(0) + u(6, 0) + u(2, 1) + u(2, 0) + ue(0) * 2 + ue(2) * 2 + u(2, 0) + u(2, 0)
    table += se(0) * 2 + "1"
    # The four dark octants halve luma and add 40 to Cr; the bright ones undo the halving.
    table += (residuals(-512, 0, 0) + "00" + residuals(0, 0, 40)) * 4
    table += (residuals(512, 0, 0) + "000") * 4
    file = opened(resampled_layers(SIZE, pps_extension(mapping=table), depth=10), layer=1)
    mapped = file.decode(0).samples.planes
    luma, cb, cr = (p.astype(int) for p in layers.earlier_planes(file, file.index.known[0])[~0])
    assert np.array_equal(mapped[0], np.where(luma < 128, 2 * luma, 4 * luma))
    assert np.array_equal(mapped[1], 4 * cb)
    assert np.array_equal(mapped[2], np.minimum(4 * cr + 40, 1023))


def test_motion_is_taken_from_the_same_place_and_scaled():
    stored = np.dtype([("mv", "i2", (2, 2)), ("distance", "i2", 2), ("use", "u1", 2)])
    motion = np.zeros(2, stored)
    motion["mv"][:, 0], motion["use"][:, 0] = [(3, -5), (-7, 1)], 1
    formats = [PictureFormat(*size, 1, (8, 8, 8), (0, 0, 0, 0)) for size in ((32, 16), (80, 16))]
    geometry = Geometry((Axis(0, 64, 0, 32), Axis(0, 16, 0, 16)), (0, 0, 0, 0), None, False)
    resampled = resample_motion(motion, *formats, geometry).view(stored)
    assert resampled["mv"][:3, 0].tolist() == [[6, -5], [-14, 1], [-14, 1]]
    assert resampled["use"][:, 0].tolist() == [1, 1, 1, 0, 0]


def headers_only(*pictures, aligned=0):
    """Each picture is its layer, type, POC, references, and its slice header extension's bits."""
    stream = (
        vps(((64, 64),) * 2, aligned=aligned) + parameter_sets(reorder=2) + pps_of_both_layers()
    )
    for layer, nal_type, poc, refs, bits in pictures:
        bits += "0" * (-len(bits) % 8)
        stream += picture(nal_type, poc, refs, extension=ue(len(bits) // 8) + bits, layer=layer)
    return stream


def test_a_poc_reset_lowers_the_counts_of_a_layers_references(opened):
    reset = u(2, 2) + u(6, 1)
    data = headers_only(
        *((layer, IDR, 0, [], "") for layer in (0, 1)),
        *((layer, TRAIL, 3, [0], "") for layer in (0, 1)),
        (0, IDR, 0, [], reset),
        (1, TRAIL, 5, [3], reset),
        (0, TRAIL, 1, [0], ""),
        (1, TRAIL, 1, [0, -2], ""),
    )
    pictures = opened(data, layer=1).index.all()
    assert [(each.poc, each.output_index) for each in pictures] == [(0, 0), (3, 1), (0, 2), (1, 3)]
    assert [(r.poc, r.picture) for r in pictures[3].references] == [(0, 2), (-2, 1), (1, 3)]
    assert not any(each.problems for each in pictures)


@pytest.mark.parametrize("aligned", [0, 1])
def test_a_layer_without_a_picture_at_a_poc_reset_catches_up(opened, aligned):
    data = headers_only(
        *((layer, IDR, 0, [], "") for layer in (0, 1)),
        *((layer, TRAIL, 8, [0], "") for layer in (0, 1)),
        *((layer, TRAIL, 16, [8], "") for layer in (0, 1)),
        (0, TRAIL, 18, [16], u(2, 1) + u(6, 1) + "0" * aligned),
        (0, TRAIL, 3, [2], ""),
        (1, TRAIL, 3, [0], "" if aligned else u(2, 3) + u(6, 1) + "0" + u(4, 2)),
        aligned=aligned,
    )
    last = opened(data, layer=1).index.all()[-1]
    assert [(r.poc, r.picture) for r in last.references] == [(0, 2), (3, 4)]


def test_a_poc_reset_in_the_base_layer_breaks_no_rule_on_the_order_of_pictures(opened):
    data = headers_only(
        *((0, TRAIL if poc else IDR, poc, [], "") for poc in (0, 3, 10, 17)),
        (0, TRAIL, 18, [], u(2, 1) + u(6, 1)),
        (0, TRAIL, 3, [], ""),
    )
    file = opened(data)
    assert [each.poc for each in file.index.all()] == [0, 3, 10, 17, 2, 3]
    assert not {each.rule for each in check(file).findings} & {"poc", "reordering"}


def test_after_a_splice_in_the_base_layer_a_higher_one_waits_for_its_own_irap(opened):
    data = headers_only(
        *((layer, IDR, 0, [], "") for layer in (0, 1)),
        (0, NalType.BLA_N_LP, 4, [], ""),
        (1, TRAIL, 4, [0], ""),
        (0, TRAIL, 5, [4], ""),
        (1, NalType.CRA_NUT, 5, [], ""),
    )
    pictures = opened(data, layer=1).index.all()
    assert [each.output_index for each in pictures] == [0, None, 1]
    assert not any(each.problems for each in pictures)


def test_a_layer_does_not_start_on_a_lower_one_that_has_not(opened):
    data = headers_only(
        (0, TRAIL, 3, [], ""),
        (1, NalType.CRA_NUT, 3, [], ""),
        *((layer, NalType.CRA_NUT, 4, [], "") for layer in (0, 1)),
    )
    assert [each.output_index for each in opened(data, layer=1).index.all()] == [None, 0]


def test_a_layer_that_is_not_there_is_named(opened):
    with pytest.raises(InputError, match="there is no layer 2: the stream has layers 0, 1"):
        opened(two_layers(), layer=2)


@pytest.mark.parametrize("layer", [0, 1])
def test_a_base_layer_that_is_not_in_the_file_is_named(bitloupe, saved, layer):
    data = b"".join(
        unit for unit in split_units(two_layers(internal=0)) if not is_base_picture(unit)
    )
    result = bitloupe("decode", saved(data), "--layer", layer)
    assert result.status == 2
    assert "base layer" in result.errors
    assert "not in the file" in result.errors
    assert "supplied apart" in result.errors


def test_a_lost_base_picture_is_named_and_the_layer_recovers(opened):
    units = split_units(two_layers())
    lost = [place for place, unit in enumerate(units) if is_base_picture(unit)][2]
    file = opened(b"".join(units[:lost] + units[lost + 2 :]), layer=1)
    assert [file.decode(number).samples.verified for number in range(3)] == [True, False, True]
    assert "missing: that of layer 0" in file.decode(1).problems[0].message


def test_a_broken_vps_extension_spares_the_base_layer_and_is_the_cause_above_it(bitloupe, saved):
    units = split_units(two_layers())
    path = saved(units[0][:-12] + b"".join(units[1:]))
    assert bitloupe("decode", path).status == 0
    result = bitloupe("decode", path, "--layer", 1)
    assert result.status == 2
    assert "VPS 0 declares no layers: the data is cut short at" in result.errors


@pytest.mark.parametrize("seed", range(4))
def test_damage_to_layered_headers_never_crashes_and_all_bits_are_booked(opened, seed):
    chance, extension = random.Random(seed), pps_extension((4, -6, 2, 8), (3, 1, -2, 5), resets=1)
    for _ in range(25):
        units = [bytearray(unit) for unit in split_units(resampled_layers((200, 160), extension))]
        for each in chance.choices(units[:8], k=2):
            each[chance.randrange(3, min(len(each), 70))] ^= 1 << chance.randrange(8)
        data, total = b"".join(units), Tally()
        try:
            file = opened(data, layer=1)
            pictures = file.index.all()
            for decoded in Decoder(file.standard, pictures).run(range(len(pictures)), True):
                decoded.parsed.tally_into(total)
        except InputError:
            continue
        assert total.bits == pytest.approx(8 * len(data))

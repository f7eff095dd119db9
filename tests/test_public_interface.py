"""What scripts rely on. Removing, renaming or reordering any of it fails.

Additions pass, but for a command or a Python name, which must be listed here: it is kept for good.
"""

import inspect
import json
from operator import attrgetter

import click
import pytest

import analyzer
from analyzer import cli
from analyzer.export import EXPORT_NAMES
from tests.peer import encode, ffmpeg_samples, slice_places, split_units

CHOOSING = "--track --layer"
DECODING = f"{CHOOSING} --threads"
RANKING = "--source --source-format --lambda"
# The number of arguments, where -1 is any, and the options.
COMMANDS = {
    "window": ([1], CHOOSING),
    "info": ([1], f"--json {CHOOSING}"),
    "decode": ([1], f"-o --output --no-verify --pictures {DECODING}"),
    "stats": ([-1], f"--json -o --output --by --jobs --pictures {DECODING}"),
    "export": ([1, 1], f"-o --output --pictures {DECODING}"),
    "render": ([1], f"--picture --overlay --scale --grid -o --output {RANKING} {DECODING}"),
    "trace": ([1], f"--picture --bins {DECODING}"),
    "explain": ([1], f"--picture --at {RANKING} --json {DECODING}"),
    "check": ([1], f"--json --bit-rate --buffer --cbr --frame-rate --pictures {DECODING}"),
    "compare": ([1, 1], f"--source --source-format --format --json --pictures {DECODING}"),
}
OVERLAYS = "ctu cu pu tu mode intra mv mv_l0 mv_l1 sao deblock qp bits slices tiles"
OVERLAYS += " field layers palette bv sao_changes regret"
COLUMNS = {
    "pictures": "picture poc nal_unit_type temporal_id slice_type output_index bits qp",
    "cus": "picture x y size pred_mode part_mode qp pcm bypass bits bits_partition "
    "bits_mode bits_intra bits_motion bits_transform bits_qp bits_residual slice "
    "mb_type field palette palette_size plane",
    "intra": "picture x y size luma_mode chroma_mode intra_chroma_pred_mode mpm_idx bits plane",
    "inter": "picture x y w h merge merge_idx ref_idx_l0 mv_l0_x mv_l0_y ref_idx_l1 mv_l1_x "
    "mv_l1_y ref_poc_l0 ref_layer_l0 mvd_l0_x mvd_l0_y ref_poc_l1 ref_layer_l1 "
    "mvd_l1_x mvd_l1_y direct bits plane",
    "tus": "picture x y size cbf_luma cbf_cb cbf_cr depth bits act plane",
    "sao": "picture x y component type class offset1 offset2 offset3 offset4 merge bits",
    "slices": "picture slice offset address ctus slice_type dependent qp ref_pocs_l0 "
    "ref_pocs_l1 bits ctu_bits plane",
    "ctus": "picture x y size address slice tile cus bits bits_sao plane",
    "residuals": "picture x y component size kind qp coefficients bits",
    "coefficients": "picture x y component size column row level",
    "elements": "element count bits group context_bins bypass_bins",
    "nal_units": "picture offset size nal_unit_type name layer temporal_id bits detail",
    "headers": "picture offset unit structure element subscripts origin value meaning position "
    "bits fault",
}
JSON_KEYS = {
    "info FILE": "file codec profile tier level width height coded_width coded_height "
    "chroma_format bit_depth_luma bit_depth_chroma ctu_size frame_rate field_pictures "
    "colour_primaries transfer_characteristics matrix_coeffs full_range hdr pictures "
    "output_pictures slice_types random_access_points layers temporal_layers bytes duration "
    "bit_rate sequences.first_picture stream_bytes container declared_layers sei field_coding",
    "stats FILE": "files.file files.pictures files.bits files.groups.group files.groups.bits "
    "files.elements.element files.elements.group files.elements.count files.elements.bits "
    "files.area_shares.pred_mode files.area_shares.part_mode files.area_shares.cu_size "
    "files.area_shares.tu_size files.splits.size.totals files.histograms.qp.share",
    "explain FILE --picture=0 --at=0,0": "luma_mode mpm what_if.alternatives.rank",
    "check CUT": "findings.severity findings.message findings.offset findings.picture "
    "findings.element",
    "compare FILE CUT": "identical first_difference.frame first_difference.plane "
    "first_difference.x first_difference.y first_in_decoding_order.picture frames "
    "differing_frames quality.a_to_b.psnr coding first_element first_slice_data_element notes",
}
PICTURE_ATTRIBUTES = "number poc slice_type bits planes problems cus intra inter tus sao elements"
# A function's parameters, or None for an attribute.
PYTHON = {
    "open": "path track layer",
    "InputError": None,
    "Stream": "path track layer",
    "Stream.pictures": None,
    "Stream.table": "self name start stop",
    "Stream.statistics": "self start stop",
    "Stream.close": "self",
    "Stream.__enter__": "self",
    "Picture.table": "self name",
    "Picture.trace": "self callback bins",
    **{f"Picture.{name}": None for name in PICTURE_ATTRIBUTES.split()},
    "SyntaxElement": "name value offset position bits block component subscripts bins",
    "Bin": "value kind context state_before state_after range",
}


def starts_with(names, pinned):
    return list(names)[: len(pinned.split())] == pinned.split()


@pytest.fixture
def stream(saved):
    return saved(encode(frames=2))


@pytest.fixture
def cut(saved):
    units = split_units(encode(frames=2))
    last = slice_places(units)[-1]
    return saved(b"".join(units[:last]) + units[last][:-20])


def test_each_command_table_and_python_name_is_pinned():
    assert set(cli.bitloupe.commands) == set(COMMANDS)
    assert set(EXPORT_NAMES) == {*COLUMNS, "yuview"}
    assert set(analyzer.__all__) == {name.partition(".")[0] for name in PYTHON}


@pytest.mark.parametrize("name", COMMANDS)
def test_commands_and_options(name):
    (counts, options), parameters = COMMANDS[name], cli.bitloupe.commands[name].params
    arguments = [p for p in parameters if isinstance(p, click.Argument)]
    assert [argument.nargs for argument in arguments[: len(counts)]] == counts
    assert not any(argument.required for argument in arguments[len(counts) :])
    assert set(options.split()) <= {flag for p in parameters for flag in p.opts}
    assert all(
        set(p.opts) & set(options.split()) for p in parameters if p.required and p not in arguments
    )


def test_overlay_names(bitloupe, stream):
    assert bitloupe("render", stream, "--picture=1", "--overlay", OVERLAYS, "-o-").status == 0


@pytest.mark.parametrize("table", COLUMNS)
def test_columns(table, bitloupe, stream):
    header = bitloupe("export", stream, table, "--pictures=0").text.partition("\n")[0]
    assert starts_with(header.split(","), COLUMNS[table])


def test_the_columns_of_stats(bitloupe, stream):
    header = bitloupe("stats", stream, "-o-").text.partition("\n")[0]
    pinned = "file kind split part name group count bits share context_bins bypass_bins area"
    assert starts_with(header.split(","), pinned)


@pytest.mark.parametrize("command", JSON_KEYS)
def test_json_keys(command, bitloupe, stream, cut):
    """A dot leads into an object, or into the first of a list."""
    arguments = [{"FILE": stream, "CUT": cut}.get(word, word) for word in command.split()]
    report = json.loads(bitloupe(*arguments, "--json").text)
    for path in JSON_KEYS[command].split():
        value = report
        for key in path.split("."):
            value = value[0] if isinstance(value, list) else value
            assert key in value, path
            value = value[key]


def test_the_json_keys_of_a_merged_block(bitloupe, stream):
    with analyzer.open(stream) as opened:
        inter = opened.pictures[1].inter
    x, y = inter[inter["merge"] == 1][["x", "y"]][0].tolist()
    report = json.loads(bitloupe("explain", stream, "--picture=1", f"--at={x},{y}", "--json").text)
    motion = COLUMNS["inter"].split()[7:13]
    assert set(report["merge_candidates"][report["merge_idx"]]) >= {"source", *motion}


@pytest.mark.parametrize(
    "command",
    [
        "decode",
        "stats",
        "export cus",
        "render --picture=1 -o-",
        "trace --picture=1",
        "explain --picture=1 --at=0,0",
        "check",
    ],
)
def test_exit_statuses(command, bitloupe, stream, cut, saved):
    name, *rest = command.split()
    paths = stream, cut, saved(b"no stream")
    assert [bitloupe(name, path, *rest).status for path in paths] == [0, 1, 2]
    assert bitloupe(name, stream, *rest, "--no-such-option").status == 2


def test_the_exit_statuses_of_info(bitloupe, stream, saved):
    paths = stream, saved(b"junk" + stream.read_bytes()), saved(b"no stream")
    assert [bitloupe("info", path).status for path in paths] == [0, 1, 2]


def test_the_exit_statuses_of_compare(bitloupe, stream, saved):
    samples = ffmpeg_samples(encode(frames=2))
    others = (saved(data, f"{n}.yuv") for n, data in enumerate((samples, samples[::-1], b"1")))
    assert [bitloupe("compare", stream, other).status for other in others] == [0, 1, 2]


def test_an_interrupt_has_its_exit_status(bitloupe, stream, monkeypatch):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr("analyzer.cli.job.OpenFile", interrupt)
    assert bitloupe("info", stream).status == 130


@pytest.mark.parametrize("name", PYTHON)
def test_python_names(name):
    found = attrgetter(name)(analyzer)
    if pinned := PYTHON[name]:
        parameters = inspect.signature(found).parameters
        assert starts_with(parameters, pinned)
        added = list(parameters.values())[len(pinned.split()) :]
        assert all(parameter.default is not parameter.empty for parameter in added)

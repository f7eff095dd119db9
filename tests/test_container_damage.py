"""A damaged container gives what can be had, and an unusable one a line with the cause."""

import pickle

import pytest

from analyzer.containers.facts import NoSamplesError
from analyzer.input_pictures import packet_of
from tests.container_writer import (
    FILE_TYPE,
    box,
    fragment,
    full_box,
    heif,
    hvcc,
    movie,
    mp4,
    muxed,
    sample_entry,
    samples_of,
    with_lengths,
    words,
)
from tests.peer import split_units
from tests.test_containers import SMALL, WIDE, simple_mp4


def problems_of(file):
    return [str(problem) for picture in file.index.all() for problem in picture.problems]


def test_a_cut_mp4_keeps_the_pictures_before(opened):
    data = FILE_TYPE + movie([sample_entry(hvcc(SMALL))]) + fragment(samples_of(SMALL))
    file = opened(data[: -len(samples_of(SMALL)[3]) - 9])
    assert len(file.index.all()) == 3
    assert file.decode(1).samples.verified
    assert "cut short" in " ".join(problems_of(file))


@pytest.mark.parametrize("fault", ["cut", "count"])
def test_a_damaged_fragment_costs_only_its_own_pictures(fault, opened):
    start = FILE_TYPE + movie([sample_entry(hvcc(SMALL))]) + fragment(samples_of(SMALL))
    second, third = (fragment(samples_of(SMALL), time=time) for time in (4, 8))
    at = second.index(b"trun") + 8
    damaged = (
        second[: at + 12] if fault == "cut" else second[:at] + b"\1" + second[at + 1 :] + third
    )
    file = opened(start + damaged)
    assert len(file.index.all()) == (4 if fault == "cut" else 8)
    assert (
        f"the fragment at byte {len(start)} is damaged" in file.index.known[3].problems[0].message
    )


def test_start_codes_behind_one_length_part_its_units(opened):
    units = split_units(SMALL)[3:]
    samples = [with_lengths([units[n] + b"\0" + units[n + 1]]) for n in range(0, 8, 2)]
    file = opened(mp4([sample_entry(hvcc(SMALL))], [(1, samples)]))
    assert [file.decode(number).samples.verified for number in range(4)] == [True] * 4
    assert "one NALUnitLength covers several" in problems_of(file)[0]
    assert sum(unit.span for unit, _ in file.units() if unit.packet) == sum(map(len, samples))


def test_a_second_recording_in_an_mp4_is_not_passed_over_in_silence(opened):
    (problem,) = problems_of(opened(simple_mp4() * 2))
    assert "a second recording" in problem


def test_a_cut_matroska_file_says_so(opened):
    assert "the last 100 bytes" in problems_of(opened(muxed("matroska")[:-100]))[-1]


def test_so_does_a_live_recording(opened):
    data = muxed("matroska", live="1")
    assert not problems_of(opened(data))
    assert "bytes of its cluster are missing" in problems_of(opened(data[:-20]))[-1]


def test_matroska_blocks_that_the_demuxer_passes_over_are_reported(opened):
    data = muxed("matroska", cluster_size_limit="200", live="1")
    first, second = (packet_of(picture).offset for picture in opened(data).index.all()[-3:-1])
    start = data.rindex(b"\xa3", first, second)
    file = opened(data[:start] + b"\0" + data[start + 1 :])
    assert len(file.index.all()) < 9
    assert f"damaged at byte {start};" in file.index.known[6].problems[0].message


def test_a_wrong_length_costs_one_sample_at_most(opened):
    samples = samples_of(SMALL)
    samples[3] = b"\x7f" + samples[3][1:]
    file = opened(mp4([sample_entry(hvcc(SMALL))], [(1, samples)]))
    assert "but its sample has room for" in problems_of(file)[0]
    assert [picture.number for picture in file.index.known if picture.problems] == [3]


def transport_packets():
    data = muxed("mpegts")
    packets = [data[at : at + 188] for at in range(0, len(data), 188)]
    video = [place for place, packet in enumerate(packets) if packet[1:3] == b"\x01\0"]
    return packets, video  # the latter start no PES packet


def test_a_lost_transport_packet_is_named(opened):
    packets, video = transport_packets()
    del packets[video[1]]
    file = opened(b"".join(packets))
    assert len(file.index.all()) == 9
    assert (
        f"packets are lost before byte {188 * video[1]}" in file.index.known[0].problems[0].message
    )


def test_a_transport_stream_may_start_anywhere_repeat_packets_and_lose_sync(bitloupe, saved):
    def decoded(data, status=0):
        result = bitloupe("decode", saved(data), "-o", "-")
        assert result.status == status
        return result.data

    packets, video = transport_packets()
    whole = decoded(b"".join(packets))
    packets[video[0]] *= 2
    assert decoded(b"".join([packets[-1][99:], *packets])) == whole
    packets[video[1]] += b"noise G noise"
    assert decoded(b"".join(packets), status=1) == whole


def scrambled():
    packets, _ = transport_packets()
    return b"".join(
        p[:3] + bytes([p[3] | 0x80]) + p[4:] if p[1] & 31 == 1 and p[2] == 0 else p for p in packets
    )


PROTECTION = box("sinf", box("frma", b"hvc1"), full_box("schm", b"cenc", words(1 << 16)))
REFUSED = {
    "the video is encrypted (cenc)": lambda: simple_mp4(PROTECTION, tag="encv"),
    "the video is encrypted (scrambled": scrambled,
    "the video is MPEG-4 Visual": lambda: muxed("mp4", "mpeg4", 2),
    "the video is MPEG-2": lambda: muxed("matroska", "mpeg2video", 2),
    "the video is AV1": lambda: heif([SMALL], tag="av01"),
    "needs its init segment": lambda: box("styp", b"msdh") + fragment(samples_of(SMALL)),
    "comes after a media segment": lambda: (
        fragment(samples_of(SMALL)) + FILE_TYPE + movie([sample_entry(hvcc(SMALL))])
    ),
    "it has no moov box": lambda: simple_mp4()[:500],
    "bytes before it are lost or added": lambda: simple_mp4()[:100] + simple_mp4()[150:],
    "cut short in its moov box": lambda: simple_mp4()[:-400],
    "claims 150,000,000 samples": lambda: (
        FILE_TYPE + movie([sample_entry(hvcc(SMALL))], [full_box("stsz", words(1, 150_000_000))])
    ),
    "its samples lie in another file": lambda: simple_mp4(reference_flags=0),
    "has no video track": lambda: simple_mp4().replace(b"vide", b"soun"),
    "header is damaged or cut short": lambda: muxed("matroska")[:60],
    "a playlist": lambda: b"#EXTM3U\n#EXTINF:1,\nother.ts\n",
    "VVC (H.266) video": lambda: b"\0\0\0\1\0\x79\0\xab",
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_is_one_line_with_the_cause(cause, bitloupe, saved):
    result = bitloupe("decode", saved(REFUSED[cause]()), "-o", "-")
    assert (result.status, result.data) == (2, b"")
    (line,) = result.errors.splitlines()
    assert cause in line


def test_an_init_segment_shows_its_parameter_sets(bitloupe, saved, opened):
    data = FILE_TYPE + movie([sample_entry(hvcc(WIDE))])
    with pytest.raises(NoSamplesError, match="its media segments are missing") as caught:
        opened(data)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)
    result = bitloupe("info", saved(data))
    assert result.status == 1
    assert "its media segments are missing" in result.errors
    assert "pic_width_in_luma_samples 96" in " ".join(result.text.split())

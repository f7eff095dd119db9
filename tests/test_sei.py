"""SEI messages, from x265 and written by hand."""

import json

import pytest

from codec.hevc.headers.nal import NalType
from tests.header_writer import parameter_sets, picture, se, sei_message, u, ue, unit
from tests.peer import encode

HDR = (
    "info=1:master-display=G(13250,34500)B(7500,3000)R(34000,16000)WP(15635,16450)L(10000000,50):"
    "max-cll=1000,400:atc-sei=18"
)
HDR10PLUS = (
    (u(48, 0xB5003C000104) + u(8, 1) + u(2, 1) + u(27, 400) + "0")
    + (u(17, 9000) + u(17, 12340) + u(17, 10) + u(17, 505) + u(4, 1) + u(7, 50) + u(17, 7))
    + (u(10, 0) + "0" + "1" + u(24, 0) + u(4, 1) + u(10, 512) + "0")
)
CAPTIONS = u(64, 0xB500314741393403) + u(8, 0x42) + u(8, 255) + u(48, 0xFCC8E9FA0000) + u(8, 255)
TIME_CODE = u(2, 1) + "10" + u(5, 4) + "100" + u(9, 7) + u(6, 3) + u(6, 2) + u(5, 1) + u(5, 0)
FILM_GRAIN = "0" + u(2, 0) + "0" + u(6, 3) + "100" + u(8, 0) + u(3, 0) + u(16, 255) + se(9) + "1"
SUMMARIES = [
    (4, HDR10PLUS, "HDR10+", "scene peak 1234 cd/m², average 50.5 cd/m², for a display of 400"),
    (4, CAPTIONS, "captions", "caption bytes c8 e9"),
    (5, u(128, 1 << 100) + u(32, 0x68690A00), "user data", "hi"),
    (6, se(-3) + "10", "recovery point", "distance of -3"),
    (19, FILM_GRAIN, "film grain", "frequency filtering on Y"),
    (45, ue(0) + "0" + u(7, 3) + u(37, 0) + "10", "frame packing", "side by side"),
    (47, "010" + u(16, 16384) + "1", "display orientation", "left to right, turned 90°"),
    (136, TIME_CODE, "time code", "01:02:03;07"),
    (148, u(32, 3140000) + u(16, 15635) + u(16, 16450), "ambient viewing", "314 lux, D65"),
    (165, "0" + u(6, 0) + u(9, 0) + u(9, 255) + "00", "alpha channel", "opaque at 255"),
]


@pytest.fixture
def read(opened):
    def messages(*bits):
        file = opened(parameter_sets() + unit(NalType.PREFIX_SEI_NUT, "".join(bits)) + picture(20))
        coded = file.index.all()[0]
        info = file.standard.units(coded)[2]
        return info, file.standard.header_tree(coded, info.unit)

    return messages


@pytest.mark.parametrize(("payload_type", "bits", "title", "summary"), SUMMARIES)
def test_a_message_is_read_to_its_end_and_summarised(read, payload_type, bits, title, summary):
    info, tree = read(sei_message(payload_type, bits))
    payload = tree.root.find("sei_message")[0].children[-1]
    assert (info.messages, tree.problems) == ((title,), [])
    assert summary in payload.meaning
    assert not payload.find("reserved_payload_extension_data")


def test_caption_bytes_are_shown_as_letters(read):
    _, tree = read(sei_message(4, CAPTIONS))
    assert tree.root.find("cc_data_2")[0].meaning == 'c8 e9: "Hi"'


def test_an_unknown_message_shows_its_bytes(read):
    info, tree = read(sei_message(300, u(16, 0xBEEF)))
    assert info.messages == ("unknown message 300",)
    assert tree.root.find("sei_payload_byte")[0].meaning == "be ef"


def test_a_fault_in_one_message_spares_the_next(read):
    _, tree = read(sei_message(137, u(24, 1 << 22)), sei_message(144, u(16, 1000) + u(16, 400)))
    assert [problem.element for problem in tree.problems] == ["display_primaries_y"]
    assert tree.root.value_of("max_content_light_level") == 1000


def test_nested_messages_are_read_but_not_without_end(read):
    bits = sei_message(144, u(16, 1000) + u(16, 400))
    nestings = [bits := sei_message(133, "001" + u(5, 0) + bits) for _ in range(3)]
    assert read(nestings[0])[1].root.value_of("max_content_light_level") == 1000
    assert "depth of nesting" in read(nestings[2])[1].problems[0].message


def test_a_unit_of_countless_messages_is_cut_off(read):
    _, tree = read(sei_message(135, "") * 5000)
    assert "limit of 256 messages" in tree.problems[0].message


def test_info_tells_the_hdr_metadata_and_the_encoders_settings(bitloupe, saved):
    path = saved(encode(HDR, frames=2))
    text = bitloupe("info", path).text
    assert "P3, D65, 0.005 to 1000 cd/m²" in text
    assert "MaxCLL 1000 cd/m², MaxFALL 400 cd/m²" in text
    assert "HLG" in text
    found = {
        each["message"]: each for each in json.loads(bitloupe("info", path, "--json").text)["sei"]
    }
    assert found["content light level"]["elements"]["max_pic_average_light_level"] == 400
    assert " bframes=3 " in found["encoder settings"]["summary"]
    assert found["picture hash"]["count"] == 2

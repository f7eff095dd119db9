"""The SEI messages of a stream in brief: which kinds it has, and what the first of each says."""

from collections import Counter
from typing import Any

from analyzer.open_file import OpenFile
from analyzer.text import counted, printable
from codec.header_tree import Node, Origin, UnitInfo
from codec.picture import CodedPicture

# Those that get a line of their own, by title, with that line's label.
NOTABLE = {
    "mastering display": "Mastering",
    "content light level": "Light level",
    "alternative transfer": "Alt. transfer",
    "ambient viewing": "Ambient light",
    "HDR10+": "HDR10+",
    "time code": "Time code",
    "frame packing": "Frame packing",
    "display orientation": "Orientation",
    "film grain": "Film grain",
    "stereo display": "Stereo",
    "encoder settings": "Encoder",
}
MAX_KINDS = 64
LINE_LENGTH = 100


def message_facts(file: OpenFile) -> list[dict[str, Any]]:
    """A record for each kind of message, in the order in which they first come."""
    counts: Counter[str] = Counter()
    firsts: dict[str, tuple[CodedPicture, UnitInfo]] = {}
    for picture in file.index.all():
        for info in file.standard.units(picture):
            for title in info.messages:
                counts[title] += 1
                firsts.setdefault(title, (picture, info))
    facts = []
    for title, (picture, info) in list(firsts.items())[:MAX_KINDS]:
        messages = file.standard.header_tree(picture, info.unit).root.find("sei_message")
        payloads = (each.children[-1] for each in messages if each.meaning == title)
        payload = next((each for each in payloads if each.origin == Origin.STRUCTURE), None)
        facts.append(
            {
                "message": title,
                "count": counts[title],
                "first_picture": picture.number,
                "summary": payload.meaning if payload else "",
                "elements": _values(payload) if payload and title in NOTABLE else {},
            }
        )
    return facts


def message_lines(facts: list[dict[str, Any]]) -> list[tuple[str, str]]:
    """Labels and their texts, for people."""
    lines, others = [], []
    for each in facts:
        if each["message"] in NOTABLE and each["summary"]:
            text = printable(each["summary"].partition(" - options: ")[0])
            text = text if len(text) <= LINE_LENGTH else text[: LINE_LENGTH - 1] + "…"
            first_of = f" (the first of {counted(each['count'], 'message')})" * (each["count"] > 1)
            lines.append((NOTABLE[each["message"]], text + first_of))
        else:
            others.append(f"{each['message']} ({each['count']})")
    return lines + [("Other SEI" if lines else "SEI", ", ".join(others))] * bool(others)


def _values(payload: Node) -> dict[str, int]:
    read = (node for node in payload.walk() if node.origin == Origin.READ)
    return {node.label: node.value for node in read if node.value is not None}

"""A container's facts as JSON, and as lines for people."""

from typing import Any

from analyzer.containers.facts import Container, Description, Record, Track

Facts = dict[str, Any]
Lines = list[tuple[str, str]]
MOST_LINES = 8  # of one kind; the JSON has all


def container_facts(container: Container) -> Facts:
    track = container.track
    return {
        "format": container.format,
        "track": container.chosen,
        "tracks": [_track_facts(number, each) for number, each in enumerate(container.tracks)],
        "frame_rate": float(track.frame_rate) if track.frame_rate else None,
        "rotation": track.descriptions[0].rotation,
        "mirrored": track.descriptions[0].mirrored,
        "edit_list": [edit._asdict() for edit in track.edits],
        "descriptions": [_description_facts(each) for each in track.descriptions],
        "items": [
            {"id": item.id, "role": item.role, **_description_facts(item.description)}
            for item in track.items
        ],
        "grids": [
            {
                "id": grid.item.id,
                "role": grid.item.role,
                "rows": grid.rows,
                "columns": grid.columns,
                "width": grid.size[0],
                "height": grid.size[1],
                "tiles": [tile.id for tile in grid.tiles],
            }
            for grid in track.grids
        ],
    }


def container_lines(facts: Facts) -> Lines:
    """From `container_facts`, or from a summary's "container", which adds the time stamps."""
    lines = [("Container", facts["format"])]
    lines += _at_most([_track_line(each, facts) for each in facts["tracks"]])
    descriptions = facts["descriptions"]
    records = [each for part in (*descriptions, *facts["items"]) for each in part["records"]]
    distinct = {record["offset"]: record for record in records}
    lines += _at_most([("Record", _record_text(record)) for record in distinct.values()])
    if facts["rotation"] or facts["mirrored"]:
        turn = f"{facts['rotation']:g}° clockwise"
        lines.append(("Rotation", f"{'mirrored, then ' * facts['mirrored']}{turn} (not applied)"))
    lines += _at_most([("Edit list", _edit_text(edit)) for edit in facts["edit_list"]])
    if facts.get("first_pts") is not None:
        rate = f", {facts['frame_rate']:.5g} a second" if facts["frame_rate"] else ""
        lines.append(
            ("Time stamps", "{first_pts:.3f} to {last_pts:.3f} s".format_map(facts) + rate)
        )
    if colour := descriptions[0]["colour"]:
        points = "primaries {colour_primaries}, transfer {transfer_characteristics}, matrix "
        extent = "full" if colour["full_range"] else "limited"
        lines.append(
            ("Colour", f"{points.format_map(colour)}{colour['matrix_coeffs']}, {extent} range")
        )
    lines += descriptions[0]["details"].items()
    text = "{width}x{height} from {columns} by {rows} tiles (item {id}, {role})"
    lines += _at_most([("Grid", text.format_map(grid)) for grid in facts["grids"]])
    return lines + _at_most([_item_line(item) for item in facts["items"] if item["role"] != "tile"])


def _track_facts(number: int, track: Track) -> Facts:
    width, height = track.descriptions[0].size or (None, None)
    return {
        "track": number,
        "id": track.id,
        "codec": track.codec,
        "tag": track.descriptions[0].tag,
        "width": width,
        "height": height,
        "refusal": track.refusal or None,
    }


def _description_facts(description: Description) -> Facts:
    colour = description.colour
    width, height = description.size or (None, None)
    return {
        "tag": description.tag,
        "width": width,
        "height": height,
        "colour": colour
        and {
            "colour_primaries": colour.primaries,
            "transfer_characteristics": colour.transfer,
            "matrix_coeffs": colour.matrix,
            "full_range": colour.full_range,
        },
        "details": description.details,
        "records": [_record_facts(record) for record in description.records],
    }


def _record_facts(record: Record) -> Facts:
    return {
        "kind": record.kind,
        "offset": record.offset,
        "length_size": record.length_field,
        "fields": [{"name": name, "value": value} for name, value in record.fields],
        "units": [{"offset": unit.offset, "size": unit.size} for unit, _ in record.units],
    }


def _at_most(lines: Lines) -> Lines:
    if len(lines) <= MOST_LINES:
        return lines
    return [*lines[: MOST_LINES - 1], ("", f"and {len(lines) - MOST_LINES + 1} more")]


def _track_line(track: Facts, facts: Facts) -> tuple[str, str]:
    parts = [track["codec"] + f" ({track['tag']})" * bool(track["tag"]), f"ID {track['id']}"]
    if track["width"]:
        parts.append("{width}x{height}".format_map(track))
    if track["refusal"]:
        parts.append(track["refusal"])
    elif len(facts["tracks"]) > 1 and track["track"] == facts["track"]:
        parts.append("described here")
    return f"Track {track['track']}", ", ".join(parts)


def _record_text(record: Facts) -> str:
    claims = [
        f"{field['name']} {field['value']}"
        for field in record["fields"]
        if field["name"].endswith(("profile_idc", "level_idc", "Indication"))
    ]
    framing = f"{record['length_size']}-byte lengths" if record["length_size"] else "start codes"
    parts = [f"{len(record['units'])} NAL units", framing, *claims]
    return f"{record['kind']} at byte {record['offset']}: {', '.join(parts)}"


def _edit_text(edit: Facts) -> str:
    length = f"{edit['duration']:.3f} s" if edit["duration"] else "all"
    if edit["media_time"] is None:
        return f"a pause of {length} (not applied)"
    rate = f" at rate {edit['rate']:g}" * (edit["rate"] != 1)
    return f"{length} from {edit['media_time']:.3f} s{rate} (not applied)"


def _item_line(item: Facts) -> tuple[str, str]:
    size = ", {width}x{height}".format_map(item) * bool(item["width"])
    picture = "" if item.get("picture") is None else f", picture {item['picture']}"
    return f"Item {item['id']}", f"{item['role']}{size}{picture}"

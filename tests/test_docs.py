"""The examples in the manual run."""

import re
import shlex
from pathlib import Path

import pytest

from analyzer.ui.resources import SAMPLE
from tests.layer_writer import two_layers
from tests.peer import encode

ROOT = Path(__file__).parent.parent


def test_the_readmes_commands(bitloupe, saved, monkeypatch):
    monkeypatch.chdir(saved(SAMPLE.read_bytes(), "clip.bin").parent)
    commands = re.findall(
        r"^    bitloupe (\w+ clip\.bin.*)", (ROOT / "README.md").read_text("utf-8"), re.M
    )
    assert len(commands) == 9
    for command in commands:
        assert bitloupe(*shlex.split(command, comments=True)).status == 0


def manual_commands():
    """With their optional parts. A synopsis, which says FILE, cannot be run."""
    text = "".join(page.read_text("utf-8") for page in sorted(ROOT.glob("docs/*.md")))
    found = re.findall(r"^    bitloupe (\w+ [a-z*].*?)(?:  .*)?$", text, re.M)
    return [command.replace("[", "").replace("]", "") for command in found]


@pytest.mark.parametrize("command", manual_commands())
def test_the_manuals_commands(command, bitloupe, saved, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    saved(encode(frames=3, size=(384, 288)), "clip.bin")
    saved(two_layers(), "spatial.mov")
    for name in ("a.bin", "b.bin"):
        saved(encode(frames=3, size=(384, 288)), name)
    for name in ("clip.y4m", "recon.yuv"):
        assert name not in command or bitloupe("decode", "clip.bin", "-o", name).status == 0
    for folder in ("anchor", "test") if "anchor/" in command else ():
        Path(folder).mkdir()
        for qp in (22, 27, 32, 37):
            saved(encode(f"qp={qp}", 3, (384, 288)), f"{folder}/{qp}.bin")
    result = bitloupe(*shlex.split(command))
    assert result.status == 0, result.errors


def test_links_lead_to_files():
    for page in (ROOT / "README.md", *ROOT.glob("docs/*.md")):
        for target in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).is_file(), f"{page.name} links to {target}"

"""The examples in the manual run."""

import re
import shlex
from pathlib import Path

from analyzer.ui.resources import SAMPLE

ROOT = Path(__file__).parent.parent


def test_the_readmes_commands(bitloupe, saved, monkeypatch):
    monkeypatch.chdir(saved(SAMPLE.read_bytes(), "clip.bin").parent)
    commands = re.findall(
        r"^    bitloupe (\w+ clip\.bin.*)", (ROOT / "README.md").read_text(), re.M
    )
    assert len(commands) == 9
    for command in commands:
        assert bitloupe(*shlex.split(command, comments=True)).status == 0


def test_links_lead_to_files():
    for page in (ROOT / "README.md", *ROOT.glob("docs/*.md")):
        for target in re.findall(r"\]\(([^)#]+)", page.read_text()):
            assert (page.parent / target).is_file(), f"{page.name} links to {target}"

import shutil
import subprocess
import sys

import pytest

from codec.freshness import PACKAGE


@pytest.mark.parametrize("edited", [None, "cabac.py", "tables.pxd"])
def test_a_checkout_refuses_to_run_once_a_compiled_source_is_edited(tmp_path, edited):
    shutil.copytree(PACKAGE, tmp_path / "codec")
    (tmp_path / "setup.py").touch()
    if edited:
        with (tmp_path / "codec" / edited).open("a") as source:
            source.write("# edited\n")
    command = [sys.executable, "-c", "import codec"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert (f"out of date ({edited})" in result.stderr) == bool(edited) == bool(result.returncode)

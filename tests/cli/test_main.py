import os
import subprocess
import sys


def test_a_name_that_the_terminal_cannot_show_is_escaped(tmp_path):
    path = tmp_path / "map.toml"
    path.write_text('name = "Büro"\n[gestures]\nfist = "a"', encoding="utf-8")
    done = subprocess.run(
        [sys.executable, "-m", "emgcontrol", "mapping", "check", path],
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
        capture_output=True,
    )
    assert done.returncode == 0 and rb"B\xfcro" in done.stdout

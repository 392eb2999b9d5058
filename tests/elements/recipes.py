# SPDX-License-Identifier: LGPL-2.1-or-later
"""Runs each `sh` block of the page given, and checks the files that it makes.

A recipe's input files are made by the functions in tests/*/recipe-inputs.sh:
`tape.mkv` by make_tape_mkv. A file that a recipe writes is checked by a function
such as check_tape_srt if there is one, and otherwise by its suffix. Functions there
also stand in for the programs that need a receiver.
"""

import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

PAGE = Path(sys.argv[1]).read_text()
TESTS = Path(__file__).resolve().parents[1]
FUNCTIONS = f"PYTHON='{sys.executable}'; export PYTHONPATH='{TESTS}/support'\n" + "".join(
    path.read_text() for path in sorted(TESTS.glob("*/recipe-inputs.sh"))
)


def function_for(verb: str, file_name: str) -> str | None:
    name = verb + "_" + re.sub(r"\W", "_", file_name)
    return name if f"\n{name}()" in FUNCTIONS else None


def shell(script: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        ["bash", "-eu", "-o", "pipefail", "-c", script],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    )


class Recipes(unittest.TestCase):
    def run_script(self, script: str) -> str:
        result = shell(script)
        self.assertEqual(result.returncode, 0, result.stdout)
        self.assertNotRegex(result.stdout, "ERROR|WARNING|CRITICAL")
        return result.stdout

    def check_file(self, path: Path) -> None:
        if check := function_for("check", path.name):
            self.run_script(FUNCTIONS + check)
        elif path.suffix == ".srt":
            self.assertIn("AKDEC TEST CARD", path.read_text())
        elif path.suffix == ".656":
            found = self.run_script(f"gst-discoverer-1.0 {path}")
            self.assertIn("Width: 720", found)
        else:
            # Bars and test cards have contrast and colour; a blank frame has neither.
            stats = self.run_script(
                f"ffmpeg -v error -xerror -i {path} -map 0:v"
                " -vf format=yuv420p,signalstats,metadata=print:file=- -f null -"
            )
            for name, least in (("YHIGH", 100), ("SATHIGH", 30)):
                levels = [float(level) for level in re.findall(name + "=(.*)", stats)]
                self.assertGreater(max(levels), least, f"{name} of {path}")

    def make_inputs(self, block: str) -> None:
        for name in re.findall(r"[\w-]+(?:\.\w+)+", block):
            if (make := function_for("make", name)) and not Path(name).exists():
                self.run_script(FUNCTIONS + make)

    def test_recipes(self) -> None:
        os.chdir(self.enterContext(tempfile.TemporaryDirectory()))
        Path("scripts").symlink_to(TESTS.parent / "scripts")
        blocks = re.findall(r"^```sh\n(.*?)^```", PAGE, re.DOTALL | re.MULTILINE)
        self.assertTrue(blocks)
        for block in blocks:
            with self.subTest(block):
                self.make_inputs(block)
                before = set(Path().iterdir())
                self.run_script(FUNCTIONS + block)
                for path in set(Path().iterdir()) - before:
                    self.check_file(path)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])

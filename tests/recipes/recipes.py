# SPDX-License-Identifier: LGPL-2.1-or-later
"""Runs each `sh` block of the page given, and has FFmpeg check the files it makes."""

import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

PAGE = Path(sys.argv[1]).read_text()

# The files that the recipes start from.
INPUTS = """
gst-launch-1.0 akdecsrc simulate=true num-buffers=75 ! filesink location=capture.656 \
    akdecsrc simulate=true simulate-norm=pal num-buffers=25 ! filesink location=pal.656
gst-launch-1.0 filesrc location=capture.656 ! bt656parse region=active \
    ! video/x-raw,format=Y42B ! avenc_ffv1 ! matroskamux ! filesink location=tape.mkv
set +o pipefail
hacktv -m ntsc -s 28636363 -t uint8 -o - test | head -c 12000000 >cxadc.u8
hacktv -m pal -s 20000000 -t int16 -o - test | head -c 16000000 >sdr.s16
flac --force-raw-format --endian=little --sign=unsigned --channels=1 --bps=8 \
    --sample-rate=28636 -0 -o cxadc.flac cxadc.u8
"""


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
        if path.suffix == ".srt":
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

    def test_recipes(self) -> None:
        os.chdir(self.enterContext(tempfile.TemporaryDirectory()))
        self.run_script(INPUTS)
        blocks = re.findall(r"^```sh\n(.*?)^```", PAGE, re.DOTALL | re.MULTILINE)
        self.assertTrue(blocks)
        for block in blocks:
            with self.subTest(block):
                before = set(Path().iterdir())
                self.run_script(block)
                for path in set(Path().iterdir()) - before:
                    self.check_file(path)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])

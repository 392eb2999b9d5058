# SPDX-License-Identifier: LGPL-2.1-or-later
"""hacktv's signals through cvbsdec, in the pipelines that users type."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np

BARS = [(235, 128, 128), (162, 44, 142), (131, 156, 44), (112, 72, 58)]
BARS += [(84, 184, 198), (65, 100, 212), (35, 212, 114), (16, 128, 128)]
FRAMES = 8
TO_FILE = "bt656parse ! video/x-raw,format=UYVY ! filesink location=out.uyvy"
FLAC = "flac -s -f -0 --force-raw-format --endian=little --sample-rate=16000"


class Pipelines(unittest.TestCase):
    folder: Path

    @classmethod
    def setUpClass(cls) -> None:
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        subprocess.run(
            "hacktv -m pal -s 16000000 -t int16 --wss 16:9 -o - test:colourbars 2>/dev/null"
            f" | head -c {FRAMES * 625 * 1024 * 2} >pal.s16",
            shell=True,
            cwd=cls.folder,
            check=True,
        )
        samples = np.fromfile(cls.folder / "pal.s16", "<i2")
        dither = np.random.default_rng(1).random(len(samples))
        (samples / 256 + 128 + dither).astype(np.uint8).tofile(cls.folder / "pal.u8")

    def run_tool(self, command: str) -> str:
        done = subprocess.run(
            command, shell=True, cwd=self.folder, capture_output=True, text=True, timeout=300
        )
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout + done.stderr

    def assert_bars(self, source: str) -> None:
        self.run_tool(f"{source} ! {TO_FILE}")
        frames = np.fromfile(self.folder / "out.uyvy", np.uint8).reshape(-1, 576, 8, 45, 4)
        self.assertEqual(len(frames), FRAMES)
        means = frames[:, 150:380, :, 17:29].mean(axis=(1, 3))
        self.assertLessEqual(abs(means[..., [1, 0, 2]] - BARS).max(), 2)

    def test_file(self) -> None:
        self.assert_bars("gst-launch-1.0 filesrc location=pal.s16 ! cvbsdec")

    def test_pipe_in_odd_blocks(self) -> None:
        self.assert_bars("cat pal.s16 | gst-launch-1.0 fdsrc blocksize=4099 ! cvbsdec")

    def test_flac_of_16_bits(self) -> None:
        self.run_tool(f"{FLAC} --channels=1 --sign=signed --bps=16 -o 16.flac pal.s16")
        self.assert_bars("gst-launch-1.0 filesrc location=16.flac ! decodebin ! cvbsdec")

    def test_flac_of_8_bits(self) -> None:
        self.run_tool(f"{FLAC} --channels=1 --sign=unsigned --bps=8 -o 8.flac pal.u8")
        self.assert_bars(
            "gst-launch-1.0 filesrc location=8.flac ! flacparse ! flacdec"
            " ! cvbsdec sample-rate=16e6"
        )

    def test_wav_at_its_true_rate(self) -> None:
        self.run_tool("ffmpeg -nostdin -v error -f s16le -ar 16000000 -i pal.s16 pal.wav")
        self.assert_bars("gst-launch-1.0 filesrc location=pal.wav ! wavparse ! cvbsdec")

    def test_wss_arrives(self) -> None:
        log = self.run_tool(
            "gst-launch-1.0 -mv filesrc location=pal.s16 ! cvbsdec ! bt656parse ! vbiextract"
            " ! fakesink"
        )
        self.assertRegex(log, r"\(element\): vbi, .*wss=\(uint\)7\b")
        self.assertIn("pixel-aspect-ratio=(fraction)16/11", log)

    def peak_mebibytes(self, repeats: int) -> float:
        """Measured by time(1), as a child of Python would inherit its peak."""
        log = self.run_tool(
            f"for _ in $(seq {repeats}); do cat pal.s16; done"
            " | /usr/bin/time -f peak=%M gst-launch-1.0 fdsrc blocksize=65536 ! cvbsdec ! fakesink"
        )
        return int(log.split("peak=")[1]) / 1024

    @unittest.skipIf("libasan" in os.environ.get("LD_PRELOAD", ""), "ASan holds freed memory")
    def test_memory_is_flat(self) -> None:
        self.peak_mebibytes(1)  # builds the registry
        short, long = self.peak_mebibytes(4), self.peak_mebibytes(40)
        self.assertLess(long, min(short + 2, 64))


if __name__ == "__main__":
    unittest.main()

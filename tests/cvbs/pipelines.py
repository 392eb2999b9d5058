# SPDX-License-Identifier: LGPL-2.1-or-later
"""hacktv's signals through cvbsdec, in the pipelines that users type."""

import unittest

import numpy as np
from tools import ToolTest, bar_error, hacktv

FRAMES = 8
FLAC = "flac -s -f -0 --force-raw-format --endian=little --sample-rate=16000 --channels=1"
SOURCE = "filesrc location=pal.s16"


class Pipelines(ToolTest):
    @classmethod
    def setUpClass(cls) -> None:
        super().setUpClass()
        samples = hacktv("-m pal -s 16000000 --wss 16:9", FRAMES * 625 * 1024)
        samples.tofile("pal.s16")
        dither = np.random.default_rng(1).random(len(samples))
        (samples / 256 + 128 + dither).astype(np.uint8).tofile("pal.u8")

    def assert_bars(self, source: str) -> None:
        frames = self.frames(f"{source} ! bt656parse", 576)
        self.assertEqual(len(frames), FRAMES)
        self.assertLessEqual(bar_error(frames), 2)

    def test_files_need_no_property(self) -> None:
        self.assert_bars(f"{SOURCE} ! cvbsdec")
        self.assert_bars("filesrc location=pal.u8 ! cvbsdec")

    def test_pipe_in_odd_blocks(self) -> None:
        self.shell("mkfifo pipe; (cat pal.s16 >pipe &) >/dev/null 2>&1")
        self.assert_bars("<pipe fdsrc blocksize=4099 ! cvbsdec")

    def test_flac_of_16_bits(self) -> None:
        self.shell(f"{FLAC} --sign=signed --bps=16 -o 16.flac pal.s16")
        self.assert_bars("filesrc location=16.flac ! decodebin ! cvbsdec")

    def test_flac_of_8_bits(self) -> None:
        self.shell(f"{FLAC} --sign=unsigned --bps=8 -o 8.flac pal.u8")
        self.assert_bars("filesrc location=8.flac ! flacparse ! flacdec ! cvbsdec sample-rate=16e6")

    def test_flac_of_24_bits(self) -> None:
        self.shell("ffmpeg -v error -f s16le -ar 16000 -i pal.s16 -sample_fmt s32 24.flac")
        self.assert_bars("filesrc location=24.flac ! decodebin ! cvbsdec")

    def test_wav_at_its_true_rate(self) -> None:
        self.shell("ffmpeg -v error -f s16le -ar 16000000 -i pal.s16 pal.wav")
        self.assert_bars("filesrc location=pal.wav ! wavparse ! cvbsdec")

    def test_wss_arrives(self) -> None:
        log = self.launch(f"-v {SOURCE} ! cvbsdec ! bt656parse ! vbiextract ! fakesink")
        self.assertRegex(log, r"\(element\): vbi, .*wss=\(uint\)7\b")
        self.assertIn("pixel-aspect-ratio=(fraction)16/11", log)

    def test_ten_bits_only_when_asked_for(self) -> None:
        """A ramp over 8 codes has 32 steps in ten bits, each in its place."""
        lines = np.fromfile("pal.s16", "<i2").reshape(-1, 1024)
        ramp = np.linspace(100, 108, 1024)
        lines[95:105, 160:980] = ((ramp - 16) / 219 * 0.7 * 32767)[160:980]
        lines.tofile("ramp.s16")
        decoder = "filesrc location=ramp.s16 ! cvbsdec"
        self.assertEqual(len(self.capture(decoder)), FRAMES * 625 * 1728)
        deep = self.capture(f"{decoder} ! bt656parse ! video/x-raw,format=I422_10LE", "<u2")
        x = np.arange(40, 660)
        sent = np.interp((x + 132) * 16 / 13.5, np.arange(1024), ramp)
        error = deep[156 * 720 + x] / 4 - sent
        self.assertLess(abs(error - error.mean()).max(), 0.2)
        self.assertLess(abs(error.mean()), 0.5)

    def test_plain_c_gives_the_same_picture(self) -> None:
        for separation in "adaptive", "3d":
            pipeline = f"{SOURCE} num-buffers=30 ! cvbsdec separation={separation} ! bt656parse"
            vectors = self.frames(pipeline, 576).astype(int)
            with self.plain_c():
                differences = abs(self.frames(pipeline, 576) - vectors)
            self.assertLess((differences > 1).mean(), 1e-4)

    def peak(self, repeats: int, properties: str) -> float:
        return self.peak_mebibytes(
            f"fdsrc blocksize=65536 ! cvbsdec {properties} ! fakesink",
            f"for _ in $(seq {repeats}); do cat pal.s16; done",
        )

    def test_memory_is_flat(self) -> None:
        self.assertLess(self.peak(40, ""), min(self.peak(4, "") + 2, 64))
        self.assertLess(self.peak(10, "separation=3d"), min(self.peak(2, "separation=3d") + 2, 128))


if __name__ == "__main__":
    unittest.main()

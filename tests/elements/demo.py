# SPDX-License-Identifier: LGPL-2.1-or-later
"""scripts/demo works out what each kind of file is."""

import sys
import unittest
from pathlib import Path

import numpy as np
from carrier import disc, iq, to_bytes
from tools import ROOT, ToolTest, hacktv

CARD = "akdecsrc simulate=true num-buffers=70"


class Demo(ToolTest):
    def demo(self, arguments: str, succeeds: bool = True) -> str:
        Path("demo.png").unlink(missing_ok=True)
        report = self.shell(f"{sys.executable} {ROOT}/scripts/demo.py {arguments}", succeeds)
        self.assertEqual(Path("demo.png").exists(), succeeds)
        return report

    def test_capture(self) -> None:
        self.launch(f"{CARD} norm=pal ! filesink location=in")
        self.assertRegex(self.demo("in"), "(?s)BT.656 capture.*Teletext: .*pages 100.*VPS:")

    def test_video_file(self) -> None:
        self.launch(
            f"{CARD} ! bt656parse region=full ! video/x-raw,format=Y42B ! avenc_ffv1"
            " ! matroskamux ! filesink location=in"
        )
        self.assertRegex(
            self.demo("in"), "(?s)a video file.*AKDEC TEST CARD.*10:00:00:00 to 10:00:02:09"
        )

    def test_samples_and_tbc(self) -> None:
        samples = hacktv("-m ntsc -s 14318182", 3 * 525 * 910)
        (samples // 256 + 100).astype("u1").tofile("in")
        self.assertRegex(self.demo("in"), "(?s)ADC samples.*ntsc.*Frames: +3")
        frames = (samples * 1.53 + 15360).astype("<u2").reshape(3, 525, 910)
        np.hstack([frames, frames[:, -1:]]).tofile("in")
        self.assertRegex(self.demo("in"), r"(?s)a \.tbc file.*ntsc.*Frames: +3")

    def test_disc(self) -> None:
        to_bytes(disc("pal", 0.081)[0], "lds").tofile("in")
        self.assertRegex(self.demo("in"), "(?s)LaserDisc RF.*pal.*Frames: +2")

    def test_iq_needs_its_rate(self) -> None:
        signal = iq("-m i --filter --offset 1000000", 16e6, 0.081)
        for form in ("cs8", "cs16le"):
            to_bytes(signal, form).tofile("in")
            self.assertIn("--sample-rate 16", self.demo("in", False))
            self.assertRegex(self.demo("--sample-rate 16e6 in"), "(?s)broadcast.*pal.*Frames: +2")

    def test_other_file(self) -> None:
        Path("in").write_bytes(np.random.default_rng(1).bytes(300000))
        self.assertRegex(self.demo("in", False), "(?s)No video.*As BT.656.*As ADC.*As RF")


if __name__ == "__main__":
    unittest.main()

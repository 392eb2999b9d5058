# SPDX-License-Identifier: LGPL-2.1-or-later
"""Captions and aspect ratio, from noisy tape video to files that FFmpeg reads."""

import re
import shlex
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np
import numpy.typing as npt

Line = npt.NDArray[np.float64]

TEXTS = [">> GOOD EVENING.", "Tape 7, side B"]
NTSC = (
    "filesrc location=ntsc.y8 ! rawvideoparse format=gray8 width=720 height=486 "
    "framerate=30000/1001 pixel-aspect-ratio=10/11 interlaced=true"
)
PAL = (
    "filesrc location=pal.y8 blocksize=414720 num-buffers={frames} ! queue "
    "! rawvideoparse format=gray8 width=720 height=576 framerate=25/1 pixel-aspect-ratio=12/11"
)
ENCODE = "videoconvert ! video/x-raw,format=I420 ! x264enc speed-preset=superfast ! h264parse"


def pop_on(text: str) -> bytes:
    """Loads a caption off screen, shows it for half a second, and erases it."""
    load = b"\x14\x20" * 2 + b"\x14\x2e" * 2 + b"\x14\x70" * 2
    script = load + text.encode() + b"\x14\x2f" * 2 + bytes(30) + b"\x14\x2c" * 2
    return bytes(byte | (~byte.bit_count() & 1) << 7 for byte in script + bytes(4))


def caption_line(pair: bytes) -> Line:
    """CTA-608-E, with time counted in bits from the run-in's first rise."""
    time = ((np.arange(720) + 122) / 13.5 - 10.5) / 1.986
    run_in = (1 + np.sin(2 * np.pi * time)) / 2 * (abs(time - 3.25) < 3.5)
    bits = int.from_bytes(pair, "little") << 3 | 0b100
    data = bits >> np.clip(time - 6.5, 0, 19).astype(int) & 1
    line: Line = 16.0 + 110 * (run_in + data)
    return line


def wss_line(word: int) -> Line:
    """EN 300 294."""
    bits = "".join("111000" if word >> i & 1 else "000111" for i in range(14))
    elements = np.array([*f"0{0x1F1C71C7:029b}{0x1E3C1F:024b}{bits}0"], int)
    index = ((np.arange(720) + 132) / 13.5 - 11) / 0.2 + 1
    line: Line = 16.0 + 156 * elements[np.clip(index, 0, 138).astype(int)]
    return line


def write_tape(path: Path, height: int, top_rows: list[list[Line]]) -> None:
    noise = np.random.default_rng(1)
    with path.open("wb") as tape:
        for rows in top_rows:
            frame = np.full((height, 720), 90, np.uint8)
            worn = noise.normal(rows, 22)
            frame[1 : 1 + len(rows)] = np.clip(worn, 1, 254)
            tape.write(frame.tobytes())


class Pipelines(unittest.TestCase):
    folder: Path
    script = b"".join(map(pop_on, TEXTS))

    @classmethod
    def setUpClass(cls) -> None:
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        pairs = [cls.script[i : i + 2] for i in range(0, len(cls.script), 2)]
        padding = caption_line(b"\x80\x80")
        write_tape(cls.folder / "ntsc.y8", 486, [[caption_line(p), padding] for p in pairs])
        write_tape(cls.folder / "pal.y8", 576, [[wss_line(0x7)]] * 8 + [[wss_line(0x8)]] * 8)

    def run_tool(self, command: str) -> str:
        done = subprocess.run(
            shlex.split(command), cwd=self.folder, capture_output=True, text=True, timeout=300
        )
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def assert_srt(self, source: str) -> None:
        srt = self.run_tool(f"ffmpeg -nostdin -v error {source} -map 0:s -f srt -")
        cues = re.findall(r"00:00:(\d+),(\d+) --> .*\n(.*)", srt)
        self.assertEqual([re.sub(r"<.*?>|\{.*?\}", "", cue[2]) for cue in cues], TEXTS)
        shown = [m.start() / 2 * 1001 / 30 for m in re.finditer(b"\x94\x2f" * 2, self.script)]
        for (seconds, milliseconds, _), expected in zip(cues, shown):
            self.assertAlmostEqual(int(seconds + milliseconds), expected, delta=70)

    def test_h264_then_srt(self) -> None:
        self.run_tool(
            f"gst-launch-1.0 {NTSC} ! vbiextract caption-type=cea708-raw ! videocrop top=4 bottom=2 "
            f"! {ENCODE} ! matroskamux ! filesink location=tape.mkv"
        )
        self.assert_srt("-f lavfi -i movie=tape.mkv[out0+subcc]")

    def test_caption_track_then_srt(self) -> None:
        """Field 1 alone, since qtmux 1.22 leaves field 2's bytes unwritten."""
        self.run_tool(
            f"gst-launch-1.0 {NTSC} ! videoconvert ! video/x-raw,format=v210 "
            "! vbiextract caption-type=cea608-raw "
            "! ccextractor name=cc ! queue ! qtmux name=mux ! filesink location=tape.mov "
            "cc.caption ! ccconverter ! closedcaption/x-cea-608,format=s334-1a "
            "! queue ! mux.caption_0"
        )
        self.assert_srt("-i tape.mov")

    def test_ccconverter(self) -> None:
        self.run_tool(
            f"gst-launch-1.0 {NTSC} ! vbiextract ! ccextractor name=cc ! fakesink async=false "
            "cc.caption ! ccconverter ! closedcaption/x-cea-708,format=cdp,framerate=30000/1001 "
            "! ccconverter ! closedcaption/x-cea-608,format=raw ! filesink location=pairs"
        )
        self.assertEqual((self.folder / "pairs").read_bytes(), self.script)

    def recorded_shapes(self, frames: int, muxer: str) -> list[float]:
        """Each frame's pixel aspect ratio in elevenths, which Matroska keeps only roughly."""
        source = PAL.format(frames=frames)
        self.run_tool(
            f"gst-launch-1.0 {source} ! vbiextract ! {ENCODE} ! {muxer} ! filesink location=wide"
        )
        probe = "ffprobe -v error -show_entries frame=sample_aspect_ratio -of flat wide"
        ratios = re.findall(r'ratio="(\d+):(\d+)"', self.run_tool(probe))
        return [round(11 * int(n) / int(d), 1) for n, d in ratios]

    def test_anamorphic_from_the_start(self) -> None:
        for muxer in "matroskamux", "mp4mux":
            self.assertEqual(self.recorded_shapes(8, muxer), [16] * 8)

    def test_change_of_shape(self) -> None:
        self.assertEqual(self.recorded_shapes(16, "mpegtsmux"), [16] * 11 + [12] * 5)


if __name__ == "__main__":
    unittest.main()

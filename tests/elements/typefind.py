# SPDX-License-Identifier: LGPL-2.1-or-later
"""No file that is not ours gets another type because the plugin is installed."""

import gzip
import random
import subprocess
import tarfile
import tempfile
import unittest
import zipfile
from pathlib import Path

import gi

gi.require_version("Gst", "1.0")
from gi.repository import Gst  # noqa: E402

Gst.init(None)

# A file's name, and the options with which FFmpeg writes it.
VIDEO = {
    "h264": "-pix_fmt yuv420p", "hevc": "-x265-params log-level=none", "m2v": "", "m1v": "",
    "m4v": "-c:v mpeg4 -f m4v", "h263": "-s 176x144", "mjpeg": "", "ts": "", "mpg": "", "flv": "",
    "mp4": "", "ogv": "", "gif": "", "y4m": "-pix_fmt yuv420p", "dv": "-target pal-dv",
    "avi": "-c:v rawvideo -pix_fmt bgra", "mkv": "-c:v ffv1", "mov": "-c:v v210",
    "uyvy": "-f rawvideo -pix_fmt uyvy422", "i420": "-f rawvideo -pix_fmt yuv420p",
    "rgb": "-f rawvideo -pix_fmt rgb24", "rgba": "-f rawvideo -pix_fmt rgba",
    "argb": "-f rawvideo -pix_fmt argb", "gray16": "-f rawvideo -pix_fmt gray16le",
    "png": "-frames 1", "bmp": "-frames 1", "tiff": "-frames 1", "ppm": "-frames 1",
}
# Saturated colours in these have runs of FF 00 00, as timing codes do.
RAW = ("rgb", "rgba", "argb", "gray16", "bmp")
AUDIO = {
    "wav": "", "flac": "", "mp2": "", "mp3": "", "aac": "", "ac3": "", "au": "", "aiff": "",
    "s16": "-f s16le", "u16": "-f u16le", "f32": "-f f32le",
}
# Short files end before a typefinder has seen all that it would like to.
SIZES = (100, 4096, 5000, 32768, 50000, 131072, 200000)


def encode(folder: Path, source: str, kinds: dict[str, str]) -> None:
    command = f"ffmpeg -v error -f lavfi -i {source}"
    command += "".join(f" {options} a.{kind}" for kind, options in kinds.items())
    subprocess.run(command.split(), cwd=folder, check=True)


def write_containers(folder: Path, capture: Path) -> None:
    """Files of other formats that hold a capture byte for byte."""
    data = capture.read_bytes()
    with zipfile.ZipFile(folder / "a.zip", "w") as archive:
        archive.write(capture, capture.name)
    with zipfile.ZipFile(folder / "second.zip", "w") as archive:
        archive.writestr("notes", random.Random(1).randbytes(100000))
        archive.write(capture, capture.name)
    with tarfile.open(folder / "a.tar", "w") as tar:
        tar.add(capture, capture.name)
    (folder / "a.gz").write_bytes(gzip.compress(data, compresslevel=0))
    (folder / "a.pgm").write_bytes(b"P5\n1716 525\n255\n" + data)
    (folder / "a.ar").write_bytes(b"!<arch>\ndebian-binary".ljust(68) + data)


def write_others(folder: Path, capture: Path) -> list[Path]:
    encode(folder, "testsrc=320x240:d=0.4", VIDEO)
    encode(folder, "smptebars=320x240:d=0.1", {f"bars.{kind}": VIDEO[kind] for kind in RAW})
    encode(folder, "sine=d=3", AUDIO)
    write_containers(folder, capture)
    (folder / "a.txt").write_text("A line of plain text.\n" * 10000)
    (folder / "a.srt").write_text("1\n00:00:01,000 --> 00:00:02,000\nText\n\n" * 10000)
    (folder / "a.xml").write_text('<?xml version="1.0"?>\n' + "<a/>\n" * 50000)
    (folder / "a.black").write_bytes(b"\x80\x10" * 300000)
    (folder / "a.zeros").write_bytes(bytes(300000))
    (folder / "a.noise").write_bytes(random.Random(2).randbytes(300000))
    for path in list(folder.iterdir()):
        data = path.read_bytes()
        for size in SIZES:
            if size < len(data):
                path.with_stem(f"{path.stem}-{size}").write_bytes(data[:size])
    return sorted(folder.iterdir())


def find_type(path: Path, pushed: bool) -> str:
    """The media type, or the error's text."""
    pipeline = Gst.parse_launch(
        f'filesrc location="{path}" {"! queue" * pushed} ! typefind name=finder ! fakesink'
    )
    pipeline.set_state(Gst.State.PAUSED)
    end = pipeline.get_bus().timed_pop_filtered(
        Gst.CLOCK_TIME_NONE, Gst.MessageType.ASYNC_DONE | Gst.MessageType.ERROR
    )
    caps = pipeline.get_by_name("finder").props.caps
    pipeline.set_state(Gst.State.NULL)
    return str(caps.to_string().split(",")[0] if caps else end.parse_error()[0].message)


def find_types(paths: list[Path]) -> dict[tuple[str, bool], str]:
    return {(path.name, pushed): find_type(path, pushed) for path in paths for pushed in (False, True)}


class Typefinding(unittest.TestCase):
    maxDiff = None

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.capture = self.folder / "capture"
        source = "gst-launch-1.0 -q akdecsrc simulate=true norm=ntsc num-buffers=1 ! fdsink"
        self.capture.write_bytes(subprocess.check_output(source.split()))

    def test_other_files_keep_their_types(self) -> None:
        (self.folder / "others").mkdir()
        paths = write_others(self.folder / "others", self.capture)
        with_plugin = find_types(paths)

        registry = Gst.Registry.get()
        for feature in registry.get_feature_list_by_plugin("akdec"):
            registry.remove_feature(feature)
            self.addCleanup(registry.add_feature, feature)
        self.assertNotEqual(find_type(self.capture, False), "video/x-bt656")
        without = find_types(paths)

        self.assertEqual(without["a.h264", False], "video/x-h264")
        self.assertEqual(without["a.zip", False], "application/zip")
        # GStreamer 1.22 by itself fails on a long text file, because one of its typefinders
        # reads past the end. Any later read hides that, and the file gets its true type.
        self.assertEqual(with_plugin.pop(("a.txt", False)), "text/plain")
        self.assertEqual({key: kind for key, kind in with_plugin.items() if kind != without[key]}, {})

    def test_captures_are_found_after_any_lead_in(self) -> None:
        data = self.capture.read_bytes()
        captures = {
            "whole": data,
            "short": data[:10000],
            "from the middle of a line": data[100 * 1716 + 777 :],
            "after long blanking": b"\x80\x10" * 30000000 + data,
            "after zeros": bytes(1000) + data,
            "after noise": random.Random(3).randbytes(1000) + data,
            "after a note": b"Captured on the bench\n" * 20 + data,
        }
        for name, capture in captures.items():
            self.capture.write_bytes(capture)
            with self.subTest(name):
                self.assertEqual(find_type(self.capture, False), "video/x-bt656")


if __name__ == "__main__":
    unittest.main()

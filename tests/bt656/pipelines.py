# SPDX-License-Identifier: LGPL-2.1-or-later
"""Ten-bit captures against FFmpeg, bt656enc's other rasters, and logs to convert."""

import unittest

import numpy as np
from tools import ROOT, Array, ToolTest

FRAMES = 3
ROWS = np.add.outer(np.arange(288), [22, 335]).ravel()
RAW = "rawvideoparse width=720 height=576 framerate=25/1 interlaced=true top-field-first=true"


def stream_625i(pictures: Array) -> Array:
    """Ten-bit words by tables 1 and 2 of BT.656."""
    words = np.tile(np.array([0x200, 0x40], "<u2"), (len(pictures), 625, 864))
    words[:, ROWS, 288:] = pictures
    for line in range(1, 626):
        f, v = line > 312, not (23 <= line <= 310 or 336 <= line <= 623)
        for h, at in ((1, 0), (0, 284)):
            xy = 0x80 | f << 6 | v << 5 | h << 4 | (v ^ h) << 3 | (f ^ h) << 2
            words[:, line - 1, at : at + 4] = 0x3FF, 0, 0, (xy | (f ^ v) << 1 | f ^ v ^ h) << 2
    return words


class TenBits(ToolTest):
    pictures = np.random.default_rng(1).integers(4, 1020, (FRAMES, 576, 1440), np.uint16)
    words = stream_625i(pictures)

    def planar(self) -> Array:
        planes = self.pictures[..., 1::2], self.pictures[..., 0::4], self.pictures[..., 2::4]
        return np.hstack([plane.reshape(FRAMES, -1) for plane in planes]).ravel()

    def write_references(self) -> None:
        self.planar().tofile("in.I422_10LE")
        self.shell(
            "ffmpeg -v error -y -f rawvideo -pix_fmt yuv422p10le -s 720x576 -i in.I422_10LE"
            " -c:v v210 -f rawvideo in.v210"
        )

    def test_every_storage_loses_nothing(self) -> None:
        self.write_references()
        words = self.words
        for stored in words, words.astype(">u2"), words << 6, words.astype("<u4"):
            stored.tofile("in.656")
            for form in "I422_10LE", "v210":
                with self.subTest(storage=stored.dtype.str, form=form):
                    got = self.capture(
                        f"filesrc location=in.656 ! bt656parse ! video/x-raw,format={form}"
                    )
                    np.testing.assert_array_equal(got, np.fromfile(f"in.{form}", "u1"))

    def test_eight_bits_unless_asked(self) -> None:
        self.words.tofile("in.656")
        got = self.capture("filesrc location=in.656 ! bt656parse")
        np.testing.assert_array_equal(got, self.pictures.ravel() >> 2)

    def test_encoder_takes_them_back(self) -> None:
        self.write_references()
        for form in "I422_10LE", "v210":
            source = f"filesrc location=in.{form} ! {RAW} format={form.lower().replace('_', '-')}"
            with self.subTest(form):
                got = self.capture(f"{source} ! bt656enc ! video/x-bt656,bit-depth=10", "<u2")
                np.testing.assert_array_equal(got, self.words.ravel())
                self.assertEqual(len(self.capture(f"{source} ! bt656enc")), self.words.size)

    def test_vbi_is_sliced(self) -> None:
        self.launch(
            "akdecsrc simulate=true norm=pal num-buffers=6 ! bt656parse ! bt656enc"
            " ! video/x-bt656,bit-depth=10 ! filesink location=card.656"
        )
        self.assertEqual(np.fromfile("card.656", "<u2", 1), 0x3FF)
        log = self.launch(
            "filesrc location=card.656 ! bt656parse ! video/x-raw,format=v210 ! vbiextract"
            " ! fakesink"
        )
        self.assertRegex(log, r"vbi, .*aspect-ratio=\(string\)4:3")


class Encoder(ToolTest):
    def test_standard_rasters(self) -> None:
        """The totals are those of SMPTE 296M, BT.1120 and the decoders' datasheets."""
        for caps, samples, lines in (
            ("width=768,height=576,framerate=25/1", 944, 625),
            ("width=704,height=480,framerate=30000/1001", 858, 525),
            ("width=960,height=480,framerate=30000/1001", 1144, 525),
            ("width=1280,height=720,framerate=60/1", 1650, 750),
            ("width=1920,height=1080,framerate=25/1,interlace-mode=interleaved", 2640, 1125),
            ("width=1920,height=1080,framerate=24/1", 2750, 1125),
        ):
            with self.subTest(caps):
                source = f"videotestsrc num-buffers=2 pattern=gamut ! video/x-raw,format=UYVY,{caps}"
                sent = self.capture(source).clip(1, 254)
                self.assertEqual(len(self.capture(f"{source} ! bt656enc")), 4 * samples * lines)
                np.testing.assert_array_equal(self.capture(f"{source} ! bt656enc ! bt656parse"), sent)

    def test_486_rows_leave_in_time_order(self) -> None:
        for top_first in False, True:
            frames = np.full((FRAMES, 486, 1440), 128, np.uint8)
            for field in range(2 * FRAMES):
                frames[field // 2, (field + (not top_first)) % 2 :: 2, 1::2] = 40 + 20 * field
            frames.tofile("in.uyvy")
            sent = self.capture(
                "filesrc location=in.uyvy ! rawvideoparse format=uyvy width=720 height=486"
                f" framerate=30000/1001 interlaced=true top-field-first={top_first} ! bt656enc"
            )
            fields = sent.reshape(-1, 525, 1716)[:, [100, 400], 501].ravel()
            self.assertEqual(list(dict.fromkeys(fields[fields >= 40])), [*range(40, 160, 20)])


class Logs(ToolTest):
    """Half of each picture is flat, which gives clock recovery nothing to go by."""

    pictures = np.random.default_rng(1).integers(1, 255, (2, 576, 1440), np.uint8)
    pictures[:, 288:] = 128
    data = (stream_625i(pictures.astype("<u2") << 2) >> 2).astype(np.uint8).ravel()

    def assert_named(self, words: str) -> None:
        self.assertIn(words, self.launch("filesrc location=log ! bt656parse ! fakesink", False))

    def test_hex_dump(self) -> None:
        with open("log", "w") as log:
            log.write(self.data.tobytes().hex("\n"))
        self.assert_named("hex dump")

    def test_oversampled_log(self) -> None:
        for ratio, bits, lowest in (100 / 27, 8, 0), (2.3, 8, 0), (200 / 27, 16, 3):
            with self.subTest(ratio):
                times = np.arange(int(len(self.data) * ratio)) / ratio
                # The two clocks drift against each other.
                clocks = (times + 2 * np.sin(times / 2e5) ** 2).astype(int)
                held = self.data[clocks[clocks < len(self.data)]].astype(f"<u{bits // 8}")
                held.tofile("log")
                self.assert_named(f"oversampled about {ratio:.1f} times, in {bits}-bit")
                (held << lowest).tofile("log")
                self.shell(
                    f"{ROOT}/scripts/decimate.py --ratio {ratio:.1f} --bits {bits}"
                    f" --lowest-bit {lowest} log out.656"
                )
                got = self.frames("filesrc location=out.656 ! bt656parse", 576)
                np.testing.assert_array_equal(got, self.pictures)


if __name__ == "__main__":
    unittest.main()

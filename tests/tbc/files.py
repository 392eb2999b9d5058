# SPDX-License-Identifier: LGPL-2.1-or-later
"""tbcdec on whole and damaged files, which hold hacktv's signal."""

import json
import re
import unittest
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from tools import Array, ToolTest, bar_error, hacktv

FRAMES = 4
DECODE = "filesrc location=tape.tbc ! tbcdec"


class System(NamedTuple):
    name: str
    mode: str  # hacktv's
    rate: int
    width: int
    lines: int
    rows: int
    blanking: int
    white: int
    share_of_white: float  # of hacktv's full scale


NTSC = System("NTSC", "ntsc", 14318182, 910, 525, 480, 15360, 51200, 100 / 140)
PAL = System("PAL", "pal", 17734375, 1135, 625, 576, 16384, 54016, 0.7)
PAL_M = System("PAL-M", "525pal", 14302448, 909, 525, 480, 15360, 51200, 0.7)


def make_fields(system: System, options: str = "") -> Array:
    """hacktv's PAL burst is wrong at four samples a cycle, so it runs at sixteen."""
    count = FRAMES * system.lines * system.width
    signal = hacktv(f"-m {system.mode} -s {4 * system.rate} {options}", 4 * count)[::4] / 32767
    words = system.blanking + signal / system.share_of_white * (system.white - system.blanking)
    frames = np.rint(words).clip(0, 65535).astype("<u2").reshape(FRAMES, system.lines, -1)
    return np.hstack([frames, frames[:, -1:]]).reshape(2 * FRAMES, -1, system.width)


def make_metadata(system: System, n_fields: int = 2 * FRAMES) -> dict[str, Any]:
    setup = 0.075 * (system.white - system.blanking) * (system is NTSC)
    return {
        "videoParameters": {
            "system": system.name,
            "numberOfSequentialFields": n_fields,
            "fieldWidth": system.width,
            "fieldHeight": system.lines // 2 + 1,
            "black16bIre": system.blanking + setup,
            "white16bIre": system.white,
        },
        "fields": [{"seqNo": i + 1, "isFirstField": i % 2 == 0} for i in range(n_fields)],
    }


class Files(ToolTest):
    ntsc = make_fields(NTSC)

    def save(self, fields: Array, metadata: dict[str, Any] | str | None = None) -> None:
        for path in Path().glob("tape*"):
            path.unlink()
        fields.tofile("tape.tbc")
        if metadata is not None:
            text = metadata if isinstance(metadata, str) else json.dumps(metadata)
            Path("tape.tbc.json").write_text(text)

    def decode(self, properties: str = "", rows: int = 480) -> Array:
        return self.frames(f"{DECODE} {properties} ! bt656parse", rows)

    def assert_bars(self, count: int, warning: str = "") -> None:
        frames = self.decode()
        self.assertEqual(len(frames), count)
        self.assertLessEqual(bar_error(frames), 1.5)
        self.assertIn(warning, "\n".join(re.findall("^WARNING: .*", self.log, re.M)))
        self.assertEqual("WARNING" in self.log, bool(warning), self.log)

    def test_every_system_autoplugs(self) -> None:
        for system in NTSC, PAL, PAL_M:
            with self.subTest(system.name):
                self.save(make_fields(system), make_metadata(system))
                frames = self.frames("filesrc location=tape.tbc ! decodebin", system.rows)
                self.assertEqual(len(frames), FRAMES)
                # hacktv's PAL-M has a burst that is too high.
                self.assertLessEqual(bar_error(frames), 11 if system is PAL_M else 2)
                self.assertIn(f"norm=(string){system.name.lower()},", self.log)

    def test_no_json_is_needed(self) -> None:
        self.save(self.ntsc)
        self.assert_bars(FRAMES)

    def test_levels_are_those_of_the_json(self) -> None:
        metadata = make_metadata(NTSC)
        metadata["videoParameters"]["white16bIre"] = 18048 + 1.25 * (51200 - 18048)
        self.save(self.ntsc, metadata)
        self.assertAlmostEqual(self.decode()[1, 200, 91], 16 + 219 / 1.25, delta=1)

    def test_luma_with_chroma(self) -> None:
        luma = make_fields(NTSC, "--nocolour")
        self.save(luma, make_metadata(NTSC))
        self.assertEqual(abs(self.decode()[:, 100:300, 0::2] - 128.0).max(), 0)
        (self.ntsc.astype(int) - luma + 32767).astype("<u2").tofile("tape_chroma.tbc")
        self.assert_bars(FRAMES)
        self.shell("truncate -s 2000000 tape_chroma.tbc")
        self.assertEqual(len(self.decode()), FRAMES)
        self.assertIn("chroma file is shorter", self.log)
        log = self.launch("filesrc location=tape_chroma.tbc ! tbcdec ! fakesink", False)
        self.assertIn("Open the luma file", log)

    def test_fields_keep_their_rows(self) -> None:
        """The file starts with a second field. Line 123 is row 200."""
        fields = self.ntsc[1:].copy()
        fields[1::2, 122, 200:800] = 51200
        metadata = make_metadata(NTSC, len(fields))
        for entry in metadata["fields"]:
            entry["isFirstField"] = not entry["isFirstField"]
        for listed in metadata, None:
            self.save(fields, listed)
            frames = self.decode()
            self.assertEqual([*np.argwhere(frames[:, 150:300, 1101] > 200)[:, 1]], [50] * 3)

    def test_listed_dropout_is_concealed(self) -> None:
        """Its level could be picture, so only the list tells."""
        fields, metadata = self.ntsc.copy(), make_metadata(NTSC)
        fields[2, 122, 300:500] = 30000
        metadata["fields"][2]["dropOuts"] = {"fieldLine": [123], "startx": [300], "endx": [500]}
        self.save(fields, metadata)
        for properties, least, most in ("", 0, 2), ("conceal=false", 10, 255):
            frames = self.decode(properties).astype(int)
            error = abs(frames[1, 200] - frames[0, 200])[330:690].mean()
            self.assertTrue(least <= error <= most, error)

    def test_padding_is_a_frame_without_signal(self) -> None:
        fields, metadata = self.ntsc.copy(), make_metadata(NTSC)
        fields[2:4] = 15360
        metadata["fields"][2]["pad"] = metadata["fields"][3]["pad"] = True
        self.save(fields, metadata)
        frames = self.decode()
        self.assertEqual(frames[1, :, 1::2].max(), 16)
        self.assertLessEqual(bar_error(frames[[0, 2, 3]]), 1.5)

    def test_leading_padding_needs_no_json(self) -> None:
        for system, count in (NTSC, 1), (NTSC, 3), (NTSC, 10), (PAL, 1), (PAL, 2):
            with self.subTest(f"{system.name} {count}"):
                bars = make_fields(system)
                self.save(np.vstack([np.zeros_like(bars[:2])] * count + [bars]))
                frames = self.decode(rows=system.rows)
                self.assertEqual(len(frames), count + FRAMES)
                self.assertEqual(frames[:count, :, 1::2].max(), 16)
                self.assertLessEqual(bar_error(frames[count:]), 2)

    def test_leading_snow_is_reported(self) -> None:
        snow = np.random.default_rng(1).integers(9000, 52000, self.ntsc.shape, np.uint16)
        self.save(np.vstack([snow, self.ntsc]))
        self.assertEqual(len(self.decode()), 2 * FRAMES)
        self.assertIn(f"with sync comes before byte {snow.nbytes}.", self.log)

    def test_colour_is_right_at_once_after_snow_or_grey(self) -> None:
        for system in NTSC, PAL:
            bars = make_fields(system)
            snow = np.random.default_rng(1).integers(9000, 52000, bars[:2].shape, np.uint16)
            for name, before in ("snow", snow), ("grey", make_fields(system, "--nocolour")[:2]):
                with self.subTest(f"{system.name} {name}"):
                    self.save(np.vstack([before, bars[:2]] * 2), make_metadata(system))
                    frames = self.decode(rows=system.rows)
                    self.save(bars[:2])
                    error = abs(frames[[1, 3]] - self.decode(rows=system.rows).astype(int))
                    self.assertLess(error.mean(axis=2).max(), 1)

    def test_vbi_reaches_vbiextract(self) -> None:
        self.save(make_fields(PAL, "--wss 16:9"))
        self.assertRegex(
            self.launch(f"{DECODE} ! bt656parse ! vbiextract ! fakesink"), r"vbi, .*wss=\(uint\)7\b"
        )

    def test_ten_bits_and_3d(self) -> None:
        self.save(self.ntsc)
        deep = self.capture(
            f"{DECODE} separation=3d n-threads=2 ! bt656parse ! video/x-raw,format=I422_10LE", "<u2"
        ).reshape(FRAMES, -1, 720)[:, :480]
        self.assertLessEqual(abs(deep / 4 - self.decode("separation=3d")[..., 1::2]).max(), 0.75)
        self.assertEqual({*deep[1, 200] % 4}, {0, 1, 2, 3})

    def test_faulty_json_costs_no_frame(self) -> None:
        whole = json.dumps(make_metadata(NTSC))
        for text, warning in (
            (whole[:-70], "truncated"),
            ("", "truncated"),
            (json.dumps(make_metadata(PAL)), "describes PAL fields"),
            (json.dumps(make_metadata(NTSC, 12)), "lists 12"),
            (json.dumps(make_metadata(NTSC, 4)), "lists only 4"),
            (whole.replace("51200", "-5"), "impossible"),
            (whole.replace("51200", "30000"), "do not fit the sync"),
            (whole.replace("18048", "35000"), "do not fit the sync"),
            (whole.replace("true", "0").replace("false", "1"), "contradicts"),
            (whole.replace('"seqNo": 3', '"seqNo": ?'), "field 3 is damaged"),
        ):
            with self.subTest(warning):
                self.save(self.ntsc, text)
                self.assert_bars(FRAMES, warning)

    def test_damaged_file_gives_every_whole_frame(self) -> None:
        data = self.ntsc.ravel()
        for damaged, warning in (
            (data[:-100000], "cut off"),
            (data[100001:], "starts inside a field"),
            (np.delete(self.ntsc, 3, 0), "no partner"),
        ):
            with self.subTest(warning):
                self.save(damaged)
                self.assert_bars(FRAMES - 1, warning)

    def assert_one_warning(self, text: str) -> None:
        warnings = re.findall("^WARNING: .*", self.log, re.M)
        self.assertEqual(len(warnings), 1, warnings)
        self.assertIn(text, warnings[0])

    def test_frames_after_lost_bytes_are_whole(self) -> None:
        """A negative count is of bytes that are added."""
        self.save(self.ntsc)
        whole = self.decode().astype(int)
        data, row, field = self.ntsc.ravel().view("u1"), 2 * NTSC.width, self.ntsc[0].nbytes
        for index, lost in enumerate((2, 4, 7, 16, 200, row // 2, 4096, 5 * row, -40, -3 * row)):
            for frame, metadata in (0, make_metadata(NTSC)), (2, None):
                with self.subTest(lost=lost, frame=frame):
                    at = (2 * frame + index % 2) * field + 450000 * (1 - frame // 2) + 70000 * frame
                    self.save(np.hstack([data[:at], data[at + lost :]]), metadata)
                    frames = self.decode()
                    self.assertEqual(len(frames), FRAMES)
                    self.assertLess(abs(frames - whole)[frame + 1 :].mean(axis=2).max(), 1)
                    self.assert_one_warning("Bytes are missing or added")

    def test_odd_bytes_lost_leave_no_false_sync(self) -> None:
        """At some levels, the low bytes alone look like sync pulses."""
        for system in PAL, PAL_M:
            fields = make_fields(system)
            fields[abs(fields.astype(int) - system.blanking) < 200] = system.blanking + 200
            fields[fields < 3000] = 1024
            self.save(fields)
            whole = self.decode(rows=system.rows).astype(int)
            data, at = fields.ravel().view("u1"), 3 * fields[0].nbytes + 99000
            for lost in 3, 89105:
                with self.subTest(system.name, lost=lost):
                    self.save(np.delete(data, np.s_[at : at + lost]))
                    self.assertLess(abs(self.decode(rows=system.rows) - whole)[2:].mean(), 1)
                    self.assert_one_warning("Bytes are missing or added")

    def test_chroma_file_stays_in_step_after_lost_bytes(self) -> None:
        luma = make_fields(NTSC, "--nocolour").ravel()
        chroma = (self.ntsc.ravel().astype(int) - luma + 32767).astype("<u2")
        lost = np.s_[600000:602048]
        for samples in chroma, np.delete(chroma, lost):
            self.save(np.delete(luma, lost), make_metadata(NTSC))
            samples.tofile("tape_chroma.tbc")
            self.assertLessEqual(bar_error(self.decode()[2:]), 1.5)
            self.assert_one_warning("Bytes are missing or added")

    def test_misplaced_sync_is_no_loss_in_a_whole_file(self) -> None:
        """The tape was not tracked, or line sync moved at an edit."""
        for shift in 5 * NTSC.width, 2:
            fields = self.ntsc.copy()
            fields[2:] = np.roll(fields[2:], shift)
            self.save(fields, make_metadata(NTSC))
            self.assertEqual(len(self.decode()), FRAMES)
            self.assertNotIn("missing", self.log)

    def test_other_bytes_are_an_error(self) -> None:
        self.save(np.random.default_rng(1).integers(0, 65536, 1500000, np.uint16))
        self.assertIn("no sync pulses", self.launch(f"{DECODE} ! fakesink", False))

    def test_two_hours_of_json_are_not_held(self) -> None:
        metadata = make_metadata(NTSC, 432000)
        for entry in metadata["fields"]:
            entry["dropOuts"] = {"fieldLine": [30, 31], "startx": [200, 300], "endx": [210, 310]}
        self.save(self.ntsc, metadata)
        self.assertLess(self.peak_mebibytes(f"{DECODE} ! fakesink"), 48)


if __name__ == "__main__":
    unittest.main()

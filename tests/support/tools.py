# SPDX-License-Identifier: LGPL-2.1-or-later
"""The base of the suites that run gst-launch and other programs on files."""

import os
import signal
import subprocess
import tempfile
import unittest
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any
from unittest import mock

import numpy as np
import numpy.typing as npt

Array = npt.NDArray[Any]

ROOT = Path(__file__).resolve().parents[2]
UNDER_ASAN = "libasan" in os.environ.get("LD_PRELOAD", "")
TIMEOUT = 600
POLL_INTERVAL = 5

# The 100/0/75/0 bars of ITU-R BT.801: Y, Cb and Cr.
BARS = [(235, 128, 128), (162, 44, 142), (131, 156, 44), (112, 72, 58)]
BARS += [(84, 184, 198), (65, 100, 212), (35, 212, 114), (16, 128, 128)]


def bar_error(frames: Array) -> float:
    """The largest error of a bar's mean, in UYVY frames of hacktv's test card."""
    height = frames.shape[1]
    rows = frames[:, height * 5 // 16 : height * 5 // 8].reshape(len(frames), -1, 8, 45, 4)
    means = rows[:, :, :, 17:29].mean(axis=(1, 3))
    return float(abs(means[..., [1, 0, 2]] - BARS).max())


def hacktv(options: str, count: int) -> Array:
    """The first so many 16-bit values of hacktv's colour bars."""
    command = f"hacktv {options} -t int16 -o - test:colourbars 2>/dev/null | head -c {2 * count}"
    return np.frombuffer(subprocess.check_output(command, shell=True), "<i2")


def has_missed_error(log: str) -> bool:
    """gst-launch 1.22 prints an error that comes before its main loop, but runs on."""
    return "ERROR: from element" in log and "Setting pipeline to NULL" not in log


def run(command: str) -> tuple[int, str]:
    """The exit status and the output of a shell command."""
    with subprocess.Popen(
        command,
        shell=True,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        start_new_session=True,
    ) as process:
        log = ""
        for _ in range(TIMEOUT // POLL_INTERVAL):
            try:
                log = process.communicate(timeout=POLL_INTERVAL)[0].decode(errors="replace")
                return process.returncode, log
            except subprocess.TimeoutExpired as waiting:
                if has_missed_error(log):
                    break
                log = (waiting.output or b"").decode(errors="replace")
        os.killpg(process.pid, signal.SIGKILL)
    return 1 if has_missed_error(log) else -signal.SIGKILL, log


class ToolTest(unittest.TestCase):
    """Each class works in a temporary folder of its own."""

    @classmethod
    def setUpClass(cls) -> None:
        os.chdir(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.addClassCleanup(os.chdir, "/")

    def shell(self, command: str, succeeds: bool = True) -> str:
        """Returns what the command printed."""
        status, log = run(command)
        self.assertEqual(status == 0, succeeds, f"{command}\n{log}")
        self.assertGreaterEqual(status, 0, log)
        self.assertNotIn("CRITICAL", log)
        return log

    def launch(self, pipeline: str, succeeds: bool = True) -> str:
        return self.shell(f"gst-launch-1.0 -m {pipeline}", succeeds)

    def capture(self, pipeline: str, dtype: str = "u1") -> Array:
        """What the pipeline puts out. Its messages are left in self.log."""
        self.log = self.launch(f"{pipeline} ! filesink location=out.raw")
        return np.fromfile("out.raw", dtype)

    def frames(self, pipeline: str, height: int) -> Array:
        """The same for video that is 720 wide, as UYVY."""
        return self.capture(f"{pipeline} ! video/x-raw,format=UYVY").reshape(-1, height, 1440)

    def plain_c(self) -> AbstractContextManager[Any]:
        """Within it, the plugin uses neither ORC's code nor its own vectors."""
        return mock.patch.dict(os.environ, ORC_CODE="backup")

    def peak_mebibytes(self, pipeline: str, feeder: str = "true") -> float:
        """Measured by time(1), as a child of Python would inherit its peak."""
        if UNDER_ASAN:
            self.skipTest("ASan holds freed memory")
        self.launch("fakesrc num-buffers=1 ! fakesink")  # builds the registry
        log = self.shell(f"{feeder} | /usr/bin/time -f peak=%M gst-launch-1.0 {pipeline}")
        return int(log.split("peak=")[1]) / 1024

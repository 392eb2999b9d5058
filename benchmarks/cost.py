# SPDX-License-Identifier: LGPL-2.1-or-later
"""What a whole gst-launch process costs."""

import os
import shlex
import subprocess
import time
from typing import NamedTuple

RUNS = 7


class Cost(NamedTuple):
    seconds: float  # of CPU time
    mebibytes: float
    elapsed: float


def launch(pipeline: str, orc: str = "") -> Cost:
    """Runs a pipeline to its end. It may start with VARIABLE=VALUE words.

    time(1) measures the memory, as a child of Python would inherit its peak.
    """
    words = shlex.split(pipeline)
    n_settings = next(i for i, word in enumerate(words) if "=" not in word)
    command = ["env", f"ORC_CODE={orc}", *words[:n_settings], "time", "-f", "%M"]
    command += ["gst-launch-1.0", "-q", *words[n_settings:]]
    start = time.monotonic()
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        log = process.stderr.read() if process.stderr else ""
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"Failed: gst-launch-1.0 {pipeline}\n{log}")
    peak = int(log.split()[-1]) / 1024
    return Cost(usage.ru_utime + usage.ru_stime, peak, time.monotonic() - start)


def compare(*pipelines: str, orc: str = "") -> list[Cost]:
    """The least that each costs; they take turns, to meet the same conditions."""
    runs = [[launch(pipeline, orc) for pipeline in pipelines] for _ in range(RUNS)]
    return [Cost(*(min(figures) for figures in zip(*costs))) for costs in zip(*runs)]

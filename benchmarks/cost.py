# SPDX-License-Identifier: LGPL-2.1-or-later
"""What a whole gst-launch process costs."""

import os
import shlex
from typing import NamedTuple

RUNS = 7


class Cost(NamedTuple):
    seconds: float
    mebibytes: float


def launch(pipeline: str, orc: str = "") -> Cost:
    """Runs a pipeline to its end. Its warnings are of no interest here."""
    pid = os.posix_spawnp(
        "gst-launch-1.0",
        ["gst-launch-1.0", "-q", *shlex.split(pipeline)],
        {**os.environ, "ORC_CODE": orc},
        file_actions=[(os.POSIX_SPAWN_OPEN, 2, os.devnull, os.O_WRONLY, 0)],
    )
    _, status, usage = os.wait4(pid, 0)
    if status:
        raise SystemExit(f"Failed: gst-launch-1.0 {pipeline}")
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def compare(first: str, second: str, orc: str = "") -> tuple[Cost, Cost]:
    """The cheapest run of each; they take turns, to meet the same conditions."""
    runs = [(launch(first, orc), launch(second, orc)) for _ in range(RUNS)]
    return min(run[0] for run in runs), min(run[1] for run in runs)

# SPDX-License-Identifier: LGPL-2.1-or-later
"""CPU time and memory of bt656parse, as whole gst-launch processes."""

import random
import tempfile
from pathlib import Path

from cost import compare, launch

FRAMES = 1000


def write_capture(path: Path, frames: int, bus_width: int = 8) -> None:
    launch(
        f"videotestsrc horizontal-speed=2 num-buffers={frames}"
        f" ! video/x-raw,format={'RGB' if bus_width == 24 else 'UYVY'},"
        "width=720,height=576,framerate=25/1"
        f" ! bt656enc bus-width={bus_width} ! filesink location={path}"
    )


def print_speed(path: Path, bus_width: int, cases: list[tuple[str, str, str]]) -> None:
    write_capture(path, FRAMES, bus_width)
    peer = (
        f"rawvideoparse format={'rgb' if bus_width == 24 else 'uyvy'}"
        " width=864 height=625 ! videocrop left=144 top=25 bottom=24 ! videoconvert"
    )
    for output, feed, orc in cases:
        source = f"filesrc location={path} {feed}"
        sink = f"video/x-raw,format={output} ! fakesink"
        ours, theirs = compare(
            f"{source} ! bt656parse ! {sink}", f"{source} ! {peer} ! {sink}", orc
        )
        variant = f"`{feed}`" if feed else f"`ORC_CODE={orc}`" if orc else ""
        print(
            f"| {bus_width}-bit | {output} | {variant} | {ours.seconds:.3f}"
            f" | {theirs.seconds:.3f} | {ours.seconds / theirs.seconds:.2f}"
            f" | {ours.mebibytes:.0f} |",
            flush=True,
        )


def print_speeds(path: Path) -> None:
    print(f"\n### {FRAMES} frames of 625i\n")
    print("| Bus | Output | Variant | bt656parse, s | Peer, s | Ratio | Peak MiB |")
    print("|---|---|---|--:|--:|--:|--:|")
    plain = [(output, "", "") for output in ("UYVY", "I420", "NV12")]
    pushed = [("UYVY", "! queue", ""), ("UYVY", "blocksize=262144 ! queue", "")]
    without_orc = [(output, "", "backup") for output in ("UYVY", "I420", "NV12")]
    print_speed(path, 8, plain + pushed + without_orc)
    print_speed(path, 16, plain)
    print_speed(path, 24, [("RGB", "", ""), ("BGRx", "", "")])


def print_worst_cases(good: Path, bad: Path) -> None:
    """Two good frames come first, or the parser would give the file up."""
    fills = {
        "FF": b"\xff",
        "EAV codes": bytes.fromhex("ff00009d"),
        "EAV and SAV codes in turn": bytes.fromhex("ff00009d ff000080"),
        "Random bytes": random.Random(1).randbytes(1 << 16),
    }
    print("\n### Streams without video\n")
    print("| Made of | CPU time against a good stream | Peak MiB |\n|---|--:|--:|")
    write_capture(good, FRAMES // 2)
    for name, fill in fills.items():
        write_capture(bad, 2)
        with bad.open("ab") as file:
            while file.tell() < good.stat().st_size:
                file.write(fill * ((1 << 16) // len(fill)))
        worst, usual = compare(
            f"filesrc location={bad} ! bt656parse ! fakesink",
            f"filesrc location={good} ! bt656parse ! fakesink",
        )
        ratio = worst.seconds / usual.seconds
        print(f"| {name} | {ratio:.1f} | {worst.mebibytes:.0f} |", flush=True)


def print_growth(path: Path) -> None:
    print("\n### Length\n\n| Frames | CPU, s | Peak MiB |\n|--:|--:|--:|")
    write_capture(path, 1)
    for frames in (FRAMES, 10 * FRAMES):
        cost = launch(
            f"multifilesrc location={path} loop=true num-buffers={frames}"
            " ! bt656parse ! fakesink"
        )
        print(f"| {frames} | {cost.seconds:.2f} | {cost.mebibytes:.1f} |")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        first, second = Path(folder, "first.656"), Path(folder, "second.656")
        print_speeds(first)
        print_worst_cases(first, second)
        print_growth(first)


if __name__ == "__main__":
    main()

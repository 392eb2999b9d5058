# SPDX-License-Identifier: LGPL-2.1-or-later
"""CPU time and memory of bt656parse, as whole gst-launch processes."""

import random
import tempfile
from pathlib import Path

from cost import compare, launch

FRAMES = 1000


def write_capture(path: Path, frames: int, bus_width: int = 8, depth: int = 8) -> None:
    launch(
        f"videotestsrc horizontal-speed=2 num-buffers={frames}"
        f" ! video/x-raw,format={'RGB' if bus_width == 24 else 'UYVY'},"
        "width=720,height=576,framerate=25/1"
        f" ! bt656enc bus-width={bus_width} ! video/x-bt656,bit-depth={depth}"
        f" ! filesink location={path}"
    )


def print_speed(path: Path, bus_width: int, depth: int, cases: list[tuple[str, str, str]]) -> None:
    """GStreamer has no ten-bit UYVY to crop, so the peer takes those bytes as planes."""
    write_capture(path, FRAMES, bus_width, depth)
    form = "rgb" if bus_width == 24 else "i422-10le" if depth == 10 else "uyvy"
    peer = (
        f"rawvideoparse format={form} width=864 height=625"
        " ! videocrop left=144 top=25 bottom=24 ! videoconvert"
    )
    frame_size = path.stat().st_size // FRAMES
    for output, feed, orc in cases:
        source = f"filesrc location={path} {feed}"
        sink = f"video/x-raw,format={output} ! fakesink"
        ours, theirs, bare = compare(
            f"{source} ! bt656parse ! {sink}",
            f"{source} ! {peer} ! {sink}",
            f"filesrc location={path} blocksize={frame_size} ! fakesink",
            orc=orc,
        )
        variant = f"`{feed}`" if feed else f"`ORC_CODE={orc}`" if orc else ""
        print(
            f"| {bus_width * depth // 8}-bit | {output} | {variant} | {ours.seconds:.3f}"
            f" | {ours.seconds / theirs.seconds:.2f} | {ours.seconds / bare.seconds:.2f}"
            f" | {ours.mebibytes:.0f} |",
            flush=True,
        )


def print_speeds(path: Path) -> None:
    print(f"\n### {FRAMES} frames of 625i\n")
    print("| Bus | Output | Variant | CPU, s | Against stock | Against a bare read | Peak MiB |")
    print("|---|---|---|--:|--:|--:|--:|")
    plain = [(output, "", "") for output in ("UYVY", "I420", "NV12")]
    deep = [(output, "", "") for output in ("v210", "I422_10LE")]
    pushed = [("UYVY", "! queue", ""), ("UYVY", "blocksize=262144 ! queue", "")]
    print_speed(path, 8, 8, plain + deep[:1] + pushed + [("I420", "", "backup")])
    print_speed(path, 8, 10, deep)
    print_speed(path, 16, 8, plain)
    print_speed(path, 24, 8, [("RGB", "", ""), ("BGRx", "", "")])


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

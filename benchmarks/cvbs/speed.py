# SPDX-License-Identifier: LGPL-2.1-or-later
"""CPU time and memory of cvbsdec, as whole gst-launch processes."""

import os
import random
import subprocess
import tempfile
from pathlib import Path

from cost import compare, launch

SECONDS = 4

# Seconds after which both the fields and the subcarrier repeat.
LOOPS = {"pal": 0.16, "secam": 0.48, "ntsc": 0.2002}
FORMATS = {"s16le": ("int16", 2), "u8": ("uint8", 1), "f32le": ("float", 4)}


def write_signal(path: Path, mode: str, rate: float, form: str, seconds: float) -> None:
    """hacktv's test card, as a loop that is repeated for about so long."""
    name, size = FORMATS[form]
    loop = round(LOOPS[mode] * rate) * size
    subprocess.run(
        f"hacktv -m {mode} -s {rate:.0f} -t {name} -o - test 2>/dev/null"
        f" | head -c {loop} >{path}.loop;"
        f" for _ in $(seq {seconds // LOOPS[mode] + 1:.0f}); do cat {path}.loop; done"
        f" | head -c {round(seconds * rate) * size} >{path}",
        shell=True,
        check=True,
    )


def decoder(path: Path, properties: str = "") -> str:
    return f"filesrc location={path} ! cvbsdec {properties} ! fakesink"


def print_speed(path: Path, mode: str, rate: float, form: str, variants: list[str]) -> None:
    """The peer only brings the samples to 13.5 MS/s, the first of the stages."""
    write_signal(path, mode, rate, form, SECONDS)
    peer = (
        f"filesrc location={path} blocksize=131072"
        f" ! audio/x-raw,format={form.upper()},rate={rate / 1000:.0f},channels=1,"
        "layout=interleaved ! audioconvert dithering=none ! audioresample quality=1"
        " ! audio/x-raw,rate=13500 ! fakesink"
    )
    for variant in variants:
        orc = "backup" if variant.startswith("ORC_CODE") else ""
        pipeline = decoder(path, f"sample-format={form} {'' if orc else variant}")
        ours, theirs = compare(pipeline, peer, orc=orc)
        print(
            f"| {mode} | {rate / 1e6:.1f} | {form} | {f'`{variant}`' if variant else ''}"
            f" | {SECONDS / ours.seconds:.1f} | {ours.seconds / theirs.seconds:.2f}"
            f" | {ours.mebibytes:.0f} |",
            flush=True,
        )


def print_speeds(path: Path) -> None:
    print(f"\n### {SECONDS} s of signal from a file\n")
    print("| Norm | MS/s | Format | Variant | Times real time | CPU against the peer | Peak MiB |")
    print("|---|--:|---|---|--:|--:|--:|")
    variants = ["", "separation=1d", "separation=3d", "sharpness=1 saturation=1.2 contrast=1.1"]
    variants += ["conceal=false", "ORC_CODE=backup"]
    print_speed(path, "pal", 40e6, "s16le", variants)
    print_speed(path, "ntsc", 40.5e6, "s16le", ["", "separation=3d"])
    print_speed(path, "secam", 40e6, "s16le", [""])
    print_speed(path, "ntsc", 28636364, "u8", [""])
    print_speed(path, "pal", 20e6, "f32le", [""])


def print_threads(path: Path) -> None:
    write_signal(path, "pal", 40e6, "s16le", SECONDS)
    print("\n### Threads\n\n| Separation | Speed with two threads, against one |\n|---|--:|")
    for separation in "adaptive", "3d":
        one, two = compare(
            *(decoder(path, f"separation={separation} n-threads={n}") for n in (1, 2))
        )
        print(f"| {separation} | {one.elapsed / two.elapsed:.2f} |", flush=True)


def print_baseline(path: Path, folder: str) -> None:
    """`folder` holds another build of the plugin."""
    print("\n### Another build\n\n| Norm | MS/s | Speed against it |\n|---|--:|--:|")
    settings = f"GST_PLUGIN_PATH_1_0={folder} GST_REGISTRY={path}.registry"
    for mode, rate in ("pal", 40e6), ("ntsc", 40.5e6), ("secam", 40e6):
        write_signal(path, mode, rate, "s16le", SECONDS)
        ours, theirs = compare(decoder(path), f"{settings} {decoder(path)}")
        print(f"| {mode} | {rate / 1e6:g} | {theirs.seconds / ours.seconds:.2f} |", flush=True)


def print_worst_cases(good: Path, bad: Path) -> None:
    """Some video comes first, or the file would end in an error."""
    write_signal(good, "pal", 40e6, "s16le", SECONDS / 2)
    with good.open("rb") as file:
        start = file.read(625 * 5120 * 2)
    line = start[100 * 5120 : 101 * 5120]
    fills = {
        "Silence": bytes(1 << 16),
        "Noise": random.Random(1).randbytes(1 << 20),
        "Line sync without field sync": line * 16,
        "A splice in every field": start[: 5120 * 330 + 1000],
    }
    print("\n### Input that does not lock\n")
    print("| Made of | CPU time against a good signal | Peak MiB |\n|---|--:|--:|")
    for name, fill in fills.items():
        with bad.open("wb") as file:
            file.write(start)
            while file.tell() < good.stat().st_size:
                file.write(fill)
        worst, usual = compare(decoder(bad), decoder(good))
        ratio = worst.seconds / usual.seconds
        print(f"| {name} | {ratio:.1f} | {worst.mebibytes:.0f} |", flush=True)


def print_growth(path: Path) -> None:
    print("\n### Length\n\n| Signal, s | CPU, s | Peak MiB |\n|--:|--:|--:|")
    write_signal(path, "pal", 40e6, "s16le", LOOPS["pal"])
    for seconds in (SECONDS, 10 * SECONDS):
        loops = round(seconds / LOOPS["pal"])
        cost = launch(
            f"multifilesrc location={path} loop=true num-buffers={loops} ! cvbsdec ! fakesink"
        )
        print(f"| {seconds} | {cost.seconds:.2f} | {cost.mebibytes:.1f} |")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        first, second = Path(folder, "first"), Path(folder, "second")
        print_speeds(first)
        print_threads(first)
        if baseline := os.environ.get("AKDEC_BASELINE"):
            print_baseline(first, baseline)
        print_worst_cases(first, second)
        print_growth(first)


if __name__ == "__main__":
    main()

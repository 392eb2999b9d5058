# SPDX-License-Identifier: LGPL-2.1-or-later
"""CPU time and memory from a carrier to frames, as whole gst-launch processes."""

import tempfile
from pathlib import Path

from carrier import disc, iq, to_bytes
from cost import compare
from tools import Array

# After this, both PAL's fields and its subcarrier repeat.
LOOP = 0.16
REPEATS = 20


def print_row(path: Path, name: str, samples: Array, settings: tuple[str, str, float]) -> None:
    """The peer only halves the rate, which a demodulator's filter does besides."""
    modulation, form, rate = settings
    path.write_bytes(to_bytes(samples, form).tobytes() * REPEATS)
    channels = 2 if form.startswith("c") else 1
    ours, peer = compare(
        f"filesrc location={path} ! rfdemod modulation={modulation} sample-format={form}"
        f" sample-rate={rate} ! cvbsdec ! bt656parse ! fakesink",
        f"filesrc location={path} blocksize=131072 ! audio/x-raw,layout=interleaved,"
        f"format={form.lstrip('c').upper()},rate={rate / 1000:.0f},channels={channels}"
        " ! audioconvert dithering=none ! audio/x-raw,format=F32LE ! audioresample"
        f" ! audio/x-raw,rate={rate / 2000:.0f} ! fakesink",
    )
    print(
        f"| {name} | {rate / 1e6:g} | {form} | {LOOP * REPEATS / ours.seconds:.1f}"
        f" | {ours.seconds / peer.seconds:.2f} | {ours.mebibytes:.0f} |",
        flush=True,
    )


def main() -> None:
    print("| Carrier | MS/s | Format | Times real time | CPU against the peer | Peak MiB |")
    print("|---|--:|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "samples")
        print_row(path, "PAL disc", disc("pal", LOOP)[0], ("laserdisc", "s16le", 40e6))
        for form in "cs8", "cs16le":
            samples = iq("-m i --filter --offset -2000000", 20e6, LOOP)
            print_row(path, "System I", samples, ("am", form, 20e6))
        print_row(path, "FM link", iq("-m pal-fm --filter", 20e6, LOOP), ("fm", "cs8", 20e6))


if __name__ == "__main__":
    main()

#!/usr/bin/python3
# SPDX-License-Identifier: LGPL-2.1-or-later
"""Turns a logic analyser's oversampled log of an 8-bit bus into a capture.

The bus clock is recovered from the changes of the data, so it need not be in the
log. One sample is kept from the middle of each clock. Needs python3-numpy.
"""

import argparse
from typing import BinaryIO

import numpy as np
import numpy.typing as npt

Bytes = npt.NDArray[np.uint8]

SURVEY = 1 << 20  # samples from which the clock's frequency is measured
BLOCK = 1 << 13  # samples over which its phase is taken as steady
RATIO_TOLERANCE = 0.05


def data_bits(samples: npt.NDArray[np.uint32], lowest_bit: int) -> Bytes:
    return (samples >> lowest_bit).astype(np.uint8)


def find_frequency(data: Bytes, ratio: float) -> float:
    """In clocks a sample: the strongest rhythm of changes near 1 / ratio."""
    spectrum = np.abs(np.fft.rfft(data[1:] != data[:-1], 2 * SURVEY))
    low, high = (round(2 * SURVEY / ratio * (1 + s * RATIO_TOLERANCE)) for s in (-1, 1))
    return float(low + np.argmax(spectrum[low:high])) / (2 * SURVEY)


def follow_phase(data: Bytes, start: int, frequency: float, phase: float) -> float:
    """The phase in clocks of a block's changes, nearest to the last block's."""
    changes = start + 0.5 + np.flatnonzero(data[1:] != data[:-1])
    error = np.exp(2j * np.pi * (frequency * changes - phase)).sum()
    return phase + float(np.angle(error)) / (2 * np.pi)


def decimate(log: npt.NDArray[np.uint32], lowest_bit: int, ratio: float, out: BinaryIO) -> None:
    frequency = find_frequency(data_bits(log[:SURVEY], lowest_bit), ratio)
    phase, clock = 0.0, -1
    for start in range(0, len(log), BLOCK):
        data = data_bits(log[start : start + BLOCK], lowest_bit)
        phase = follow_phase(data, start, frequency, phase)
        clocks = np.arange(clock, clock + 2 * BLOCK * frequency)
        middles = np.rint((clocks + phase + 0.5) / frequency).astype(int)
        middles = middles[middles < start + len(data)]
        clock += len(middles)
        out.write(data_bits(log[middles[middles >= 0]], lowest_bit).tobytes())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("log", help="raw little-endian samples")
    parser.add_argument("capture", type=argparse.FileType("wb"))
    parser.add_argument(
        "--ratio", type=float, required=True, help="samples a clock, to within 5 %%"
    )
    parser.add_argument("--bits", type=int, choices=(8, 16, 32), default=8, help="in a sample")
    parser.add_argument("--lowest-bit", type=int, default=0, help="the channel that has DATA0")
    arguments = parser.parse_args()
    if arguments.ratio <= 2:
        parser.error("the log must have more than two samples a clock; sample it faster")
    if not 0 <= arguments.lowest_bit <= arguments.bits - 8:
        parser.error("the eight data lines must lie within a sample; check --bits")
    try:
        log = np.memmap(arguments.log, f"<u{arguments.bits // 8}", "r")
    except (OSError, ValueError) as error:
        parser.error(f"cannot read {arguments.log} as {arguments.bits}-bit samples: {error}")
    with arguments.capture as capture:
        decimate(log, arguments.lowest_bit, arguments.ratio, capture)


if __name__ == "__main__":
    main()

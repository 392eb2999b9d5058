# SPDX-License-Identifier: LGPL-2.1-or-later
"""hacktv's colour bars on a carrier. hacktv modulates all but the discs itself."""

import numpy as np
from tools import Array, hacktv

# By IEC 60857 and 60856: hacktv's rate, its level of white, the frequencies of blanking
# and of white, the time constants of the emphasis, and the sound carriers.
DISCS = {
    "ntsc": (40.5e6, 100 / 140, 8.1e6, 9.314e6, 320e-9, 120e-9, (2.301e6, 2.812e6)),
    "pal": (40e6, 0.7, 7.1e6, 7.9e6, 400e-9, 100e-9, (0.684e6, 1.066e6)),
}


def iq(options: str, rate: float, seconds: float) -> Array:
    """With full scale at 1. At its full level hacktv overflows."""
    values = hacktv(f"{options} -s {rate:.0f} -l 0.8", 2 * round(rate * seconds))
    return (values / np.float32(32768)).view(np.complex64)


def disc(mode: str, seconds: float) -> tuple[Array, float]:
    """Real samples with a peak near 1, and their rate."""
    rate, white_level, blanking, white, zero, pole, sounds = DISCS[mode]
    count = round(rate * seconds)
    video = hacktv(f"-m {mode} -s {rate:.0f}", count) / 32767 / white_level
    s = 2j * np.pi * np.fft.rfftfreq(count, 1 / rate)
    # A disc's video ends below 6 MHz.
    band = 1 / (1 + (abs(s) / (2 * np.pi * 5.8e6)) ** 24)
    video = np.fft.irfft(np.fft.rfft(video) * band * (1 + s * zero) / (1 + s * pole), count)
    samples = 0.8 * np.cos(2 * np.pi / rate * np.cumsum(blanking + (white - blanking) * video))
    for sound in sounds:
        samples += 0.04 * np.cos(2 * np.pi * sound / rate * np.arange(count))
    return samples, rate


def to_bytes(samples: Array, form: str) -> Array:
    values = samples.astype(np.complex64).view("<f4") if form[0] == "c" else samples
    if form in ("cf32le", "f32le"):
        return values.astype("<f4")
    if form in ("cs16le", "s16le"):
        return np.asarray(np.rint(values * 30000), "<i2")
    if form == "lds":
        tens = np.rint(values[: len(values) // 4 * 4] * 500 + 512).astype(np.uint64).reshape(-1, 4)
        packed = tens[:, 0] << 30 | tens[:, 1] << 20 | tens[:, 2] << 10 | tens[:, 3]
        return np.ascontiguousarray(packed.astype(">u8").view("u1").reshape(-1, 8)[:, 3:])
    codes = np.rint(values * 110).clip(-128, 127)
    return np.asarray(codes, "i1") if form == "cs8" else np.asarray(codes + 128, "u1")

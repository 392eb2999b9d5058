# SPDX-License-Identifier: LGPL-2.1-or-later
"""rfdemod on broadcasts, FM links and discs, with what receivers do to them."""

import unittest

import numpy as np
from carrier import disc, iq, to_bytes
from tools import Array, ToolTest, bar_error

SECONDS = 0.121
SOURCE = "filesrc location=in.iq"


def shifted(samples: Array, rate: float, offset: float, drift: float = 0) -> Array:
    """The drift is in Hz a second."""
    time = np.arange(len(samples)) / rate
    return np.asarray(samples * np.exp(2j * np.pi * time * (offset + drift / 2 * time)))


def pattern(frames: Array) -> float:
    """The mean deviation of the luma within a bar."""
    rows = frames[:, 170:300].reshape(len(frames), -1, 8, 45, 4)
    return float(rows[:, :, :, 17:29, 1::2].std(axis=(1, 3, 4)).mean())


class CarrierTest(ToolTest):
    def demodulator(self, samples: Array, modulation: str, form: str, rate: float) -> str:
        to_bytes(samples, form).tofile("in.iq")
        return f"rfdemod modulation={modulation} sample-format={form} sample-rate={rate:.0f}"

    def decode(self, elements: str, rows: int = 576) -> Array:
        frames = self.frames(f"{SOURCE} ! {elements} ! cvbsdec ! bt656parse", rows)
        self.assertEqual(len(frames), 3)
        self.assertNotIn("WARNING", self.log)
        return frames

    def assert_bars(self, elements: str, rows: int = 576, codes: float = 2) -> None:
        frames = self.decode(elements, rows)[1:]
        self.assertLessEqual(bar_error(frames), codes)
        self.assertLessEqual(pattern(frames), 3)


class Am(CarrierTest):
    system_i = iq("-m i --filter", 16e6, SECONDS)

    def test_systems(self) -> None:
        """Each has its sound, and all but M have NICAM."""
        for mode, rate, offset, form, rows, codes in (
            ("m", 13.5e6, 0, "cs16le", 480, 2),
            ("g", 20e6, -4e6, "cs8", 576, 2),
            ("i", 16e6, 1e6, "cu8", 576, 2),
            ("l", 16e6, -1e6, "cf32le", 576, 3),
        ):
            with self.subTest(mode):
                samples = shifted(iq(f"-m {mode} --filter", rate, SECONDS), rate, offset)
                self.assert_bars(self.demodulator(samples, "am", form, rate), rows, codes)

    def test_drift_spike_and_mirror(self) -> None:
        samples = np.conj(shifted(self.system_i, 16e6, -2e6, 50e3)) + 0.1 - 0.05j
        self.assert_bars(self.demodulator(samples, "am", "cs16le", 16e6))
        self.assertRegex(self.log, r"carrier-offset=\(double\)(1999|2000)\d\d\d\b.*\)lower")

    def test_carrier_that_comes_late(self) -> None:
        for silence in 0.0016, 0.003, 0.011:
            samples = shifted(self.system_i, 16e6, -2e6)
            samples[: round(16e6 * silence)] = 0
            demodulator = self.demodulator(samples, "am", "cs8", 16e6)
            frames = self.frames(f"{SOURCE} ! {demodulator} ! cvbsdec ! bt656parse", 576)
            self.assertGreaterEqual(len(frames), 2)
            self.assertLessEqual(bar_error(frames[-2:]), 2)

    def test_step_in_the_tuning(self) -> None:
        samples = shifted(self.system_i, 16e6, -2e6)
        for step in 50e3, -100e3:
            stepped = np.r_[samples[:200000], shifted(samples, 16e6, step)[200000:]]
            demodulator = self.demodulator(stepped, "am", "cs16le", 16e6)
            frames = self.frames(f"{SOURCE} ! {demodulator} ! cvbsdec ! bt656parse", 576)
            self.assertLessEqual(bar_error(frames[-1:]), 2, step)

    def test_narrow_band_is_grey(self) -> None:
        spectrum = np.fft.fft(shifted(self.system_i, 16e6, -0.5e6))
        half = len(spectrum) * 3 // 40
        samples = np.fft.ifft(np.r_[spectrum[:half], spectrum[-half:]]) * 0.15
        frames = self.decode(self.demodulator(samples, "am", "cu8", 2.4e6))[1:, 170:300]
        self.assertEqual({*frames[..., 0::2].ravel()}, {128})
        bars = frames[..., 91::180].mean(axis=(0, 1))
        np.testing.assert_allclose(bars, [235, 162, 131, 112, 84, 65, 35, 16], atol=7)

    def test_buffer_sizes_and_vectors_change_nothing(self) -> None:
        demodulator = self.demodulator(self.system_i, "am", "cs16le", 16e6)
        pulled = self.capture(f"{SOURCE} ! {demodulator}", "<i2")
        for size in 1001, 3000000:
            pushed = self.capture(f"{SOURCE} blocksize={size} ! queue ! {demodulator}", "<i2")
            np.testing.assert_array_equal(pushed, pulled)
        with self.plain_c():
            plain = self.capture(f"{SOURCE} ! {demodulator}", "<i2")
        self.assertLess(abs(plain.astype(int) - pulled).max(), 20)

    def test_invalid_samples_cost_their_own_lines(self) -> None:
        samples = self.system_i.copy()
        clean = self.decode(self.demodulator(samples, "am", "cf32le", 16e6)).astype(int)
        samples[(625 + 100) * 1024 + 500] = np.nan
        samples[(625 + 200) * 1024 + 300 :][:200] = np.inf
        frames = self.decode(self.demodulator(samples, "am", "cf32le", 16e6))
        spoilt = abs(frames - clean).max(axis=2) > 6
        # Lines 101 and 201 are rows 156 and 356. PAL's decoding reaches three lines each way.
        spoilt[1, 150:163:2] = spoilt[1, 350:363:2] = False
        self.assertFalse(spoilt.any())

    def test_format_is_found(self) -> None:
        for form in "cs8", "cu8", "cs16le", "cf32le":
            to_bytes(self.system_i, form).tofile("in.iq")
            self.assert_bars("rfdemod sample-rate=16e6")
            self.assertIn(f"sample-format=(string){form}", self.log)

    def test_format_is_found_after_a_lead_in(self) -> None:
        """The output lacks the start of a long lead-in, but none of the carrier."""
        noise = np.random.default_rng(1).normal(0, 0.01, 8000000).view(complex)
        for form, lead_in in ("cs8", noise), ("cf32le", np.full(320000, np.nan)):
            to_bytes(np.r_[lead_in, self.system_i], form).tofile("in.iq")
            demodulator = "rfdemod sample-rate=16e6"
            pulled = self.capture(f"{SOURCE} ! {demodulator}", "<i2")
            self.assertIn(f"sample-format=(string){form}", self.log)
            self.assertIn("No carrier", self.log)
            self.assertGreater(np.count_nonzero(pulled), len(self.system_i) - 16e6 * 0.015)
            pushed = self.capture(f"{SOURCE} blocksize=100001 ! queue ! {demodulator}", "<i2")
            np.testing.assert_array_equal(pushed, pulled)

    def test_wrong_settings_are_named(self) -> None:
        right = self.demodulator(self.system_i, "am", "cs16le", 16e6)
        for wrong, words in (
            (right.replace("=am", "=fm"), "video with modulation=am"),
            (right.replace("=cs16le", "=cs8"), "video with sample-format=cs16le"),
            (right.replace("=cs16le", "=s16le"), "video with sample-format=cs16le"),
            (right.replace("=16000000", "=10e6"), "sample-rate of about 16"),
            ("rfdemod", "Set sample-rate"),
        ):
            self.assertIn(words, self.launch(f"{SOURCE} ! {wrong} ! fakesink", False))

    def test_wrong_modulation_is_named_with_any_format(self) -> None:
        """System L with the wrong sign passes for FM."""
        to_bytes(iq("-m l --filter", 16e6, 0.04), "cs8").tofile("in.iq")
        log = self.launch(f"{SOURCE} ! rfdemod modulation=fm sample-rate=16e6 ! fakesink", False)
        self.assertIn("video with modulation=am.", log)

    def test_no_carrier(self) -> None:
        noise = np.random.default_rng(1).normal(0, 0.1, 2000000).view(complex)
        demodulator = self.demodulator(noise, "am", "cs8", 16e6)
        log = self.launch(f"{SOURCE} ! {demodulator} ! fakesink", False)
        self.assertIn("Check the receiver's frequency", log)
        log = self.launch(f"{SOURCE} ! rfdemod sample-rate=16e6 ! fakesink", False)
        self.assertIn("Check the receiver's frequency", log)

    def test_memory_is_flat(self) -> None:
        demodulator = self.demodulator(self.system_i[: 3 * 625 * 1024], "am", "cs8", 16e6)
        short, long = (
            self.peak_mebibytes(
                f"fdsrc blocksize=65536 ! {demodulator} ! cvbsdec ! bt656parse ! fakesink",
                f"for _ in $(seq {repeats}); do cat in.iq; done",
            )
            for repeats in (4, 40)
        )
        self.assertLess(long, min(short + 2, 64))


class Fm(CarrierTest):
    def test_links_at_20_db(self) -> None:
        """hacktv's emphasis needs these rates, and for NTSC it clips the white bar's edge."""
        for options, rate, rows, emphasis, codes in (
            ("-m pal-fm", 20.25e6, 576, "none", 2),
            ("-m pal-fm --filter", 20.25e6, 576, "625", 2),
            ("-m ntsc-fm --filter", 18e6, 480, "525", 6.5),
        ):
            with self.subTest(options):
                samples = shifted(iq(options, rate, SECONDS), rate, 0.5e6)
                noise = np.random.default_rng(1).normal(0, 0.5**0.5, 2 * len(samples)).view(complex)
                samples += noise * abs(samples).mean() / 10
                self.assert_bars(self.demodulator(samples, "fm", "cs16le", rate), rows, codes)
                self.assertIn(f"emphasis=(string){emphasis}", self.log)

    def test_spike_within_a_set_bandwidth(self) -> None:
        samples = 0.7 * iq("-m pal-fm -D 4000000", 40e6, SECONDS) + 0.15 - 0.1j
        self.assert_bars(self.demodulator(samples, "fm", "cs16le", 40e6) + " bandwidth=24e6")

    def test_field_sync_leaves_the_level_alone(self) -> None:
        """The cuts make a check of the levels fall on field sync."""
        samples = iq("-m pal-fm --filter", 20.25e6, 0.07)
        for cut in 619000, 625000, 634000:
            demodulator = self.demodulator(samples[cut:], "fm", "cs16le", 20.25e6)
            video = self.capture(f"{SOURCE} ! {demodulator}", "<i2")
            tips = np.percentile(video[: 10 * 64800].reshape(10, -1), 3, axis=1)
            self.assertLess(np.ptp(tips), 150, cut)

    def test_carrier_that_starts_within_a_search(self) -> None:
        signal = iq("-m pal-fm --filter", 20.25e6, 0.03)
        noise = np.random.default_rng(0).normal(0, 0.01, 80000).view(complex)
        outputs = []
        for length in 0, 22000, 28000, 32000:
            demodulator = self.demodulator(np.r_[noise[:length], signal], "fm", "cs8", 20.25e6)
            outputs.append(self.capture(f"{SOURCE} ! {demodulator}", "<i2")[-200000:-1000])
            self.assertGreater(np.corrcoef(outputs[-1], outputs[0])[0, 1], 0.999, length)


class Discs(CarrierTest):
    pal, rate = disc("pal", SECONDS)

    def test_ntsc_is_told_from_pal(self) -> None:
        samples, rate = disc("ntsc", SECONDS)
        self.assert_bars(self.demodulator(samples, "laserdisc", "s16le", rate), 480, 3)

    def test_files(self) -> None:
        for form in "lds", "u8", "s16le":
            with self.subTest(form):
                self.assert_bars(self.demodulator(self.pal, "laserdisc", form, self.rate), codes=3)
        self.shell("ffmpeg -v error -f s16le -ar 40000 -i in.iq -c:a flac -f ogg in.ldf")
        self.shell("mv in.ldf in.iq")
        self.assert_bars("decodebin ! rfdemod modulation=laserdisc", codes=3)

    def test_format_is_not_taken_for_a_limiter(self) -> None:
        """With a tone near sync, a wrong reading of the same size gives cleaner sync."""
        samples = self.pal[:800000] + 0.1 * np.cos(2 * np.pi * 7.3e6 / self.rate * np.arange(800000))
        samples = 0.6 * np.fft.irfft(np.fft.rfft(samples), 2 * len(samples))
        for form in "u8", "s16le", "f32le":
            to_bytes(samples, form).tofile("in.iq")
            log = self.launch(f"{SOURCE} ! rfdemod modulation=laserdisc sample-rate=8e7 ! fakesink")
            self.assertIn(f"sample-format=(string){form}", log)

    def test_wrong_rate_is_named_with_any_format(self) -> None:
        spectrum = np.fft.rfft(self.pal[:2400000])
        to_bytes(0.9 * np.fft.irfft(spectrum, 2160000), "u8").tofile("in.iq")
        for form, words in ("auto", "with"), ("s16le", "with sample-format=u8"):
            demodulator = f"rfdemod modulation=laserdisc sample-format={form}"
            log = self.launch(f"{SOURCE} ! {demodulator} ! fakesink", False)
            self.assertIn(f"{words} a sample-rate of about 36", log)

    def test_dropout_is_concealed(self) -> None:
        """The carrier fades out for 8 µs on line 126, which is row 206."""
        samples = self.pal.copy()
        samples[(625 + 125) * 2560 + 1000 :][:320] = np.random.default_rng(1).normal(0, 0.02, 320)
        demodulator = self.demodulator(samples, "laserdisc", "s16le", self.rate)
        for conceal, least, most in ("true", 0, 2), ("false", 15, 255):
            frames = self.frames(
                f"{SOURCE} ! {demodulator} ! cvbsdec conceal={conceal} ! bt656parse", 576
            ).astype(int)
            error = abs(frames[1, 206] - frames[2, 206])[400:640].mean()
            self.assertTrue(least <= error <= most, error)


if __name__ == "__main__":
    unittest.main()

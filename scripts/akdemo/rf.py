# SPDX-License-Identifier: LGPL-2.1-or-later
"""Recognises video on a carrier.

When rfdemod's settings do not fit, it tries others and names the right ones in
its error. It varies the rate only for the modulation and format that it was
given, so without a rate the likely pairs of those are tried in turn.
"""

import re
from dataclasses import dataclass, replace

from akdemo.excerpt import Excerpt
from akdemo.pipeline import Failure
from akdemo.reading import Options, Reading, with_properties

MODULATIONS = {"laserdisc": "LaserDisc RF", "fm": "an FM link", "am": "broadcast television"}
# Bytes go first, since they can pass for 16-bit samples at half the rate.
IQ_FORMATS = ("cs8", "cu8", "cs16le", "cf32le")
DISC_FORMATS = ("s16le", "u8", "u16le", "lds")
DISC_RATE = 40e6
# rfdemod finds rates from a quarter of this to four times it.
GUESSED_RATE = 10e6
# Its search needs some milliseconds.
EXCERPT_SIZE = 4 << 20
MOST_CORRECTIONS = 2


class RateNeeded(Failure):
    """The kind of file is known, so there is no point in trying others."""


@dataclass(frozen=True)
class Tuning:
    modulation: str
    format: str | None  # None if the caps give it
    rate: float | None  # likewise, or a disc's usual rate
    is_guess: bool = False  # the rate is only approximate

    def element(self) -> str:
        return with_properties(
            "rfdemod", modulation=self.modulation, sample_format=self.format, sample_rate=self.rate
        )

    def corrected(self, error: str) -> "Tuning":
        named = dict(re.findall(r"(modulation|sample-format)=(\w+)", error))
        tuning = replace(
            self,
            modulation=named.get("modulation", self.modulation),
            format=named.get("sample-format", self.format),
        )
        if rate := re.search(r"sample-rate of about (\d+)", error):
            return replace(tuning, rate=float(rate[1]), is_guess=True)
        if tuning.format and not tuning.rate and tuning.modulation != "laserdisc":
            return replace(tuning, rate=DISC_RATE, is_guess=True)
        return tuning


def first_tunings(excerpt: Excerpt, options: Options) -> list[Tuning]:
    rate, modulation = options.sample_rate, options.modulation
    if excerpt.caps:
        return [Tuning(each, None, rate) for each in ([modulation] if modulation else MODULATIONS)]
    if rate:
        return [Tuning(modulation or "am", options.sample_format or IQ_FORMATS[0], rate)]
    discs, iq = DISC_FORMATS, IQ_FORMATS
    formats = [options.sample_format] if options.sample_format else None
    tunings = [Tuning("laserdisc", each, None) for each in formats or discs] + [
        Tuning(link, each, GUESSED_RATE, is_guess=True)
        for each in formats or iq
        for link in ("fm", "am")
    ]
    return [tuning for tuning in tunings if modulation in (None, tuning.modulation)]


def tune(excerpt: Excerpt, tuning: Tuning, corrections: int = MOST_CORRECTIONS) -> Tuning:
    try:
        # rfdemod sends silence while it has no carrier, and fails only at the end.
        with excerpt.through(tuning.element()) as samples:
            list(samples)
    except Failure as error:
        better = tuning.corrected(str(error))
        if better == tuning or corrections == 0:
            raise
        return tune(excerpt, better, corrections - 1)
    return tuning


def reading_of(tuning: Tuning, excerpt: Excerpt) -> Reading:
    kind = MODULATIONS[tuning.modulation]
    if tuning.format in IQ_FORMATS or excerpt.channels == 2:
        kind = f"IQ samples of {kind}"
    if tuning.is_guess and tuning.rate:
        raise RateNeeded(
            f"The file holds {kind}, at roughly {tuning.rate / 1e6:g} million samples a second. "
            "Give the exact rate of the recording with --sample-rate, "
            f"as in --sample-rate {tuning.rate / 1e6:g}e6."
        )
    return Reading(kind, f"{tuning.element()} ! cvbsdec name=decoder ! bt656parse")


def find_carrier(excerpt: Excerpt, options: Options) -> Reading:
    excerpt = excerpt.head(EXCERPT_SIZE)
    errors = []
    for tuning in first_tunings(excerpt, options):
        try:
            tuning = tune(excerpt, tuning)
        except Failure as error:
            errors.append(error)
        else:
            return reading_of(tuning, excerpt)
    raise errors[0]

# SPDX-License-Identifier: LGPL-2.1-or-later
"""Works out what a file is.

GStreamer's typefinders recognise BT.656, .tbc and containers. Bare samples have
no header, so each decoder is tried on an excerpt until one finds video.
"""

import os
from collections.abc import Callable, Iterable

from gi.repository import Gst

from akdemo import baseband, rf
from akdemo.excerpt import AUDIO_DECODER, Excerpt, audio_excerpts, raw_excerpts
from akdemo.pipeline import Failure, Pipeline, parse
from akdemo.reading import BT656, TBC, VIDEO, Options, Reading

FIXED_READINGS = {"bt656": BT656, "tbc": TBC, "video": VIDEO}
MEDIA_TYPES = {"video/x-bt656": BT656, "video/x-tbc": TBC}


def find_bt656(excerpt: Excerpt, options: Options) -> Reading:
    if excerpt.caps:
        raise Failure("It is in an audio container.")
    excerpt.expect_frame(BT656.elements)
    return BT656


# In the order of trying. Only the first error of each type is shown.
FINDERS: list[tuple[str, Callable[[Excerpt, Options], Reading]]] = [
    ("bt656", find_bt656),
    ("adc", baseband.find_composite),
    ("rf", rf.find_carrier),
    ("adc", baseband.find_interleaved),
]
TYPES = {
    "video": "a video file",
    "bt656": "BT.656",
    "tbc": ".tbc",
    "adc": "ADC samples",
    "rf": "RF",
}


def find_media_type(path: str) -> str | None:
    pipeline = parse("filesrc name=source ! typefind name=typefind ! fakesink")
    pipeline.get_by_name("source").set_property("location", path)
    pipeline.set_state(Gst.State.PAUSED)
    pipeline.get_state(Gst.CLOCK_TIME_NONE)
    caps = pipeline.get_by_name("typefind").props.caps
    pipeline.set_state(Gst.State.NULL)
    return caps and str(caps.get_structure(0).get_name())


def first_sample(path: str, elements: str) -> Gst.Sample:
    """Raises a Failure that names the missing plugin, if that is why there is none."""
    missing = None
    with Pipeline(f"filesrc name=source ! {elements}", path) as pipeline:
        try:
            for item in pipeline:
                if isinstance(item, Gst.Sample):
                    return item
                if item.has_name("missing-plugin"):
                    missing = missing or item.get_structure().get_value("name")
        except Failure:
            if not missing:
                raise
    if missing:
        raise Failure(f"GStreamer has no {missing}. Install the plugin that provides it.")
    raise Failure("It has no frames.")


def implied_type(options: Options) -> str | None:
    if options.modulation or options.sample_format in (*rf.IQ_FORMATS, "lds"):
        return options.type or "rf"
    return options.type or ("adc" if options.connection else None)


def search(
    excerpts: Iterable[Excerpt], options: Options, errors: dict[str, Failure]
) -> Reading | None:
    """Adds to `errors` why each type did not fit."""
    wanted = implied_type(options)
    for excerpt in excerpts:
        for name, find in FINDERS:
            try:
                if wanted in (None, name):
                    return find(excerpt, options)
            except rf.RateNeeded:
                raise
            except Failure as error:
                errors.setdefault(name, error)
    return None


def has_stream(path: str, elements: str, errors: dict[str, Failure]) -> bool:
    try:
        first_sample(path, elements)
    except Failure as error:
        errors.setdefault("video", error)
        return False
    return True


def identify(path: str, options: Options) -> Reading:
    if options.type in FIXED_READINGS:
        return FIXED_READINGS[options.type]
    if not os.path.isfile(path):
        if options != Options():
            raise Failure("Samples must be in a file, since they are read twice.")
        return BT656
    media_type, errors = find_media_type(path), dict[str, Failure]()
    if not implied_type(options):
        if media_type in MEDIA_TYPES:
            return MEDIA_TYPES[media_type]
        if media_type and has_stream(path, VIDEO.elements, errors):
            return VIDEO
    if media_type and has_stream(path, AUDIO_DECODER, errors):
        if reading := search(audio_excerpts(path), options, errors):
            return reading.after(AUDIO_DECODER)
    # Bare samples can look like a container by chance.
    if reading := search(raw_excerpts(path), options, errors):
        return reading
    reasons = [f"  As {TYPES[name]}: {error}" for name, error in errors.items()]
    raise Failure("\n".join([f"No video was found in {path}.", *reasons]))

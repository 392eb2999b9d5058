# SPDX-License-Identifier: LGPL-2.1-or-later
"""Collects the subtitles and the programme data that vbidec finds in frames."""

import re
from typing import Any

from gi.repository import Gst

from akdemo.pipeline import Failure, fields_of, parse

MAX_TEXT = 300
# `auto` also takes teletext subtitles.
CHANNELS = ("auto", "cc1", "cc2", "cc3", "cc4")


def extend(text: str, more: str) -> str:
    return re.sub(r"\s+", " ", text + more)[:MAX_TEXT]


def characters(pair: int) -> str:
    """CEA-608 at its simplest: a control code only separates words."""
    text = (chr(pair & 0x7F) + chr(pair >> 8 & 0x7F)).strip("\0")
    return text if text.isprintable() else " "


class Subtitles:
    """A pipeline of its own, so that it can be ended after any frame."""

    def __init__(self) -> None:
        self.texts = dict.fromkeys(CHANNELS, "")
        self.program: dict[str, Any] = {}
        self.pipeline = None
        if Gst.ElementFactory.find("vbidec"):
            branches = (
                f" t. ! vbidec channel={channel}"
                f" ! appsink name={channel} sync=false async=false wait-on-eos=false"
                for channel in CHANNELS
            )
            self.pipeline = parse(
                "appsrc name=source format=time block=true ! tee name=t" + "".join(branches)
            )
            self.pipeline.set_state(Gst.State.PLAYING)

    def add(self, frame: Gst.Sample) -> None:
        if self.pipeline:
            self.pipeline.get_by_name("source").emit("push-sample", frame)
            self.collect(self.pipeline, 0)

    def finish(self) -> None:
        if self.pipeline:
            self.pipeline.get_by_name("source").emit("end-of-stream")
            self.collect(self.pipeline, 10 * Gst.SECOND)
            self.pipeline.set_state(Gst.State.NULL)

    def collect(self, pipeline: Gst.Pipeline, timeout: int) -> None:
        """Waits for the end of the stream for up to `timeout`."""
        types = Gst.MessageType.ELEMENT | Gst.MessageType.EOS | Gst.MessageType.ERROR
        while message := pipeline.get_bus().timed_pop_filtered(timeout, types):
            if message.type == Gst.MessageType.ERROR:
                raise Failure(message.parse_error()[0].message)
            if message.type == Gst.MessageType.EOS:
                break
            self.program |= fields_of(message.get_structure())
        for channel in CHANNELS:
            while sample := pipeline.get_by_name(channel).emit("try-pull-sample", 0):
                cue = sample.get_buffer()
                text = cue.extract_dup(0, cue.get_size()).decode()
                self.texts[channel] = extend(self.texts[channel], text + " ")

# SPDX-License-Identifier: LGPL-2.1-or-later
"""Runs a pipeline, and hands over its samples and messages in one loop."""

from collections.abc import Iterator
from types import TracebackType
from typing import Any

from gi.repository import GLib, Gst

SINK = "appsink name=sink sync=false max-buffers=4"
POLL_INTERVAL = 10_000_000  # nanoseconds
MESSAGES = Gst.MessageType.ERROR | Gst.MessageType.WARNING | Gst.MessageType.ELEMENT


class Failure(Exception):
    """Its text tells the user what is wrong, and what to do about it."""


def fields_of(structure: Gst.Structure) -> dict[str, Any]:
    names = map(structure.nth_field_name, range(structure.n_fields()))
    return {name: structure.get_value(name) for name in names}


def parse(description: str) -> Gst.Pipeline:
    try:
        return Gst.parse_launch_full(description, None, Gst.ParseFlags.FATAL_ERRORS)
    except GLib.Error as error:
        raise Failure(f"GStreamer cannot build the pipeline: {error.message}.") from error


class Pipeline:
    """`description` with an appsink after it. It plays inside a `with` block.

    `path` becomes the location of the element named "source".
    """

    def __init__(self, description: str, path: str | None = None) -> None:
        self.bin = parse(f"{description} ! {SINK}")
        if path:
            self.bin.get_by_name("source").set_property("location", path)

    def __enter__(self) -> "Pipeline":
        self.bin.set_state(Gst.State.PLAYING)
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: object, trace: TracebackType | None
    ) -> None:
        self.bin.set_state(Gst.State.NULL)

    def __iter__(self) -> Iterator[Gst.Sample | Gst.Message]:
        """Ends with the stream. An error is raised after the samples before it."""
        sink, bus = self.bin.get_by_name("sink"), self.bin.get_bus()
        error = None
        while True:
            has_ended = error or sink.props.eos
            while message := bus.pop_filtered(MESSAGES):
                if message.type != Gst.MessageType.ERROR:
                    yield message
                elif not error:
                    error = Failure(message.parse_error()[0].message)
            if sample := sink.emit("try-pull-sample", 0 if has_ended else POLL_INTERVAL):
                yield sample
            elif error:
                raise error
            elif has_ended:
                return

    def samples(self) -> Iterator[Gst.Sample]:
        return (item for item in self if isinstance(item, Gst.Sample))

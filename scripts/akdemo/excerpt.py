# SPDX-License-Identifier: LGPL-2.1-or-later
"""Pieces of a file's samples, on which decoders are tried."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from gi.repository import Gst

from akdemo.pipeline import Failure, Pipeline

# The first is enough at the usual rates. The second holds a frame at 200 MS/s.
SIZES = (12 << 20, 64 << 20)
# A multiple of every sample's size, with up to three channels, and of .lds's groups.
ALIGNMENT = 360
AUDIO_DECODER = "decodebin ! audio/x-raw"


@dataclass(frozen=True)
class Excerpt:
    data: bytes
    caps: Gst.Caps | None = None  # from a container such as WAV or FLAC

    @property
    def channels(self) -> int | None:
        return self.caps and int(self.caps.get_structure(0).get_value("channels"))

    def head(self, size: int) -> "Excerpt":
        return replace(self, data=self.data[: size - size % ALIGNMENT])

    @contextmanager
    def through(self, elements: str) -> Iterator[Iterator[Gst.Sample]]:
        """The output of the elements. Reading it raises their error, if they fail."""
        pipeline = Pipeline(f"appsrc name=source ! {elements}")
        source = pipeline.bin.get_by_name("source")
        source.props.caps = self.caps
        with pipeline:
            source.emit("push-buffer", Gst.Buffer.new_wrapped(self.data))
            source.emit("end-of-stream")
            yield pipeline.samples()

    def expect_frame(self, elements: str) -> None:
        with self.through(elements) as frames:
            if all(frame.get_buffer().has_flags(Gst.BufferFlags.GAP) for frame in frames):
                raise Failure("There is no whole frame.")


def raw_excerpts(path: str) -> Iterator[Excerpt]:
    """The start, and then the middle, since a tape may begin with no signal."""
    length = os.path.getsize(path)
    with open(path, "rb") as file:
        yield Excerpt(file.read(SIZES[0]))
        if length > SIZES[0]:
            start = max(min(length // 2, length - SIZES[1]), 0)
            file.seek(start - start % ALIGNMENT)
            yield Excerpt(file.read(SIZES[1]))


def take(samples: Iterator[Gst.Sample], size: int) -> Excerpt:
    data, caps = bytearray(), None
    for sample in samples:
        buffer, caps = sample.get_buffer(), sample.get_caps()
        data += buffer.extract_dup(0, buffer.get_size())
        if len(data) >= size:
            break
    return Excerpt(bytes(data), caps)


def audio_excerpts(path: str) -> Iterator[Excerpt]:
    """Likewise, for samples in an audio container."""
    with Pipeline(f"filesrc name=source ! {AUDIO_DECODER}", path) as pipeline:
        first = take(pipeline.samples(), SIZES[0])
        yield first
        if len(first.data) < SIZES[0]:
            return
        is_known, duration = pipeline.bin.query_duration(Gst.Format.TIME)
        if is_known:
            pipeline.bin.seek_simple(Gst.Format.TIME, Gst.SeekFlags.FLUSH, duration // 3)
        yield take(pipeline.samples(), SIZES[1])

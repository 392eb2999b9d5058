# SPDX-License-Identifier: LGPL-2.1-or-later
"""Decodes the simulated board's signal or a capture, and says what it carries."""

import argparse
import re
import sys
from collections.abc import Iterator
from pathlib import Path

import gi

gi.require_version("Gst", "1.0")
gi.require_version("GstVideo", "1.0")
from gi.repository import Gst, GstVideo  # noqa: E402

PICTURE = Path("demo.png")
PICTURE_FRAME = 30
MAX_TEXT = 300


def make_pipeline(capture: str | None) -> Gst.Pipeline:
    source = "filesrc" if capture else "akdecsrc simulate=true num-buffers=90"
    pipeline = Gst.parse_launch(
        f"{source} name=source ! bt656parse ! vbiextract"
        " ! appsink name=sink sync=false max-buffers=4"
    )
    if capture:
        pipeline.get_by_name("source").set_property("location", capture)
    return pipeline


def frames(pipeline: Gst.Pipeline) -> Iterator[Gst.Sample]:
    sink = pipeline.get_by_name("sink")
    pipeline.set_state(Gst.State.PLAYING)
    while True:
        sample = sink.emit("try-pull-sample", Gst.SECOND // 10)
        if error := pipeline.get_bus().pop_filtered(Gst.MessageType.ERROR):
            sys.exit(error.parse_error()[0].message)
        if sample:
            yield sample
        elif sink.props.eos:
            return


def characters(pair: int) -> str:
    """CEA-608 at its simplest: a control code only separates words."""
    text = (chr(pair & 0x7F) + chr(pair >> 8 & 0x7F)).strip("\0")
    return text if text.isprintable() else " "


def describe_raster(sample: Gst.Sample) -> str:
    info = GstVideo.VideoInfo.new_from_caps(sample.get_caps())
    scan = "i" if info.interlace_mode else "p"
    return f"{info.width}x{info.height}{scan} at {info.fps_n / info.fps_d:.2f} frames/s"


def save_picture(sample: Gst.Sample) -> None:
    info = GstVideo.VideoInfo.new_from_caps(sample.get_caps())
    width = round(info.width * info.par_n / info.par_d)
    caps = Gst.Caps.from_string(
        f"image/png,width={width},height={info.height},pixel-aspect-ratio=1/1"
    )
    png = GstVideo.video_convert_sample(sample, caps, Gst.CLOCK_TIME_NONE).get_buffer()
    PICTURE.write_bytes(png.extract_dup(0, png.get_size()))


def report(pipeline: Gst.Pipeline) -> None:
    source = pipeline.get_by_name("source")
    norm, text, aspect, count = None, "", None, 0
    for count, sample in enumerate(frames(pipeline), 1):
        if count <= PICTURE_FRAME:
            picture = sample
        if source.find_property("status"):
            norm = source.props.status.get_value("norm")
        if meta := sample.get_buffer().get_custom_meta("AkVbiMeta"):
            words = meta.get_structure()
            more = characters(words.get_value("cc1") or 0)
            text = re.sub(" +", " ", text + more)[:MAX_TEXT]
            aspect = words.get_value("aspect-ratio") or aspect
    if not count:
        sys.exit("No frame arrived.")
    save_picture(picture)
    print(f"Norm:         {norm + ', ' if norm else ''}{describe_raster(picture)}")
    print(f"Captions:     {text.strip() or 'none'}")
    print(f"Aspect ratio: {aspect or '4:3, as none is signalled'}")
    print(f"Frames:       {count}; one is in {PICTURE}")


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/demo", description=__doc__)
    parser.add_argument("capture", nargs="?", help="a BT.656 file")
    capture = parser.parse_args().capture
    if capture and not Path(capture).exists():
        parser.error(f"there is no file {capture}")
    Gst.init(None)
    pipeline = make_pipeline(capture)
    try:
        report(pipeline)
    finally:
        pipeline.set_state(Gst.State.NULL)


if __name__ == "__main__":
    main()

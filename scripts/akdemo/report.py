# SPDX-License-Identifier: LGPL-2.1-or-later
"""Prints the findings, and saves their picture."""

from collections.abc import Iterator
from pathlib import Path

from gi.repository import Gst, GstVideo

from akdemo.findings import Findings
from akdemo.subtitles import CHANNELS, Subtitles
from akdemo.teletext import Teletext

PICTURE = Path("demo.png")
MOST_PAGES = 12
# The fields of vbidec's `program` message.
PROGRAM_LABELS = {
    "title": "Programme",
    "description": "Description",
    "rating": "Rating",
    "label": "Starts",
    "network": "Network",
    "call-letters": "Station",
}

Lines = Iterator[tuple[str, str]]


def print_line(label: str, text: str) -> None:
    print(f"{label and label + ':':<14}{text}", flush=True)


def save_picture(frame: Gst.Sample) -> None:
    info = GstVideo.VideoInfo.new_from_caps(frame.get_caps())
    width = round(info.width * info.par_n / info.par_d)
    caps = Gst.Caps.from_string(
        f"image/png,width={width},height={info.height},pixel-aspect-ratio=1/1"
    )
    png = GstVideo.video_convert_sample(frame, caps, Gst.CLOCK_TIME_NONE).get_buffer()
    PICTURE.write_bytes(png.extract_dup(0, png.get_size()))


def describe_raster(info: GstVideo.VideoInfo) -> str:
    scan = "i" if info.interlace_mode else "p"
    return f"{info.width}x{info.height}{scan} at {info.fps_n / info.fps_d:.2f} frames/s"


def describe_shape(info: GstVideo.VideoInfo) -> str:
    """For a stream without WSS or VBID."""
    ratio = info.width * info.par_n / (info.height * info.par_d)
    return f"{ratio:.2f}:1, by the file" if ratio > 1.55 else "4:3, as none is signalled"


def caption_lines(findings: Findings) -> Lines:
    texts = {channel: text.strip() for channel, text in findings.subtitles.texts.items()}
    yield "Captions", texts["cc1"] or findings.caption_bytes.strip() or "none"
    for channel in CHANNELS[2:]:
        if texts[channel]:
            yield channel.upper(), texts[channel]
    if texts["auto"] and list(texts.values()).count(texts["auto"]) == 1:
        yield "Subtitles", texts["auto"]


def teletext_lines(teletext: Teletext) -> Lines:
    if not teletext.packets:
        return
    pages = ", ".join(map(str, sorted(teletext.pages)[:MOST_PAGES])) or "none begun"
    if len(teletext.pages) > MOST_PAGES:
        pages += f" and {len(teletext.pages) - MOST_PAGES} more"
    yield "Teletext", f"{teletext.packets} packets; pages {pages}"
    for row in filter(None, [teletext.header, *teletext.rows]):
        yield "", row


def program_lines(subtitles: Subtitles) -> Lines:
    for field, label in PROGRAM_LABELS.items():
        if field in subtitles.program:
            yield label, subtitles.program[field]
    if "cni" in subtitles.program:
        yield "Network code", f"{subtitles.program['cni']:#x}"
    if "date-time" in subtitles.program:
        yield "Clock", subtitles.program["date-time"].to_iso8601_string()


def lines_of(findings: Findings, info: GstVideo.VideoInfo) -> Lines:
    if findings.carrier:
        yield "Carrier", findings.carrier
    yield "Norm", ", ".join(filter(None, [findings.norm, describe_raster(info)]))
    yield from caption_lines(findings)
    yield from teletext_lines(findings.teletext)
    if findings.vps:
        yield "VPS", findings.vps.hex(" ")
    yield from program_lines(findings.subtitles)
    if findings.time_codes:
        yield "Time code", " to ".join(dict.fromkeys(findings.time_codes))
    yield "Aspect ratio", findings.aspect_ratio or describe_shape(info)
    if findings.dropouts:
        yield "Dropouts", f"{findings.dropouts} concealed"
    yield "Frames", f"{findings.frames}; one is in {PICTURE}"


def report(findings: Findings, picture: Gst.Sample) -> None:
    save_picture(picture)
    for label, text in lines_of(findings, GstVideo.VideoInfo.new_from_caps(picture.get_caps())):
        print_line(label, text)

# SPDX-License-Identifier: LGPL-2.1-or-later
"""Gathers what a stream carries, frame by frame."""

import sys

from gi.repository import Gst

from akdemo.subtitles import Subtitles, characters, extend
from akdemo.teletext import Teletext

PICTURE_FRAME = 30


class Findings:
    def __init__(self) -> None:
        self.frames = 0
        self.picture: Gst.Sample | None = None
        self.good_frames = 0
        self.norm: str | None = None
        self.carrier: str | None = None
        self.dropouts = 0
        self.aspect_ratio: str | None = None
        self.caption_bytes = ""  # field 1's, whether or not they were ever shown
        self.time_codes: list[str] = []  # the first and the last
        self.vps: bytes | None = None
        self.teletext = Teletext()
        self.subtitles = Subtitles()
        self.warnings: set[str] = set()

    def add_frame(self, frame: Gst.Sample) -> None:
        buffer = frame.get_buffer()
        self.frames += 1
        self.choose_picture(frame)
        if meta := buffer.get_custom_meta("AkVbiMeta"):
            self.add_vbi(meta.get_structure())
        self.subtitles.add(frame)

    def choose_picture(self, frame: Gst.Sample) -> None:
        """Takes a frame without signal, or a damaged one, only if there is no other."""
        buffer = frame.get_buffer()
        if buffer.has_flags(Gst.BufferFlags.GAP):
            self.picture = self.picture or frame
        elif buffer.has_flags(Gst.BufferFlags.CORRUPTED):
            self.picture = self.picture if self.good_frames else frame
        elif self.good_frames < PICTURE_FRAME:
            self.picture = frame
            self.good_frames += 1

    def add_vbi(self, fields: Gst.Structure) -> None:
        """The bindings do not keep a GBytes alive, so the bytes are copied at once."""
        self.caption_bytes = extend(self.caption_bytes, characters(fields.get_value("cc1") or 0))
        self.aspect_ratio = fields.get_value("aspect-ratio") or self.aspect_ratio
        if time_code := fields.get_value("vitc"):
            self.time_codes[1:] = [time_code]
        if vps := fields.get_value("vps"):
            self.vps = vps.get_data()
        if packets := fields.get_value("teletext"):
            self.teletext.add(packets.get_data())

    def add_message(self, message: Gst.Message) -> None:
        fields = message.get_structure()
        if message.type == Gst.MessageType.WARNING:
            self.warn(message.parse_warning()[0].message)
        elif message.has_name("status") and fields.get_value("signal"):
            self.norm = fields.get_value("norm")
        elif message.has_name("rf-status") and fields.get_value("signal"):
            offset = fields.get_value("carrier-offset") / 1e6
            self.carrier = f"{fields.get_value('system')}, at {offset:.3f} MHz"

    def warn(self, text: str) -> None:
        if text not in self.warnings:
            print(f"Warning: {text}", file=sys.stderr)
        self.warnings.add(text)

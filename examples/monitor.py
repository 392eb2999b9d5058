#!/usr/bin/python3
# SPDX-License-Identifier: LGPL-2.1-or-later
"""Prints a decoder's signal, captions and WSS, and switches its input.

The arguments are properties of akdecsrc:

    monitor.py i2c-device=/dev/i2c-1 device=/dev/port0
    monitor.py simulate=true switch-address=0x10

Type the decoder's pins (ain2), or the number of an AK4254 input (0 is off).
Ctrl-D quits.
"""

import sys

import gi

gi.require_version("Gst", "1.0")
from gi.repository import GLib, Gst  # noqa: E402


def show(line: str) -> None:
    """One write for each line, since two threads print."""
    print(line + "\n", end="", flush=True)


class Monitor:
    def __init__(self, properties: list[str]) -> None:
        self.pipeline = Gst.parse_launch_full(
            f"akdecsrc name=decoder {' '.join(properties)} ! bt656parse "
            "! vbiextract ! appsink name=sink emit-signals=true",
            None,
            Gst.ParseFlags.FATAL_ERRORS,
        )
        self.loop = GLib.MainLoop()
        self.text = ""
        self.wss = 0
        self.failed = False

    def show_captions(self, pair: int) -> None:
        """CEA-608 at its simplest: a control code ends a run of text."""
        more = chr(pair & 0x7F) + chr(pair >> 8 & 0x7F)
        if more[0] >= " ":
            self.text = (self.text + more.rstrip("\0"))[:32]
        elif more[0] != "\0" and self.text:
            show(f"caption: {self.text}")
            self.text = ""

    def show_wss(self, word: int, aspect_ratio: str) -> None:
        if word != self.wss:
            show(f"wss: {word:#06x}, {aspect_ratio}")
        self.wss = word

    def on_frame(self, sink: Gst.Element) -> Gst.FlowReturn:
        """Runs in the streaming thread."""
        sample = sink.emit("pull-sample")
        meta = sample and sample.get_buffer().get_custom_meta("AkVbiMeta")
        if meta:
            words = meta.get_structure()
            if words.has_field("cc1"):
                self.show_captions(words.get_value("cc1"))
            if words.has_field("wss"):
                self.show_wss(words.get_value("wss"), words.get_value("aspect-ratio"))
        return Gst.FlowReturn.OK

    def on_message(self, bus: Gst.Bus, message: Gst.Message) -> bool:
        if message.has_name("status"):
            status = message.get_structure()
            show(f"signal: {status.get_value('norm') if status.get_value('signal') else 'none'}")
        elif message.type == Gst.MessageType.WARNING:
            print(f"warning: {message.parse_warning()[0].message}", file=sys.stderr)
        elif message.type == Gst.MessageType.ERROR:
            print(f"error: {message.parse_error()[0].message}", file=sys.stderr)
            self.failed = True
        if self.failed or message.type == Gst.MessageType.EOS:
            self.loop.quit()
        return True

    def on_typing(self, keyboard: GLib.IOChannel, condition: GLib.IOCondition) -> bool:
        decoder = self.pipeline.get_by_name("decoder")
        line = keyboard.readline()
        if not line:
            self.loop.quit()
        elif line.strip() in list("01234567"):
            decoder.set_property("switch-input", int(line))
        else:
            decoder.set_property("input", line.strip())
        return True

    def run(self) -> None:
        self.pipeline.get_by_name("sink").connect("new-sample", self.on_frame)
        self.pipeline.get_bus().add_watch(GLib.PRIORITY_DEFAULT, self.on_message)
        # At a low priority, so that an error is reported before quitting.
        keyboard = GLib.IOChannel.unix_new(sys.stdin.fileno())
        GLib.io_add_watch(keyboard, GLib.PRIORITY_LOW, GLib.IO_IN | GLib.IO_HUP, self.on_typing)

        self.pipeline.set_state(Gst.State.PLAYING)
        self.loop.run()
        self.pipeline.set_state(Gst.State.NULL)


if __name__ == "__main__":
    Gst.init(None)
    try:
        monitor = Monitor(sys.argv[1:])
    except GLib.Error as error:
        sys.exit(f"error: {error.message}")
    monitor.run()
    sys.exit(monitor.failed)

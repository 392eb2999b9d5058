# SPDX-License-Identifier: LGPL-2.1-or-later
"""Decodes the simulated board's signal or a file, and says what it carries."""

import argparse
import re
import shlex
import sys
from contextlib import suppress
from pathlib import Path

from akdemo import baseband, rf
from akdemo.findings import Findings
from akdemo.identify import TYPES, identify
from akdemo.pipeline import Failure, Pipeline
from akdemo.reading import Options
from akdemo.report import print_line, report
from gi.repository import Gst

BOARD = "akdecsrc simulate=true num-buffers=90 ! bt656parse"


def sample_rate(text: str) -> float:
    rate = float(text[:-1]) * 1e6 if text.endswith("M") else float(text)
    if not 2e6 <= rate <= 200e6:
        raise argparse.ArgumentTypeError("give samples a second, from 2e6 to 200e6")
    return rate


def sample_format(text: str) -> str:
    if not re.fullmatch(r"\w+", text):
        raise argparse.ArgumentTypeError("give one name, such as u8, s16le, cs8 or lds")
    return text


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/demo", description=__doc__)
    parser.add_argument(
        "file", nargs="?", help="BT.656, ADC samples, RF or IQ samples, .tbc, or a video file"
    )
    parser.add_argument("--frames", type=int, metavar="N", help="stop after N frames, as Ctrl-C does")
    parser.add_argument(
        "--sample-rate", type=sample_rate, metavar="RATE", help="such as 10e6; needed for IQ"
    )
    found = parser.add_argument_group("found from the file unless given")
    found.add_argument("--type", choices=TYPES)
    found.add_argument(
        "--sample-format", type=sample_format, metavar="FORMAT", help="cvbsdec's or rfdemod's"
    )
    found.add_argument("--connection", choices=baseband.CONNECTIONS)
    found.add_argument("--modulation", choices=rf.MODULATIONS)
    arguments = parser.parse_args()
    if arguments.file and not Path(arguments.file).exists():
        parser.error(f"there is no file {arguments.file}")
    if arguments.file and Path(arguments.file).is_dir():
        parser.error(f"{arguments.file} is a directory")
    if arguments.frames is not None and arguments.frames < 1:
        parser.error("--frames must be at least 1")
    return arguments


def open_file(arguments: argparse.Namespace) -> Pipeline:
    options = Options(
        arguments.type,
        arguments.sample_rate,
        arguments.sample_format,
        arguments.connection,
        arguments.modulation,
    )
    reading = identify(arguments.file, options)
    elements = reading.elements.replace(" name=decoder", "")
    print_line("Input", reading.kind)
    print_line("Pipeline", f"filesrc location={shlex.quote(arguments.file)} ! {elements}")
    return Pipeline(f"filesrc name=source ! {reading.elements} ! vbiextract", arguments.file)


def play(pipeline: Pipeline, findings: Findings, most_frames: int | None) -> None:
    with pipeline, suppress(KeyboardInterrupt):
        decoder = pipeline.bin.get_by_name("decoder")
        for item in pipeline:
            if isinstance(item, Gst.Message):
                findings.add_message(item)
                continue
            findings.add_frame(item)
            findings.dropouts = decoder.props.dropouts if decoder else 0
            if findings.frames == most_frames:
                return


def show(pipeline: Pipeline, most_frames: int | None) -> None:
    """Reports the frames before an error too."""
    findings = Findings()
    try:
        play(pipeline, findings, most_frames)
    finally:
        findings.subtitles.finish()
        if findings.picture:
            report(findings, findings.picture)
    if not findings.frames:
        raise Failure("No frame arrived.")


def main() -> None:
    arguments = parse_arguments()
    Gst.init(None)
    try:
        pipeline = open_file(arguments) if arguments.file else Pipeline(f"{BOARD} ! vbiextract")
        show(pipeline, arguments.frames)
    except (Failure, OSError) as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit("Interrupted.")


if __name__ == "__main__":
    main()

# SPDX-License-Identifier: LGPL-2.1-or-later
"""Recognises ADC samples. cvbsdec finds their format and rate by itself."""

from akdemo.excerpt import Excerpt
from akdemo.pipeline import Failure
from akdemo.reading import Options, Reading, with_properties

# By their number of channels.
CONNECTIONS = {"composite": "composite video", "svideo": "S-Video", "component": "component video"}


def try_connection(excerpt: Excerpt, options: Options, connection: str) -> Reading:
    decoder = with_properties(
        "cvbsdec name=decoder",
        connection=None if connection == "composite" else connection,
        sample_format=options.sample_format,
        sample_rate=options.sample_rate,
    )
    excerpt.expect_frame(decoder)
    return Reading(f"ADC samples of {CONNECTIONS[connection]}", f"{decoder} ! bt656parse")


def find_composite(excerpt: Excerpt, options: Options) -> Reading:
    return try_connection(excerpt, options, options.connection or "composite")


def find_interleaved(excerpt: Excerpt, options: Options) -> Reading:
    if options.connection:
        return try_connection(excerpt, options, options.connection)
    try:
        return try_connection(excerpt, options, "svideo")
    except Failure:
        return try_connection(excerpt, options, "component")

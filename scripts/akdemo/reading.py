# SPDX-License-Identifier: LGPL-2.1-or-later
"""One way to turn a file into frames."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Reading:
    kind: str  # what the file is, in words
    elements: str  # what goes between filesrc and vbiextract

    def after(self, elements: str) -> "Reading":
        return replace(self, elements=f"{elements} ! {self.elements}")


@dataclass(frozen=True)
class Options:
    """What the user has said about the file. None leaves it to be found."""

    type: str | None = None
    sample_rate: float | None = None
    sample_format: str | None = None
    connection: str | None = None
    modulation: str | None = None


BT656 = Reading("a BT.656 capture", "bt656parse")
TBC = Reading("a .tbc file", "tbcdec name=decoder ! bt656parse")
VIDEO = Reading("a video file", "decodebin ! video/x-raw")


def with_properties(element: str, **properties: str | float | None) -> str:
    """The element as gst-launch takes it, without the properties that are None."""
    words = [
        f"{name.replace('_', '-')}={value if isinstance(value, str) else round(value)}"
        for name, value in properties.items()
        if value is not None
    ]
    return " ".join([element, *words])

# SPDX-License-Identifier: LGPL-2.1-or-later
"""Summarises teletext packets: the pages that were sent, and some of their text."""

PACKET_SIZE = 42
LAST_ROW = 24
MOST_ROWS = 6
SHORTEST_ROW = 12
# Hamming 8/4, from ETSI EN 300 706. Only bytes without an error are believed.
NIBBLES = {
    code: nibble for nibble, code in enumerate(bytes.fromhex("1502495e6473382fd0c78c9ba1b6fdea"))
}


def text_of(characters: bytes) -> str:
    """Nothing if a character fails its parity. Attributes and mosaics become spaces."""
    if any(byte.bit_count() % 2 == 0 for byte in characters):
        return ""
    text, in_mosaics = "", False
    for code in (byte & 0x7F for byte in characters):
        if code < 0x08 or 0x10 <= code < 0x18:
            in_mosaics = code >= 0x10
        text += chr(code) if 0x20 < code < 0x7F and not in_mosaics else " "
    return " ".join(text.split())


class Teletext:
    def __init__(self) -> None:
        self.packets = 0
        self.pages: set[int] = set()
        self.header = ""
        self.rows: list[str] = []

    def add(self, packets: bytes) -> None:
        for start in range(0, len(packets), PACKET_SIZE):
            self.add_packet(packets[start : start + PACKET_SIZE])

    def add_packet(self, packet: bytes) -> None:
        self.packets += 1
        low, high, units, tens = (NIBBLES.get(byte, -1) for byte in packet[:4])
        if low < 0 or high < 0:
            return
        row = high << 1 | low >> 3
        if row == 0 and 0 <= units <= 9 and 0 <= tens <= 9:
            self.pages.add(100 * (low & 7 or 8) + 10 * tens + units)
            self.header = self.header or text_of(packet[10:])
        elif 0 < row <= LAST_ROW and len(self.rows) < MOST_ROWS:
            text = text_of(packet[2:])
            if sum(map(str.isalpha, text)) >= SHORTEST_ROW and text not in self.rows:
                self.rows.append(text)

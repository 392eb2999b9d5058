# SPDX-License-Identifier: LGPL-2.1-or-later
"""Uses an example as its user would. The arguments are the command that starts it."""

import fnmatch
import subprocess
import sys
import unittest

COMMAND = sys.argv[1:]


class Dialogue(unittest.TestCase):
    def start(self, properties: str) -> None:
        self.example = self.enterContext(
            subprocess.Popen(
                COMMAND + properties.split(),
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                text=True,
            )
        )
        self.addCleanup(self.example.kill)

    def type(self, line: str) -> None:
        print(line, file=self.example.stdin, flush=True)

    def expect(self, *patterns: str) -> None:
        """Reads until each glob has matched a line. The run's timeout bounds the wait."""
        waiting = set(patterns)
        for line in self.example.stdout or []:
            print(line, end="", flush=True)
            waiting -= {glob for glob in waiting if fnmatch.fnmatchcase(line.rstrip(), glob)}
            if not waiting:
                return
        self.fail(f"ended without {waiting}")

    def quit(self, status: int) -> None:
        rest, _ = self.example.communicate()
        self.assertEqual(self.example.returncode, status, rest)

    def test_captions_across_a_loss_of_signal(self) -> None:
        self.start("simulate=true switch-address=0x10")
        self.expect("signal: ntsc", "caption: AKDEC TEST CARD.")
        self.type("0")
        self.expect("signal: none")
        self.type("2")
        self.expect("signal: ntsc", "caption: CAPTIONS ON LINE 21.")
        self.quit(0)

    def test_wss_and_pins(self) -> None:
        self.start("simulate=true simulate-norm=pal")
        self.expect("signal: pal", "wss: 0x1008, 4:3")
        self.type("ain9")
        self.expect("warning: *ain9*")
        self.quit(0)

    def test_end_of_stream(self) -> None:
        self.start("simulate=true num-buffers=3")
        self.assertEqual(self.example.wait(), 0)

    def test_unknown_property(self) -> None:
        self.start("colour=red")
        self.expect("error: *colour*")
        self.quit(1)

    def test_wrong_chip(self) -> None:
        self.start("simulate=true simulate-chip=ak8856 chip=ak8859")
        self.expect("error: *AK8856*")
        self.quit(1)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])

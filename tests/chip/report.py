# SPDX-License-Identifier: LGPL-2.1-or-later
"""Runs akdec-report on simulated boards, sound and faulty.

Usage: report.py AKDEC-REPORT HARDWARE.MD
"""

import re
import subprocess
import sys
import unittest
from pathlib import Path

TOOL, PAGE = sys.argv[1:]
SIMULATED = "akdec://?simulate=true&"
URIS = {
    "ak8851": SIMULATED + "simulate-chip=ak8851&simulate-norm=pal&bus-width=16",
    "ak8856": SIMULATED + "chip=ak8856&size=qvga&registers=r,FRMRT=1&simulate-faults=overload",
    "ak8858": SIMULATED + "chip=ak8858&input=ain1+ain7+ain9&simulate-norm=625p",
    "ak8859": SIMULATED + "switch-select-gpios=A,B,C",
    "no signal": SIMULATED + "simulate-faults=no-signal",
    "no data": SIMULATED + "registers=r,DL=1",
    "no chip": SIMULATED + "simulate-faults=no-answer",
    "bad URI": SIMULATED + "nrom=pal",
}
VERDICT = re.compile(r"^  (simulated|confirmed|CONTRADICTED|not tested) +(.*)", re.MULTILINE)

# The boards run in real time, so all of them run at once.
RUNS = {
    name: subprocess.Popen([TOOL, uri], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    for name, uri in URIS.items()
}
OUTPUT = {name: run.communicate()[0] for name, run in RUNS.items()}


class Report(unittest.TestCase):
    def check(self, name: str, status: int, *lines: str) -> None:
        self.assertEqual(RUNS[name].returncode, status, OUTPUT[name])
        for line in lines:
            self.assertRegex(re.sub(" +", " ", OUTPUT[name]), line)

    def test_ntsc_has_the_timing_of_bt656(self) -> None:
        self.check(
            "ak8859",
            0,
            "Chip\n AK8859",
            "DID=59",
            "norm=ntsc",
            "SAV to EAV: 1440 to 1440 words",
            "SAV to SAV: 1716 to 1716 words",
            "16 of F0V1, 244 of F0V0, 2 of F0V1, 17 of F1V1, 243 of F1V0, 3 of F1V1",
            "simulated A chip that is set to the wrong",
            "simulated Reading beyond",
            "simulated A request clears",
            "simulated Bits 7 and 6",
            "simulated A 3-wire or parallel",
        )

    def test_pal_is_measured_in_words_of_a_wide_bus(self) -> None:
        self.check(
            "ak8851",
            0,
            "in byte 1 of a word",
            "SAV to SAV: 864 to 864 words",
            "288 of F0V0",
            "simulated VLOCK",
            "simulated BLUEBACK",
        )

    def test_component_input_is_judged(self) -> None:
        self.check("ak8858", 0, "576 of F0V0", "simulated On a component", "not tested Reading")

    def test_wrong_flag_contradicts(self) -> None:
        self.check(
            "ak8856", 0, "CONTRADICTED PKWHITE", "simulated Scaled", "simulated The colour killer"
        )

    def test_faults_leave_what_can_be_told(self) -> None:
        self.check("no signal", 0, "signal=false", "No signal at the input", "not tested A chip")
        self.check("no data", 1, "DL=1", "Stuck bits: 0xFF at 0", "Timing codes: none")
        self.check("no chip", 1, "No answer at address 0x44", "Nothing can be tested")
        self.check("bad URI", 2, "'nrom', which is no setting")

    def test_verdicts_are_on_the_manuals_list_and_confirm_no_silicon(self) -> None:
        table = Path(PAGE).read_text().split("## Unconfirmed on silicon")[1]
        listed = re.findall(r"^\| (?:All|AK\d+) \| (.*?) \|", table, re.MULTILINE)
        verdicts = VERDICT.findall("".join(OUTPUT.values()))
        self.assertEqual({text for _, text in verdicts}, set(listed))
        self.assertNotIn("confirmed", {verdict for verdict, _ in verdicts})


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])

# shellcheck shell=bash
# The files that the manual's recipes start from; see tests/elements/recipes.py.

make_tape_tbc() {
  PYTHONPATH+=:$PYTHONPATH/../tbc "$PYTHON" -B -c '
import json, files
files.Files.ntsc.tofile("tape.tbc")
json.dump(files.make_metadata(files.NTSC), open("tape.tbc.json", "w"))'
}

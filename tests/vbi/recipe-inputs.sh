# shellcheck shell=bash
# The files that the manual's recipes start from; see tests/elements/recipes.py.

make_tape_mkv() {
  [[ -f capture.656 ]] || make_capture_656
  gst-launch-1.0 filesrc location=capture.656 ! bt656parse region=active \
    ! video/x-raw,format=Y42B ! avenc_ffv1 ! matroskamux ! filesink location=tape.mkv
}

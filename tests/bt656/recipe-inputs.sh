# shellcheck shell=bash
# The files that the manual's recipes start from; see tests/elements/recipes.py.

make_capture_656() {
  gst-launch-1.0 akdecsrc simulate=true num-buffers=75 ! filesink location=capture.656
}

make_pal_656() {
  gst-launch-1.0 akdecsrc simulate=true simulate-norm=pal num-buffers=25 ! filesink location=pal.656
}

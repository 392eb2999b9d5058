# shellcheck shell=bash
# The files that the manual's recipes start from; see tests/elements/recipes.py.

make_capture_656() {
  gst-launch-1.0 akdecsrc simulate=true num-buffers=75 ! filesink location=capture.656
}

make_pal_656() {
  gst-launch-1.0 akdecsrc simulate=true simulate-norm=pal num-buffers=25 ! filesink location=pal.656
}

make_ten_bit_656() {
  gst-launch-1.0 videotestsrc num-buffers=5 ! video/x-raw,format=v210 ! bt656enc \
    ! video/x-bt656,bit-depth=10 ! filesink location=ten-bit.656
}

check_master_10_mkv() {
  [[ $(ffprobe master-10.mkv 2>&1) == *ffv1*yuv422p10le* ]]
  [[ $(ffmpeg -v error -xerror -i master-10.mkv -vf signalstats,metadata=print:file=- -f null -) =~ \
    SATHIGH=[0-9]{3} ]]
}

make_dump_hex() {
  gst-launch-1.0 -q videotestsrc num-buffers=3 ! bt656enc ! fdsink | xxd -p -c 1 >dump.hex
}

make_ten_bit_hex() {
  gst-launch-1.0 -q videotestsrc num-buffers=3 ! bt656enc ! video/x-bt656,bit-depth=10 ! fdsink |
    od -An -v -tx2 -w2 --endian=little | cut -c3- >ten-bit.hex
}

# As if sampled at 100 MS/s.
make_analyser_bin() {
  gst-launch-1.0 -q videotestsrc num-buffers=3 ! bt656enc ! fdsink | "$PYTHON" -c '
import sys, numpy as np
data = np.frombuffer(sys.stdin.buffer.read(), "u1")
data[np.arange(len(data) * 100 // 27) * 27 // 100].tofile("analyser.bin")'
}

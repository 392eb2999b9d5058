# shellcheck shell=bash
# The files that the manual's recipes start from; see tests/elements/recipes.py.

make_tape_mkv() {
  [[ -f capture.656 ]] || make_capture_656
  gst-launch-1.0 filesrc location=capture.656 ! bt656parse region=active \
    ! video/x-raw,format=Y42B ! avenc_ffv1 ! matroskamux ! filesink location=tape.mkv
}

check_tape_vtt() {
  grep -q 'AKDEC TEST CARD' tape.vtt
}

check_tape_scc() {
  [[ $(ffmpeg -v error -i tape.scc -f srt -) == *'AKDEC TEST CARD'* ]]
}

check_subtitled_mkv() {
  [[ $(ffmpeg -v error -i subtitled.mkv -f srt -) == *'AKDEC TEST CARD'* ]]
  ffmpeg -v error -xerror -i subtitled.mkv -map 0:v -f null -
}

check_tape_t42() {
  (($(stat -c %s tape.t42) % 42 == 0))
  [[ $(LC_ALL=C tr '\200-\377' '\0-\177' <tape.t42 | tr -d '\0') == *'AKDEC TEST CARD'* ]]
}

check_timecode_mov() {
  [[ $(ffprobe timecode.mov 2>&1) == *'timecode'*'10:00:00'[:\;]00* ]]
}

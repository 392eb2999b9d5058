# shellcheck shell=bash
# The files that the manual's recipes start from; see tests/elements/recipes.py.

make_cxadc_u8() {
  head -c 12000000 <(hacktv -m ntsc -s 28636363 -t uint8 -o - test) >cxadc.u8
}

make_sdr_s16() {
  head -c 16000000 <(hacktv -m pal -s 20000000 -t int16 -o - test) >sdr.s16
}

make_cxadc_flac() {
  [[ -f cxadc.u8 ]] || make_cxadc_u8
  flac --force-raw-format --endian=little --sign=unsigned --channels=1 --bps=8 \
    --sample-rate=28636 -0 -o cxadc.flac cxadc.u8
}

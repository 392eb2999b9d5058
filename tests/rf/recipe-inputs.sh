# shellcheck shell=bash
# The files that the manual's recipes start from; see tests/elements/recipes.py.

# A fifth of a second of what each receiver would give.
hackrf_transfer() {
  head -c 6400000 <(hacktv -m i -s 16000000 -t int8 -l 0.8 --filter --offset -2750000 -o - test 2>/dev/null)
}

rtl_sdr() {
  head -c 6400000 <(hacktv -m i -s 16000000 -t int8 -l 0.8 --filter --offset -500000 -o - test 2>/dev/null) |
    ffmpeg -v error -f s8 -ac 2 -ar 160000 -i - -ar 24000 -f u8 -
}

check_grey_mkv() {
  [[ $(ffmpeg -v error -i grey.mkv -vf signalstats,metadata=print:file=- -f null -) =~ YHIGH=[12][0-9]{2} ]]
}

make_link_cs8() {
  head -c 5000000 <(hacktv -m pal-fm -s 20250000 -t int8 -l 0.8 --filter -o - test) >link.cs8
}

make_disc_ldf() {
  "$PYTHON" -B -c '
import sys, carrier
sys.stdout.buffer.write(carrier.to_bytes(carrier.disc("pal", 0.121)[0], "s16le"))' |
    ffmpeg -v error -f s16le -ar 40000 -i - -c:a flac -f ogg disc.ldf
}

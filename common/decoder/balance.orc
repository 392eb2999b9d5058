# SPDX-License-Identifier: LGPL-2.1-or-later
# Picture adjustment of UYVY. Factors and offsets have 12 fractional bits, and
# results are limited to 0-255.

.function ak_orc_adjust_luma
.dest 2 samples void
.param 2 gain
.param 4 offset
.temp 1 luma
.temp 1 chroma
.temp 2 word
.temp 4 sum

splitwb luma, chroma, samples
convubw word, luma
mulswl sum, word, gain
addl sum, sum, offset
shrsl sum, sum, 12
convssslw word, sum
convsuswb luma, word
mergebw samples, chroma, luma


.function ak_orc_adjust_chroma
.dest 4 pairs void
.param 2 cosine
.param 2 sine
.const 4 grey_and_a_half 0x80800
.temp 2 lumas
.temp 2 chromas
.temp 1 blue
.temp 1 red
.temp 2 cb
.temp 2 cr
.temp 4 new_cb
.temp 4 new_cr
.temp 4 term

x2 splitwb lumas, chromas, pairs
xorw chromas, chromas, 0x8080
splitwb red, blue, chromas
convsbw cb, blue
convsbw cr, red
mulswl new_cb, cb, cosine
mulswl term, cr, sine
subl new_cb, new_cb, term
mulswl new_cr, cb, sine
mulswl term, cr, cosine
addl new_cr, new_cr, term
addl new_cb, new_cb, grey_and_a_half
addl new_cr, new_cr, grey_and_a_half
shrsl new_cb, new_cb, 12
shrsl new_cr, new_cr, 12
convssslw cb, new_cb
convssslw cr, new_cr
mergewl term, cb, cr
x2 convsuswb chromas, term
x2 mergebw pairs, chromas, lumas

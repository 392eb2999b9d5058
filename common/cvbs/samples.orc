# SPDX-License-Identifier: LGPL-2.1-or-later
# Sample formats to those of the input window. The scale stays as it is: the AGC
# takes it out.

.function ak_orc_samples_from_u16
.dest 2 out void
.source 2 in void
.const 2 sign 0x8000

xorw out, in, sign


.function ak_orc_samples_from_s8
.dest 2 out void
.source 1 in void

convsbw out, in


.function ak_orc_samples_from_u8
.dest 2 out void
.source 1 in void
.const 1 sign 0x80
.temp 1 centred

xorb centred, in, sign
convsbw out, centred


# Anything beyond 2^40, infinities and NaNs included, becomes 0.
.function ak_orc_samples_from_f32
.dest 4 out void
.source 4 in void
.const 4 no_sign 0x7fffffff
.const 4 largest 0x53800000
.temp 4 size
.temp 4 usable

andl size, in, no_sign
cmpgtsl usable, largest, size
andl out, in, usable


.function ak_orc_samples_from_f64
.dest 4 out void
.source 8 in void
.const 4 no_sign 0x7fffffff
.const 4 largest 0x53800000
.temp 4 single
.temp 4 size
.temp 4 usable

convdf single, in
andl size, single, no_sign
cmpgtsl usable, largest, size
andl out, single, usable


.function ak_orc_samples_from_s16be
.dest 2 out void
.source 2 in void

swapw out, in


# The top byte is padding, which need not repeat the sign.
.function ak_orc_samples_from_s24_32
.dest 4 out void
.source 4 in void
.temp 4 value

shll value, in, 8
shrsl value, value, 8
convlf out, value


.function ak_orc_samples_from_s32
.dest 4 out void
.source 4 in void

convlf out, in

# SPDX-License-Identifier: LGPL-2.1-or-later
# Sample formats to floats. Offset and scale stay as they are: the clamp and
# the AGC take them out.

.function ak_orc_samples_from_s16
.dest 4 out float
.source 2 in void
.temp 4 wide

convswl wide, in
convlf out, wide


.function ak_orc_samples_from_u16
.dest 4 out float
.source 2 in void
.temp 4 wide

convuwl wide, in
convlf out, wide


.function ak_orc_samples_from_s8
.dest 4 out float
.source 1 in void
.temp 2 word
.temp 4 wide

convsbw word, in
convswl wide, word
convlf out, wide


.function ak_orc_samples_from_u8
.dest 4 out float
.source 1 in void
.temp 2 word
.temp 4 wide

convubw word, in
convuwl wide, word
convlf out, wide


# Anything beyond 2^40, infinities and NaNs included, becomes 0.
.function ak_orc_samples_from_f32
.dest 4 out float
.source 4 in void
.const 4 no_sign 0x7fffffff
.const 4 largest 0x53800000
.temp 4 size
.temp 4 usable

andl size, in, no_sign
cmpgtsl usable, largest, size
andl out, in, usable

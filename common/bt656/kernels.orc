# SPDX-License-Identifier: LGPL-2.1-or-later
# Line kernels. In a 4:2:2 line, "uyvy" has chroma first and "yuyv" luma first.

.function ak_orc_even_bytes
.dest 1 d guint8
.source 2 s guint8
select0wb d, s

.function ak_orc_odd_bytes
.dest 1 d guint8
.source 2 s guint8
select1wb d, s

.function ak_orc_swap_16
.dest 2 d guint8
.source 2 s guint8
swapw d, s

.function ak_orc_swap_32
.dest 4 d guint8
.source 4 s guint8
swapl d, s

.function ak_orc_reverse_bits
.dest 1 d guint8
.source 1 s guint8
.temp 1 a
.temp 1 b
shrub a, s, 4
shlb b, s, 4
orb a, a, b
andb b, a, 0x33
shrub a, a, 2
andb a, a, 0x33
shlb b, b, 2
orb a, a, b
andb b, a, 0x55
shrub a, a, 1
andb a, a, 0x55
shlb b, b, 1
orb d, a, b

.function ak_orc_top_of_10_bits
.dest 1 d guint8
.source 2 s guint8
.temp 2 t
shruw t, s, 2
convwb d, t

.function ak_orc_first_of_4_bytes
.dest 1 d guint8
.source 4 s guint8
.temp 2 t
select0lw t, s
select0wb d, t

.function ak_orc_even_words
.dest 2 d guint8
.source 4 s guint8
select0lw d, s

.function ak_orc_shift_words
.dest 2 d guint16
.source 2 s guint8
.param 2 shift
shruw d, s, shift

.function ak_orc_swap_and_shift_words
.dest 2 d guint16
.source 2 s guint8
.param 2 shift
.temp 2 t
swapw t, s
shruw d, t, shift

.function ak_orc_swap_word_pairs
.dest 4 d guint16
.source 4 s guint16
swapwl d, s

.function ak_orc_average_10_bits
.dest 2 d guint16
.source 2 s guint16
.temp 2 a
.temp 2 b
andw a, d, 1023
andw b, s, 1023
avguw d, a, b

.function ak_orc_uyvy10_to_planes
.dest 4 y guint16
.dest 2 u guint16
.dest 2 v guint16
.source 8 s guint16
.temp 4 c
.temp 4 l
x2 splitlw l, c, s
x2 andw y, l, 1023
x2 andw c, c, 1023
splitlw v, u, c

.function ak_orc_planes_to_uyvy10
.dest 8 d guint16
.source 4 y guint16
.source 2 u guint16
.source 2 v guint16
.temp 4 c
mergewl c, u, v
x2 mergewl d, c, y

.function ak_orc_widen_to_10_bits
.dest 2 d guint16
.source 1 s guint8
.temp 2 t
convubw t, s
shlw d, t, 2

.function ak_orc_clamp_words
.dest 2 d guint16
.source 2 s guint16
.param 2 lowest
.param 2 highest
.temp 2 t
maxsw t, s, lowest
minsw d, t, highest

.function ak_orc_average
.dest 1 d guint8
.source 1 s guint8
avgub d, d, s

.function ak_orc_distance_from_mean
.accumulator 4 sum guint32
.source 1 s guint8
.source 1 a guint8
.source 1 b guint8
.temp 1 mean
avgub mean, a, b
accsadubl sum, s, mean

.function ak_orc_clear_of_codes
.dest 1 d guint8
.temp 1 t
maxub t, d, 1
minub d, t, 254

.function ak_orc_fill_16
.dest 2 d guint8
.param 2 word
copyw d, word

.function ak_orc_uyvy_to_y42b
.dest 2 y guint8
.dest 1 u guint8
.dest 1 v guint8
.source 4 s guint8
.temp 2 c
x2 splitwb y, c, s
splitwb v, u, c

.function ak_orc_yuyv_to_y42b
.dest 2 y guint8
.dest 1 u guint8
.dest 1 v guint8
.source 4 s guint8
.temp 2 c
x2 splitwb c, y, s
splitwb v, u, c

.function ak_orc_uyvy_to_i420
.dest 2 y1 guint8
.dest 2 y2 guint8
.dest 1 u guint8
.dest 1 v guint8
.source 4 s1 guint8
.source 4 s2 guint8
.temp 2 c1
.temp 2 c2
x2 splitwb y1, c1, s1
x2 splitwb y2, c2, s2
x2 avgub c1, c1, c2
splitwb v, u, c1

.function ak_orc_yuyv_to_i420
.dest 2 y1 guint8
.dest 2 y2 guint8
.dest 1 u guint8
.dest 1 v guint8
.source 4 s1 guint8
.source 4 s2 guint8
.temp 2 c1
.temp 2 c2
x2 splitwb c1, y1, s1
x2 splitwb c2, y2, s2
x2 avgub c1, c1, c2
splitwb v, u, c1

.function ak_orc_uyvy_to_nv12
.dest 1 y1 guint8
.dest 1 y2 guint8
.dest 1 uv guint8
.source 2 s1 guint8
.source 2 s2 guint8
.temp 1 c1
.temp 1 c2
splitwb y1, c1, s1
splitwb y2, c2, s2
avgub uv, c1, c2

.function ak_orc_yuyv_to_nv12
.dest 1 y1 guint8
.dest 1 y2 guint8
.dest 1 uv guint8
.source 2 s1 guint8
.source 2 s2 guint8
.temp 1 c1
.temp 1 c2
splitwb c1, y1, s1
splitwb c2, y2, s2
avgub uv, c1, c2

# Takes a where the mask is set and b elsewhere. With the sources offset from
# each other, it reorders 3-byte pixels, for which ORC has no element.
.function ak_orc_select
.dest 1 d guint8
.source 1 a guint8
.source 1 b guint8
.source 1 mask guint8
.temp 1 t
xorb t, a, b
andb t, t, mask
xorb d, t, b

.function ak_orc_gbrx_to_rgbx
.dest 4 d guint8
.source 4 s guint8
.temp 2 gb
.temp 2 rx
.temp 1 r
.temp 1 g
.temp 1 b
splitlw rx, gb, s
splitwb b, g, gb
select0wb r, rx
mergebw gb, r, g
mergebw rx, b, 255
mergewl d, gb, rx

.function ak_orc_gbrx_to_bgrx
.dest 4 d guint8
.source 4 s guint8
.temp 2 gb
.temp 2 rx
.temp 1 r
splitlw rx, gb, s
swapw gb, gb
select0wb r, rx
mergebw rx, r, 255
mergewl d, gb, rx

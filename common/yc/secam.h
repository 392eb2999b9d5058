/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* SECAM's FM demodulator. */

#pragma once

#include "common/line/filter.h"

typedef struct
{
  AkPhasors belled;
  AkPlane turns; /* from each element to the next, in radians */
  AkPlane emphasized; /* in codes */
  AkPlane least, most; /* that the result can be */
  AkFilter lowpass;
} AkSecam;

void ak_secam_init (AkSecam *secam);

/* Turns @band, which is centred on the bell, into codes of Cr or of Cb. */
void ak_secam_demodulate (
    AkSecam *secam, const AkPhasors *band, gboolean is_red, gfloat *out);

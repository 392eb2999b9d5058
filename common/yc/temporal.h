/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The motion-compensated frame comb, the last step of separation=3d.
 *
 * A line's demodulated band is C + L: the chroma, and the luma that fell into
 * the band. The same part of the scene in another frame gives C + r L, where r
 * is how far the subcarrier has turned against it. On a still NTSC picture r is
 * -1 in the next frame; in general it follows from the two lines' phases and
 * the motion vector, so any norm and any drift of the subcarrier will do.
 *
 * Each of the two frames before and the two after thus gives equations for C.
 * They are solved by weighted least squares, together with the estimate from
 * the own field. A frame weighs less where its luma differs, and in a second
 * pass where it disagrees with the first solution. So at a cut, a fade or any
 * motion that was not followed, the own field's estimate stands. It also does
 * where r is near 1, since such a frame says nothing about C. */

#pragma once

#include "common/yc/stripe.h"
#include "common/yc/motion.h"
#include "common/yc/separate.h"

/* The frames that it reads on either side. */
#define AK_TEMPORAL_FRAMES (AK_N_REFERENCES / 2)

typedef struct
{
  AkEvidence evidence[AK_N_REFERENCES];
  AkVectorField vectors[AK_N_REFERENCES];
  AkMotion motion;
} AkTemporal;

void ak_temporal_init (AkTemporal *temporal);

/* Whether the frame comb and the spectral filter work on @norm. */
gboolean ak_temporal_supports (AkNorm norm);

/* Demodulates a composite line that has become final, so that the frames around
 * it can refer to it. */
void ak_temporal_keep (AkSeparator *separator, AkHeldLine *held);

/* Corrects the separated chroma of those of the AK_MOTION_ROWS rows from
 * window[0] that have the norm and format of @model, which is one of the
 * stripe's lines. window[0] is the line just above @stripe. */
void ak_temporal_refine (AkTemporal *temporal, const AkStripe *stripe,
    const AkLine *model, AkRow *const *window);

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Measures and undoes the droop behind a coupling capacitor that is too small.
 *
 * Such a capacitor pulls the signal towards its mean, so that each line tilts
 * and a bright area leaves a dark smear. From one line to the next, the back
 * porch then falls in proportion to the height of the line above that mean. A
 * regression over the lines finds the factor, and adding so much of the
 * signal's integral restores the picture. */

#pragma once

#include "common/cvbs/sync.h"
#include "common/line/plane.h"

/* Starts as zeros. */
typedef struct
{
  AkSpan previous;
  /* Means of x, a line's mean level, and y, the fall of the porch after it. */
  AkMean x, y, xx, xy, yy;
  AkMean porch;
  gdouble share; /* of a level that is lost in a line; 0 if it is negligible */
} AkDroop;

/* Takes the next line, as sync separation gave it. Only scanned lines count. */
void ak_droop_add_line (AkDroop *droop, const AkSpan *span);

/* Sets the share from the lines so far. */
void ak_droop_update (AkDroop *droop);

/* Corrects the depth of @span, whose porch has drooped since the tip. */
void ak_droop_correct_depth (const AkDroop *droop, AkSpan *span);

/* Restores @samples, the line of @span at @gain codes for each input unit. */
void ak_droop_restore (const AkDroop *droop, const AkSpan *span, gdouble gain,
    guint samples_per_line, AkSamples *samples);

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Video whose rate is just above the analog one, such as 30 frames a second,
 * either repeats a frame now and then or is merely labelled so. This finds the
 * caption pairs of such repeats. For higher rates, see repeats.h. */

#pragma once

#include "common/vbi/slicer.h"

/* Of one field. Starts as all zero. */
typedef struct
{
  guint64 frames;
  AkVbiReading last;
  guint run; /* frames in a row that had its pair */
  /* Frames with the pair of the one before, by whether the waveform was the
   * same too. */
  guint64 n_identical, n_varied;
  gboolean off_schedule; /* a repeat was due and did not come */
  gboolean has_repeat; /* the run has one that has not been left out yet */
} AkVbiRareRepeats;

/* Whether the pair in @reading is to be left out. Call it for every frame, with
 * the @duration of one in analog frames. */
gboolean ak_vbi_is_rare_repeat (
    AkVbiRareRepeats *repeats, gdouble duration, const AkVbiReading *reading);

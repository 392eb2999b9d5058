/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An encoder for what hacktv lacks. It takes its figures from ITU-R BT.470,
 * BT.1358 and SMPTE 170M, and none from the decoder's tables. */

#pragma once

#include "common/vbi/words.h"
#include "tests/support/cvbs-image.h"
#include "tests/support/cvbs-wave.h"

/* Zeros give a standard signal. */
typedef struct
{
  AkNorm norm;
  guint frames;
  const Image *image; /* NULL for bars */
  AkConnection connection; /* 0 for composite, or component if progressive */
  AkVbiWords words;

  gboolean monochrome;
  guint console_lines; /* of a frame that is a single field */
  gdouble cycles; /* of subcarrier in a line */
  gdouble cycle_wobble; /* peak change in those, as a VCR's lines vary */
  gdouble chroma_loss; /* share of burst and chroma alike */
  gdouble phase_error; /* of chroma against the burst, in degrees */
  gdouble sync_loss; /* share of its depth */

  gboolean false_syncs; /* Macrovision's, with its AGC pulses */
  guint stripe_lines; /* of every 20, those whose burst starts inverted */

  /* For a VCR, whose subcarrier keeps to the ADC's time: the wow that the
   * channel is going to add, and its frequency. */
  gdouble wow, wow_rate;
  Image *const *movie; /* an image for each frame, in place of @image */
} Encoding;

/* Starts with line 1, and has two samples for each pixel. */
Wave *encode (Encoding encoding);

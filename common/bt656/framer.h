/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Frame sync: pairs fields, follows changes of raster and says when a frame is
 * complete. A frame that fits is given out at once; one that suggests another
 * raster waits for the fields after it.
 *
 * Call ak_framer_next() whenever line sync has added lines, until it fails. */

#pragma once

#include "common/bt656/placement.h"
#include "common/bt656/rate.h"

/* Measured rasters that are kept, for the frames that point to them. */
#define AK_FRAMER_RASTERS 8

/* Whether the framer may wait for more lines before it decides. */
typedef enum
{
  AK_URGENCY_NONE,
  AK_URGENCY_FULL, /* there is no room to wait for more lines */
  AK_URGENCY_FLUSH, /* no more lines will come */
} AkUrgency;

typedef struct
{
  AkFields fields;
  AkPlacer placer;
  AkGeometry geometry; /* without a raster until one is found */
  AkPeriod period;
  gint last_f; /* of the field before the queue, or -1 */
  guint inconclusive; /* how many fields detection last had, if too few */
  guint misfits; /* frames in a row with too many or too few lines */
  guint steady_misfits; /* the same, if no row of the picture moved */
  gboolean starting; /* the next frame is the first of its raster */
  guint rejected_length; /* of a field that fitted no raster */
  guint too_tall, tall_fields; /* rows beyond the limit, and how often seen */

  AkRaster candidate; /* the last that detection measured */
  AkRaster rasters[AK_FRAMER_RASTERS];
  guint n_rasters; /* ever stored; the oldest is overwritten */
} AkFramer;

/* Where a frame lies in its stream: it may be cut short there, not damaged. */
typedef struct
{
  gboolean first, last;
} AkFrameEnds;

void ak_framer_init (
    AkFramer *framer, const AkLines *lines, const AkWindow *window);

/* Starts on a new count of lines, but expects the same raster. */
void ak_framer_restart (AkFramer *framer);
void ak_framer_forget_raster (AkFramer *framer);

/* Fills @placement with the next frame, if one is complete. @previous is the
 * frame before it, which helps to find where lines went missing. */
gboolean ak_framer_next (AkFramer *framer, AkUrgency urgency,
    const AkPlacement *previous, AkPlacement *placement, AkFrameEnds *ends);

/* The index of the oldest line that may still be used. */
gint64 ak_framer_oldest_line (const AkFramer *framer);

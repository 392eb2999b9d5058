/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A frame as the parser hands it out: where in the window each line is. */

#pragma once

#include "common/bt656/form.h"

typedef struct
{
  const AkRaster *raster;
  guint bus_width;
  gint fps_n, fps_d;
  gint64 frame_size; /* the usual bytes from one frame to the next */
} AkStreamFormat;

typedef struct
{
  const AkForm *form;
  const guint8 *samples;
} AkSource;

/* Black without samples; the mean of both sources if both have them. */
typedef struct
{
  AkSource first, second;
  gboolean concealed;
} AkRow;

typedef struct
{
  AkStreamFormat format;
  AkPacking packing;
  gint64 position, end; /* of line 1, and past the last line that was found */
  gboolean damaged; /* the picture is not as it was sent */
  gboolean damaged_outside; /* nor is some line outside it */
  AkRow lines[AK_MAX_LINES + 1]; /* by line number */
} AkFrame;

/* What is known of a stream other than from its bytes; 0 where nothing is. */
typedef struct
{
  AkLayout layout;
  guint bus_width;
  gint fps_n, fps_d;
  const AkRaster *uncoded; /* the raster, should there be no timing codes */
} AkHints;

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What goes into the parser besides bytes, and what comes out. A frame holds no
 * pixels: it says where in the parser's window each line is, and render.h makes
 * an image of that. */

#pragma once

#include "common/bt656/acquire.h"

typedef struct
{
  const AkRaster *raster; /* if measured, it lasts only as long as its frame */
  guint bus_width;
  gint fps_n, fps_d;
  gint64 frame_size; /* the usual bytes from one frame to the next */
  guint bit_depth;
  gboolean rate_assumed; /* neither the bytes nor a hint gave it */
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
  gint channel; /* the number in its timing codes, or -1 */
  gint64 position, end; /* of line 1, and past the last line that was found */
  gboolean damaged; /* the picture is not as it was sent */
  gboolean damaged_outside; /* nor is some line outside it */
  AkRow lines[AK_MAX_RASTER_LINES + 1]; /* by line number */
} AkFrame;

/* The values of bt656parse's component-order property. */
typedef enum
{
  AK_ORDER_AUTO,
  AK_ORDER_CHROMA_FIRST,
  AK_ORDER_LUMA_FIRST,
} AkOrder;

/* What is known of a stream other than from its bytes; 0 where nothing is. */
typedef struct
{
  AkLayout layout;
  guint bus_width;
  gint fps_n, fps_d;
  const AkRaster *uncoded; /* the raster, should there be no timing codes */
  guint bit_depth; /* likewise */
  gboolean rate_forced; /* the rate holds whatever the raster */
  guint picture_start; /* the line of the top row of 525i: 22 or 23 */
  AkOrder order;
  AkChannelChoice channel;
} AkHints;

/* The order that @hints give, by either of the two ways to give one. */
static inline AkOrder
ak_hints_order (const AkHints *hints)
{
  if (hints->order != AK_ORDER_AUTO)
    return hints->order;
  return hints->layout == AK_LAYOUT_16_YC ? AK_ORDER_LUMA_FIRST
      : hints->layout == AK_LAYOUT_16_CY  ? AK_ORDER_CHROMA_FIRST
                                          : AK_ORDER_AUTO;
}

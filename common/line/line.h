/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One line of analog video, as the front end hands it to the back end: clamped,
 * scaled to codes and resampled to the raster's rate, but not yet separated. */

#pragma once

#include "common/decoder/norm.h"
#include "common/decoder/status.h"
#include "common/line/dropoutlist.h"
#include "common/line/format.h"
#include "common/line/kernels.h"

typedef enum
{
  AK_LINE_NONE, /* stands before the first line and after the last */
  AK_LINE_BLANK, /* sent as black */
  AK_LINE_NO_SIGNAL, /* sent as the no-signal picture */
  AK_LINE_DATA, /* a VBI line, which no filter or picture control touches */
  AK_LINE_PICTURE,
} AkLineKind;

typedef struct
{
  /* Only data and picture lines need samples. */
  AkSamples luma; /* composite, or the Y of S-Video and component */
  union
  {
    AkSamples subcarrier; /* S-Video's C */
    AkPhasors chroma; /* component's Cb and Cr, in codes */
  };

  AkLineKind kind;
  AkFormat format;
  guint number;
  gdouble position; /* in the input; passed on to the sink */
  guint data_width; /* how many of the active samples are data, from the left */
  AkNorm norm;
  gboolean has_color; /* only a picture line may have */
  gboolean has_setup; /* black is 7.5 IRE above blanking */

  /* These count only on a line that has colour. */
  gdouble phase; /* of the U axis at AK_BURST_CENTRE, in cycles */
  gdouble cycles; /* of subcarrier until the next line's burst */
  gint alternation; /* PAL's sign of V; 1 on NTSC and on SECAM's red lines */
  gdouble chroma_gain; /* 1 for a burst of the nominal size */

  /* Optional: dropouts that the source knows of. The back end empties it. */
  AkDropoutList dropouts;

  /* Optional: the front end's status at this line; see ak_back_get_status(). */
  gboolean has_status;
  AkStatus status;
} AkLine;

/* The share of blanking to white that lies above black. */
static inline gdouble
ak_line_picture_share (const AkLine *line)
{
  return line->has_setup && line->kind == AK_LINE_PICTURE ? 1 - AK_SETUP : 1;
}

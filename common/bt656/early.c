/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The AK8856's picture is on lines 22-261 and 285-524, and the lines next to it
 * are exactly blank. */

#include "common/bt656/early.h"

#include "common/bt656/unpack.h"
#include "common/log/log.h"

#include <string.h>

#define AK_LOG_CATEGORY "bt656parse"

typedef enum
{
  MISSING,
  BLANK,
  PICTURE,
} Content;

static Content
content_of (const AkPlacement *placement, const AkWindow *window, guint number)
{
  const AkLine *line = &placement->lines[number];
  const guint8 *samples = ak_line_samples (line, window, AK_WIDTH);
  AkLineBuffer scratch;

  if (!samples || line->form->bus_width != 8)
    return MISSING;
  samples = ak_unpack_8_bits (line->form, samples, AK_WIDTH, &scratch);
  return samples[0] == AK_NO_CHROMA && samples[1] == AK_BLACK &&
          memcmp (samples, samples + 2, 2 * AK_WIDTH - 2) == 0
      ? BLANK
      : PICTURE;
}

static gboolean
both_fields_have (const AkPlacement *placement, const AkWindow *window,
    guint number, Content content)
{
  return content_of (placement, window, number) == content &&
      content_of (placement, window, number + 263) == content;
}

static gboolean
is_early (const AkPlacement *placement, const AkWindow *window, gboolean was)
{
  if (placement->miscounted)
    return was;
  if (was)
    return !both_fields_have (placement, window, 262, PICTURE);
  return both_fields_have (placement, window, 22, PICTURE) &&
      both_fields_have (placement, window, 21, BLANK) &&
      both_fields_have (placement, window, 262, BLANK);
}

void
ak_early_picture_apply (gboolean *early, guint picture_start,
    AkPlacement *placement, const AkWindow *window)
{
  for (AkVBits v_bits = 0; v_bits < AK_N_V_BITS; v_bits++) {
    const AkRaster *raster = ak_raster_get_early (v_bits);
    gboolean was = *early;

    if (placement->raster != ak_raster_get (AK_SCAN_525I, v_bits))
      continue;
    *early = picture_start ? picture_start == raster->picture_start[0]
                           : is_early (placement, window, was);
    if (*early != was)
      AK_DEBUG ("the picture starts on line %d", *early ? 22 : 23);
    if (*early)
      placement->raster = raster;
  }
}

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Tells which lines of a raster are picture, data or blanking. */

#pragma once

#include "common/line/line.h"

/* WSS shares the top line of a 625-line picture, up to 42.5 µs. */
#define AK_WSS_WIDTH 442

/* Sets the kind and the data width of @line from its number. */
static inline void
ak_line_classify (AkLine *line, const AkRaster *raster, gboolean has_signal)
{
  gboolean is_vbi = ak_raster_is_vbi (raster, line->number);
  gint row = ak_raster_row_of_line (raster, line->number);

  line->data_width = 0;
  if (is_vbi && row < 0) {
    line->kind = has_signal ? AK_LINE_DATA : AK_LINE_BLANK;
    line->data_width = AK_WIDTH;
  } else if (ak_raster_v_bit (raster, line->number)) {
    line->kind = AK_LINE_BLANK;
  } else {
    line->kind = has_signal ? AK_LINE_PICTURE : AK_LINE_NO_SIGNAL;
    if (is_vbi && row == 0 && raster->n_fields == 2)
      line->data_width = AK_WSS_WIDTH;
  }
}

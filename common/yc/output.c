/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The output's cadence. */

#include "common/yc/output.h"

#include "common/decoder/picture.h"

static void
emit (AkOutput *output, AkCvbsLine *line, const guint8 *uyvy)
{
  line->number = output->next;
  line->kind = uyvy ? AK_PIXELS_UYVY : AK_PIXELS_BLACK;
  line->pixels = uyvy;
  output->next = output->next % output->format.lines + 1;
  output->sink (line, output->user_data);
}

static void
emit_no_signal (AkOutput *output, AkCvbsLine *line, AkNoSignal no_signal)
{
  guint8 uyvy[2 * AK_WIDTH];

  if (ak_raster_row_of_line (&output->raster, output->next) < 0) {
    emit (output, line, NULL);
    return;
  }
  ak_picture_draw_no_signal (no_signal, &output->seed, uyvy, AK_WIDTH);
  emit (output, line, uyvy);
}

void
ak_output_send (AkOutput *output, const AkLine *line, AkNoSignal no_signal,
    const guint8 *uyvy)
{
  AkCvbsLine out = { &output->raster, .position = line->position };
  gint lines = line->format.lines, missing;

  if (line->format.scan != output->format.scan ||
      line->format.lines != output->format.lines) {
    output->format = line->format;
    output->raster = ak_format_raster (line->format);
    output->next = line->number;
    output->lead = 0;
    out.new_raster = TRUE;
  }

  missing = (line->number + lines - output->next) % lines;
  if (missing > 0 && output->lead + missing > lines / 2) {
    output->lead--;
    return;
  }
  output->lead += missing;
  for (; missing > 0; missing--)
    emit_no_signal (output, &out, no_signal);

  out.has_signal = line->kind >= AK_LINE_DATA;
  if (line->kind == AK_LINE_NO_SIGNAL)
    emit_no_signal (output, &out, no_signal);
  else
    emit (output, &out, line->kind == AK_LINE_BLANK ? NULL : uyvy);
}

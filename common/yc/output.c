/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The output's cadence. */

#include "common/yc/output.h"

#include "common/decoder/picture.h"
#include "common/log/log.h"
#include "common/yc/pack.h"

#define AK_LOG_CATEGORY "cvbsdec"

static void
emit (AkOutput *output, AkCvbsLine *line, gconstpointer uyvy)
{
  line->number = output->next;
  line->kind = uyvy ? output->pixels : AK_PIXELS_BLACK;
  line->pixels = uyvy;
  output->next = output->next % output->format.lines + 1;
  output->sink (line, output->user_data);
}

static void
emit_no_signal (AkOutput *output, AkCvbsLine *line)
{
  guint8 uyvy[2 * AK_WIDTH];
  guint16 words[2 * AK_WIDTH];

  if (ak_raster_row_of_line (&output->raster, output->next) < 0) {
    emit (output, line, NULL);
    return;
  }
  ak_picture_draw_no_signal (output->no_signal, &output->seed, uyvy, AK_WIDTH);
  if (output->pixels == AK_PIXELS_UYVY10) {
    ak_pack_widen (uyvy, words, G_N_ELEMENTS (words));
    emit (output, line, words);
  } else {
    emit (output, line, uyvy);
  }
}

void
ak_output_send (AkOutput *output, const AkLine *line, gconstpointer uyvy)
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
    AK_DEBUG ("The output starts at line %u of a %d-line raster", line->number,
        lines);
  }

  missing = (line->number + lines - output->next) % lines;
  if (missing > 0 && output->lead + missing > lines / 2) {
    AK_LOG (
        "Leaving out line %u, as line %u is due", line->number, output->next);
    output->lead--;
    return;
  }
  if (missing > 0)
    AK_DEBUG ("The line count jumped to %u: making up %d lines", line->number,
        missing);
  output->lead += missing;
  for (; missing > 0; missing--)
    emit_no_signal (output, &out);

  out.has_signal = line->kind >= AK_LINE_DATA;
  if (line->kind == AK_LINE_NO_SIGNAL)
    emit_no_signal (output, &out);
  else
    emit (output, &out, line->kind == AK_LINE_BLANK ? NULL : uyvy);
}

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Places each line. The chips toggle the field even when the signal does not,
 * so two pictures of 240p or 288p make one frame. */

#include "common/sim/gather.h"

#include "common/decoder/picture.h"

#include <string.h>

static void
draw_black (guint8 *uyvy)
{
  guint32 seed = 0;

  ak_picture_draw_no_signal (AK_NO_SIGNAL_BLACK, &seed, uyvy, AK_WIDTH);
}

void
ak_sim_gather_init (AkSimGather *gather)
{
  memset (gather, 0, sizeof *gather);
  for (guint line = 0; line < AK_MAX_LINES; line++)
    draw_black (gather->frame.lines[line]);
}

gboolean
ak_sim_gather_add (AkSimGather *gather, const AkCvbsLine *line)
{
  const AkRaster *input = line->raster;
  const AkRaster *output = ak_raster_get (input->scan, AK_V_BITS_LONG);
  guint number = line->number;

  if (line->new_raster)
    ak_sim_gather_init (gather);
  gather->frame.scan = input->scan;
  gather->has_lines = TRUE;
  gather->from_top |= number <= input->vbi[0].first;

  if (gather->second_field)
    number += output->picture_start[1] - output->picture_start[0];
  if (number <= output->lines && line->pixels)
    memcpy (gather->frame.lines[number - 1], line->pixels, 2 * AK_WIDTH);
  else if (number <= output->lines)
    draw_black (gather->frame.lines[number - 1]);

  if (!gather->from_top || line->number != input->lines)
    return FALSE;
  if (input->n_fields < output->n_fields)
    gather->second_field = !gather->second_field;
  return !gather->second_field;
}

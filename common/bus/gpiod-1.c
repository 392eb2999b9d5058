/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* libgpiod 1.6, where an output is a line that its chip owns. */

#include "common/bus/gpiod-compat.h"

gboolean
ak_gpiod_get_info (AkGpiodChip *chip, guint offset, AkGpiodInfo *info)
{
  struct gpiod_line *line = gpiod_chip_get_line (chip, offset);

  if (!line)
    return FALSE;
  info->name = g_strdup (gpiod_line_name (line));
  info->consumer = g_strdup (gpiod_line_consumer (line));
  return TRUE;
}

AkGpiodOutput *
ak_gpiod_request (AkGpiodChip *chip, guint offset, gboolean high)
{
  struct gpiod_line *line = gpiod_chip_get_line (chip, offset);

  if (!line || gpiod_line_request_output (line, AK_GPIOD_CONSUMER, high) < 0)
    return NULL;
  return (AkGpiodOutput *) line;
}

gboolean
ak_gpiod_set (AkGpiodOutput *output, gboolean high)
{
  return gpiod_line_set_value ((struct gpiod_line *) output, high) == 0;
}

void
ak_gpiod_release (AkGpiodOutput *output)
{
  gpiod_line_release ((struct gpiod_line *) output);
}

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* libgpiod 2, where an output is a request for one line. */

#include "common/bus/gpiod-compat.h"

#include <errno.h>

static enum gpiod_line_value
to_value (gboolean high)
{
  return high ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE;
}

gboolean
ak_gpiod_get_info (AkGpiodChip *chip, guint offset, AkGpiodInfo *info)
{
  struct gpiod_line_info *line = gpiod_chip_get_line_info (chip, offset);

  if (!line)
    return FALSE;
  info->name = g_strdup (gpiod_line_info_get_name (line));
  info->consumer = g_strdup (gpiod_line_info_get_consumer (line));
  gpiod_line_info_free (line);
  return TRUE;
}

AkGpiodOutput *
ak_gpiod_request (AkGpiodChip *chip, guint offset, gboolean high)
{
  struct gpiod_line_settings *settings = gpiod_line_settings_new ();
  struct gpiod_line_config *lines = gpiod_line_config_new ();
  struct gpiod_request_config *config = gpiod_request_config_new ();
  struct gpiod_line_request *request = NULL;
  gint code;

  if (settings && lines && config) {
    gpiod_request_config_set_consumer (config, AK_GPIOD_CONSUMER);
    gpiod_line_settings_set_direction (settings, GPIOD_LINE_DIRECTION_OUTPUT);
    gpiod_line_settings_set_output_value (settings, to_value (high));
    if (gpiod_line_config_add_line_settings (lines, &offset, 1, settings) == 0)
      request = gpiod_chip_request_lines (chip, config, lines);
  }

  code = errno;
  gpiod_request_config_free (config);
  gpiod_line_config_free (lines);
  gpiod_line_settings_free (settings);
  errno = code;
  return (AkGpiodOutput *) request;
}

gboolean
ak_gpiod_set (AkGpiodOutput *output, gboolean high)
{
  enum gpiod_line_value value = to_value (high);

  return gpiod_line_request_set_values (
             (struct gpiod_line_request *) output, &value) == 0;
}

void
ak_gpiod_release (AkGpiodOutput *output)
{
  gpiod_line_request_release ((struct gpiod_line_request *) output);
}

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The log handler for common/. */

#include "gst/shared/gstaklog.h"

#include "common/log/log.h"

#include <gst/gst.h>

static void G_GNUC_PRINTF (2, 0)
    forward (const AkLogSite *site, const gchar *format, va_list arguments)
{
#ifndef GST_DISABLE_GST_DEBUG
  GstDebugLevel level = (GstDebugLevel) site->level;
  GstDebugCategory *category = NULL;

  if (level > _gst_debug_min)
    return;
  /* This finds the category if its element has made it already. */
  GST_DEBUG_CATEGORY_INIT (category, site->category, 0, site->category);
  if (level <= gst_debug_category_get_threshold (category))
    gst_debug_log_valist (category, level, site->file, site->function,
        site->line, NULL, format, arguments);
#endif
}

void
gst_ak_log_init (void)
{
  ak_log_set_handler (forward);
}

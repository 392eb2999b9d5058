/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Logging for code that knows nothing of GStreamer.
 *
 * A file defines AK_LOG_CATEGORY as the name of the GStreamer debug category
 * that a user would turn on, which is that of the element it works for. The
 * plugin installs a handler that passes the messages there. */

#pragma once

#include <glib.h>

/* The values are those of GstDebugLevel. */
typedef enum
{
  AK_LOG_LEVEL_WARNING = 2,
  AK_LOG_LEVEL_DEBUG = 5,
  AK_LOG_LEVEL_LOG = 6,
} AkLogLevel;

typedef struct
{
  AkLogLevel level;
  const gchar *category, *file, *function;
  gint line;
} AkLogSite;

typedef void (*AkLogHandler) (
    const AkLogSite *site, const gchar *format, va_list arguments);

/* Until this is called, messages are dropped. */
void ak_log_set_handler (AkLogHandler handler);

void ak_log (const AkLogSite *site, const gchar *format, ...)
    G_GNUC_PRINTF (2, 3);

#define AK_LOG_AT(level, ...) \
  ak_log (&(const AkLogSite){ level, AK_LOG_CATEGORY, __FILE__, G_STRFUNC, \
              __LINE__ }, \
      __VA_ARGS__)

/* For something that went wrong, and that the code works around. */
#define AK_WARNING(...) AK_LOG_AT (AK_LOG_LEVEL_WARNING, __VA_ARGS__)
/* For each decision: a lock, a layout, a norm, a loss. */
#define AK_DEBUG(...) AK_LOG_AT (AK_LOG_LEVEL_DEBUG, __VA_ARGS__)
/* For each frame. The arguments are always evaluated, so keep them cheap. */
#define AK_LOG(...) AK_LOG_AT (AK_LOG_LEVEL_LOG, __VA_ARGS__)

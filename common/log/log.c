/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Passes log messages to the installed handler. */

#include "common/log/log.h"

#include <stdatomic.h>

static _Atomic AkLogHandler installed;

void
ak_log_set_handler (AkLogHandler handler)
{
  installed = handler;
}

void
ak_log (const AkLogSite *site, const gchar *format, ...)
{
  AkLogHandler handler = installed;
  va_list arguments;

  if (!handler)
    return;
  va_start (arguments, format);
  handler (site, format, arguments);
  va_end (arguments);
}

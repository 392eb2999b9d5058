/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Field sync: finds the runs of broad pulses, and numbers the lines. */

#pragma once

#include "common/cvbs/sync.h"
#include "common/line/format.h"

/* Times are in half lines. */
typedef struct
{
  gint64 start;
  guint length;
} AkFieldSync;

typedef struct
{
  gint64 now; /* the start of the next line */
  guint gap, run; /* without and with broad pulses */
} AkFieldFinder;

/* Returns TRUE and sets @found when field sync ends in @span. */
gboolean ak_field_finder_push (
    AkFieldFinder *finder, const AkSpan *span, AkFieldSync *found);

/* Tells the format from one field sync and the next. */
gboolean ak_format_from_spacing (
    const AkFieldSync *first, const AkFieldSync *second, AkFormat *format);

/* Tells it, less surely, from the length of one. */
gboolean ak_format_from_length (const AkFieldSync *sync, AkFormat *format);

/* The number of the line that starts at @time. */
guint ak_format_line_at (AkFormat format, const AkFieldSync *sync, gint64 time);

typedef struct
{
  AkFormat format;
  guint line; /* the number of the line to come */
  AkFieldFinder finder;
  guint unconfirmed; /* lines since field sync came where it was due */
  gboolean contradicted; /* the last one came elsewhere */
} AkLineCounter;

/* Returns the number of the line @span. */
guint ak_line_counter_push (AkLineCounter *counter, const AkSpan *span);

gboolean ak_line_counter_is_locked (const AkLineCounter *counter);

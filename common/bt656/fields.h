/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Field sync: groups lines into fields, which here are runs of lines with V = 0
 * and one value of F. A change of F or V counts once it has lasted a few lines,
 * so glitches are ignored.
 *
 * ak_fields_advance() takes new lines from the ring and queues the fields. The
 * framer reads the queue, and pops the fields that it has made frames of. */

#pragma once

#include "common/bt656/lines.h"

typedef struct
{
  gint64 first, last; /* indexes of its lines */
  guint f;
  gboolean closed; /* otherwise it is still growing */
  /* An edge is firm if V was seen to change exactly there. */
  gboolean top_firm, bottom_firm;
  gboolean reviewed; /* it was found not to begin another raster */
} AkField;

#define AK_FIELDS_CAPACITY 8

/* A field that grows longer than this is cut off. */
#define AK_MAX_RUN (AK_MAX_RASTER_LINES + 15)

typedef struct
{
  const AkLines *lines;
  const AkWindow *window;
  AkField queue[AK_FIELDS_CAPACITY];
  guint length;

  gint64 next; /* the first line that was not looked at */
  guint state; /* the flags that hold at present */
  guint pending, streak; /* other flags, and on how many lines in a row */
  gint64 streak_start;
  gboolean had_short_blanking; /* of one or two lines, above the last field */
} AkFields;

void ak_fields_restart (AkFields *fields);

/* Takes in new lines while the queue has room. Returns whether it took all. */
gboolean ak_fields_advance (AkFields *fields);

/* If the new lines only lengthen the growing field, how many more like them may
 * come before ak_fields_advance() is due; otherwise 0. */
guint ak_fields_can_wait_for (const AkFields *fields);

/* Ends the growing field, if any, because no more of it will come. */
void ak_fields_close (AkFields *fields);

/* Ends a field at line @last and starts another at line @next, or none if the
 * field does not reach that far. */
void ak_fields_split (AkFields *fields, guint index, gint64 last, gint64 next);

void ak_fields_pop (AkFields *fields, guint count);
guint ak_fields_count_closed (const AkFields *fields);

static inline gint
ak_field_length (const AkField *field)
{
  return field->last - field->first + 1;
}

guint ak_lines_count_damaged (const AkLines *lines, gint64 first, gint64 last);

/* Both edges are firm and no line is damaged, so its length is a fact. */
gboolean ak_field_is_clean (const AkField *field, const AkLines *lines);

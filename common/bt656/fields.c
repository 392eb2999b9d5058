/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Field sync. */

#include "common/bt656/fields.h"

#include "common/bt656/blanking.h"
#include "common/log/log.h"

#include <string.h>

#define AK_LOG_CATEGORY "bt656parse"

/* F says nothing that matters during blanking. */
#define BLANKING AK_CODE_V

#define MAX_WAITING 32

void
ak_fields_restart (AkFields *fields)
{
  *fields = (AkFields){ fields->lines, fields->window,
    .next = fields->lines->end, .state = BLANKING };
}

static guint
state_of (const AkLine *line)
{
  return line->flags & AK_CODE_V ? BLANKING : line->flags & AK_CODE_F;
}

static AkField *
growing_field (AkFields *fields)
{
  AkField *newest = &fields->queue[MAX (fields->length, 1) - 1];

  return fields->length && !newest->closed ? newest : NULL;
}

/* Whether V changes between line @index and the one before it. */
static gboolean
is_firm_edge (const AkLines *lines, gint64 index)
{
  const AkLine *above = ak_lines_get (lines, index - 1);
  const AkLine *below = ak_lines_get (lines, index);

  return above->known && below->known && !above->doubtful && !below->doubtful &&
      !below->after_jump && ((above->flags ^ below->flags) & AK_CODE_V);
}

void
ak_fields_close (AkFields *fields)
{
  AkField *field = growing_field (fields);

  if (field) {
    field->closed = TRUE;
    field->bottom_firm = is_firm_edge (fields->lines, field->last + 1);
    AK_LOG ("field with F=%u and %d lines of V=0", field->f,
        ak_field_length (field));
  }
  fields->state = BLANKING;
  fields->streak = 0;
}

static void
enter_pending_state (AkFields *fields, gint64 index)
{
  const AkLine *above = ak_lines_get (fields->lines, fields->streak_start - 3);

  ak_fields_close (fields);
  fields->state = fields->pending;
  if (fields->state == BLANKING)
    return;
  fields->had_short_blanking = above->known && !(above->flags & AK_CODE_V);
  fields->queue[fields->length++] =
      (AkField){ fields->streak_start, index, fields->state != 0,
        .top_firm = is_firm_edge (fields->lines, fields->streak_start) };
}

/* At the chips' width, only a line's samples can tell very short blanking from
 * a wrong V bit: they are blank where those of the line above are not. */
static gboolean
is_plainly_blanking (const AkFields *fields, gint64 index)
{
  return ak_blanking_fills_line (fields->lines, fields->window, index) &&
      (fields->had_short_blanking ||
          !ak_blanking_fills_line (fields->lines, fields->window, index - 1));
}

/* How many lines in a row it takes to believe a change to @state at line
 * @index. Scalers and sensors may send very little vertical blanking. */
static guint
lines_to_confirm (const AkFields *fields, gint64 index, guint state)
{
  const AkLine *line = ak_lines_get (fields->lines, index);
  gboolean starts_blanking =
      state == BLANKING && line->intact && !line->doubtful;

  if (fields->lines->width == AK_WIDTH)
    return starts_blanking && is_plainly_blanking (fields, index) ? 1 : 3;
  return starts_blanking ? 1 : 2;
}

static void
take_line (AkFields *fields, gint64 index)
{
  const AkLine *line = ak_lines_get (fields->lines, index);
  guint state = state_of (line);

  if (!line->known ||
      (line->doubtful && fields->streak && state != fields->pending))
    return;
  if (state == fields->state) {
    fields->streak = 0;
    if (state != BLANKING)
      growing_field (fields)->last = index;
    return;
  }
  if (!fields->streak || state != fields->pending) {
    fields->pending = state;
    fields->streak = 0;
    fields->streak_start = index;
  }
  if (++fields->streak >= lines_to_confirm (fields, index, state))
    enter_pending_state (fields, index);
}

/* Takes the lines that only lengthen the growing field, as take_line() would.
 */
static void
take_alike_lines (AkFields *fields)
{
  gint64 next = fields->next;

  if (fields->state == BLANKING || fields->streak)
    return;
  for (;; next++) {
    const AkLine *line = ak_lines_get (fields->lines, next);

    if (!line->known || line->flags != fields->state)
      break;
  }
  if (next > fields->next)
    growing_field (fields)->last = next - 1;
  fields->next = next;
}

gboolean
ak_fields_advance (AkFields *fields)
{
  /* One place stays free for a split. */
  while (fields->next < fields->lines->end &&
      fields->length < AK_FIELDS_CAPACITY - 1) {
    take_alike_lines (fields);
    if (fields->next < fields->lines->end)
      take_line (fields, fields->next++);
  }
  return fields->next == fields->lines->end;
}

guint
ak_fields_can_wait_for (const AkFields *fields)
{
  gint64 waiting = fields->lines->end - fields->next;

  if (waiting <= 0 || waiting >= MAX_WAITING || fields->state == BLANKING ||
      fields->streak ||
      ak_lines_get (fields->lines, fields->lines->end - 1)->flags !=
          fields->state)
    return 0;
  return MAX_WAITING - waiting;
}

void
ak_fields_split (AkFields *fields, guint index, gint64 last, gint64 next)
{
  AkField *field = &fields->queue[index];

  if (next <= field->last && fields->length < AK_FIELDS_CAPACITY) {
    memmove (field + 1, field, (fields->length++ - index) * sizeof *field);
    field[1].first = next;
    field[1].top_firm = FALSE;
  } else if (!field->closed) {
    ak_fields_close (fields);
  }
  field->last = last;
  field->closed = TRUE;
  field->bottom_firm = FALSE;
}

void
ak_fields_pop (AkFields *fields, guint count)
{
  fields->length -= count;
  memmove (
      fields->queue, fields->queue + count, fields->length * sizeof (AkField));
}

guint
ak_fields_count_closed (const AkFields *fields)
{
  return fields->length -
      (fields->length && !fields->queue[fields->length - 1].closed);
}

guint
ak_lines_count_damaged (const AkLines *lines, gint64 first, gint64 last)
{
  guint count = 0;

  for (gint64 index = first; index <= last; index++)
    count += !ak_lines_get (lines, index)->intact;
  return count;
}

gboolean
ak_field_is_clean (const AkField *field, const AkLines *lines)
{
  return field->top_firm && field->bottom_firm &&
      !ak_lines_count_damaged (lines, field->first, field->last);
}

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The record of streaks. */

#include "common/dropout/record.h"

/* In elements. */
#define BLOCK 8
#define SHORTEST_UNEXPLAINED 12

/* The lines of a field by which the picture may move in a frame. */
#define MOST_MOTION 12

static guint64
blocks_of (gint first, gint last)
{
  return (G_GUINT64_CONSTANT (2) << last / BLOCK) -
      (G_GUINT64_CONSTANT (1) << first / BLOCK);
}

static gboolean
is_listed (const AkDropoutList *list, gint element)
{
  for (guint k = 0; k < list->length; k++) {
    if (element >= list->items[k].first && element < list->items[k].end)
      return TRUE;
  }
  return FALSE;
}

void
ak_streaks_add (AkStreaks *streaks, const AkDropoutList *certain, AkDropout run)
{
  streaks->all |= blocks_of (run.first, run.end);
  if (run.end - run.first >= SHORTEST_UNEXPLAINED &&
      !is_listed (certain, (run.first + run.end) / 2))
    streaks->unexplained |= blocks_of (run.first, run.end);
}

void
ak_streak_record_set (AkStreakRecord *record, guint64 frame, const AkLine *line,
    AkStreaks streaks)
{
  record->entries[frame % 2][line->number] =
      (AkStreakEntry){ streaks, frame + 1 };
}

/* The streaks of a line @age frames before @frame, or NULL. */
static const AkStreaks *
look_up (const AkStreakRecord *record, guint64 frame, guint age, gint number)
{
  const AkStreakEntry *entry;

  if (frame < age || number < 1 || number > AK_MAX_LINES)
    return NULL;
  entry = &record->entries[(frame - age) % 2][number];
  return entry->frame == frame - age + 1 ? &entry->streaks : NULL;
}

gboolean
ak_streak_record_has_line (
    const AkStreakRecord *record, guint64 frame, const AkLine *line)
{
  return look_up (record, frame, 1, (gint) line->number) != NULL;
}

static gboolean
has_near (const AkStreakRecord *record, guint64 frame, guint age, gint number,
    guint64 blocks)
{
  for (gint n = number - MOST_MOTION; n <= number + MOST_MOTION; n++) {
    const AkStreaks *streaks = look_up (record, frame, age, n);

    if (streaks && (streaks->unexplained & blocks) == blocks)
      return TRUE;
  }
  return FALSE;
}

gboolean
ak_streak_record_has_like (const AkStreakRecord *record, guint64 frame,
    const AkLine *line, AkDropout run)
{
  AkRaster raster = ak_format_raster (line->format);
  gint number = (gint) line->number;
  gint apart = (gint) raster.picture_start[1] - (gint) raster.picture_start[0];
  const AkStreaks *before = look_up (record, frame, 1, number);
  guint64 middle =
      blocks_of ((3 * run.first + run.end) / 4, (run.first + 3 * run.end) / 4);

  if ((before && (before->all & middle) == middle) ||
      has_near (record, frame, 1, number, middle))
    return TRUE;
  if (raster.n_fields == 1)
    return FALSE;
  if (line->number <= raster.video[0].last)
    return has_near (record, frame, 1, number + apart, middle);
  return has_near (record, frame, 0, number - apart, middle) ||
      has_near (record, frame, 1, number - apart, middle);
}

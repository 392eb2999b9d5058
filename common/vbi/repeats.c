/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Equal data alone is no repeat, since captions send each command twice. It is
 * one if it comes before the next analog frame can be due. This compares the
 * data rather than the pixels, which lossy coding makes differ. */

#include "common/vbi/repeats.h"

#include <math.h>

/* Somewhat less than a frame, so that rounding does not matter. */
#define TOO_SOON 0.95
#define DAMAGE_WEIGHT (1.f / 16)

void
ak_vbi_repeats_advance (AkVbiRepeats *repeats, gdouble duration)
{
  repeats->now += duration;
  repeats->double_rate = fabs (duration - 0.5) < 0.001;
  repeats->frames++;
}

/* A deinterlacer that doubles the rate keeps a field's line in every second
 * frame, and makes up a line from its surroundings in the others. Those are the
 * frames whose pairs are damaged far more often. */
static gboolean
is_interpolated (AkVbiFieldRepeats *self, guint phase, gboolean damaged)
{
  self->damage[phase] += DAMAGE_WEIGHT * (damaged - self->damage[phase]);
  return self->damage[phase] > 4 * self->damage[!phase];
}

gboolean
ak_vbi_is_new_pair (
    AkVbiRepeats *repeats, guint field, guint16 pair, gboolean damaged)
{
  AkVbiFieldRepeats *self = &repeats->field[field];
  /* The frame before had this field too, so one of the two is not needed. */
  gboolean is_spare = self->seen == repeats->frames - 1 && self->has_pair;

  self->seen = repeats->frames;
  if (repeats->double_rate &&
      is_interpolated (self, repeats->frames % 2, damaged) && is_spare)
    return FALSE;
  if (self->has_pair && pair == self->pair &&
      repeats->now - self->time < TOO_SOON)
    return FALSE;
  self->has_pair = TRUE;
  self->pair = pair;
  self->time = repeats->now;
  return TRUE;
}

static gboolean
has_packet (const AkVbiRecords *records, const AkVbiRecord *packet)
{
  for (guint i = 0; i < records->n; i++)
    if (memcmp (records->record[i].bytes, packet->bytes, AK_TELETEXT_SIZE) ==
            0 &&
        records->record[i].line == packet->line)
      return TRUE;
  return FALSE;
}

guint
ak_vbi_drop_repeated_packets (AkVbiRepeats *repeats, AkVbiRecords *records)
{
  AkVbiRecords all = *records;

  if (repeats->now - repeats->packets_time >= TOO_SOON)
    repeats->packets.n = 0;
  records->n = 0;
  for (guint i = 0; i < all.n; i++)
    if (all.record[i].service != AK_VBI_TELETEXT ||
        !has_packet (&repeats->packets, &all.record[i]))
      records->record[records->n++] = all.record[i];
  if (records->n == all.n)
    repeats->packets_time = repeats->now;
  repeats->packets = all;
  return all.n - records->n;
}

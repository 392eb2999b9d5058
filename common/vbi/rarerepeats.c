/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Nearly every pair that equals the one before was sent that way, so a repeat
 * needs more evidence: the very same waveform. Noise makes that conclusive. In
 * video without noise, the frame must also be one that a rate converter would
 * have repeated, had it started with the stream. */

#include "common/vbi/rarerepeats.h"

#include "common/log/log.h"
#include "common/vbi/meaning.h"

#include <math.h>

#define AK_LOG_CATEGORY "vbiextract"

/* Equal pairs with different waveforms that show the video to be noisy. */
#define MIN_VARIED 8

static guint16
pair_of (const AkVbiReading *reading)
{
  return ak_vbi_word_of_bytes (reading->bytes);
}

/* A converter takes the nearest analog frame for each of its own. */
static gboolean
is_due (guint64 frame, gdouble duration)
{
  return frame > 0 &&
      llround ((gdouble) frame * duration) ==
      llround ((gdouble) (frame - 1) * duration);
}

/* Lossy coding can freeze the noise, which gives more identical lines than the
 * rate explains. */
static gboolean
is_noisy (const AkVbiRareRepeats *self, gdouble duration)
{
  return self->n_varied >= MIN_VARIED &&
      (gdouble) self->n_identical <=
      (gdouble) self->frames * (1 - duration) + 1;
}

/* A command is sent twice and acts once, so only a third copy does harm.
 * Padding does none. */
static gboolean
is_harmful (guint16 pair, guint run)
{
  gboolean is_command = (pair & 0x70) == 0x10;

  return pair != AK_VBI_PADDING && (!is_command || run > 2);
}

/* Returns whether @reading has the very waveform of the last one. */
static gboolean
compare_with_last (AkVbiRareRepeats *self, const AkVbiReading *reading)
{
  gboolean equal = self->run && pair_of (reading) == pair_of (&self->last);
  gboolean identical = equal && reading->level == self->last.level &&
      reading->misfit == self->last.misfit;

  self->n_identical += identical;
  self->n_varied += equal && !identical;
  self->run = equal ? self->run + 1 : 1;
  self->has_repeat &= equal;
  self->last = *reading;
  return identical;
}

gboolean
ak_vbi_is_rare_repeat (
    AkVbiRareRepeats *repeats, gdouble duration, const AkVbiReading *reading)
{
  gboolean due = is_due (repeats->frames++, duration) && !repeats->off_schedule;

  if (reading->verdict == AK_VBI_ABSENT) {
    repeats->run = 0;
    return FALSE;
  }
  if (compare_with_last (repeats, reading)) {
    repeats->has_repeat |= due || is_noisy (repeats, duration);
  } else if (due) {
    AK_DEBUG ("captions: no frame is repeated where the rate suggests one");
    repeats->off_schedule = TRUE;
  }
  if (!repeats->has_repeat || !is_harmful (pair_of (reading), repeats->run))
    return FALSE;
  AK_LOG ("captions: leaving out the pair of a repeated frame");
  repeats->has_repeat = FALSE;
  return TRUE;
}

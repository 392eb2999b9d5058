/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A sampled video signal, and its way into and out of files. */

#pragma once

#include "common/line/settings.h"

typedef struct
{
  gfloat *volts; /* channels are interleaved; blanking is 0 */
  gsize length; /* of one channel */
  AkConnection connection;
  gdouble rate;
  gdouble line_time, field_time; /* in seconds */
} Wave;

/* A silent wave of @length that is otherwise like @model. */
Wave *wave_new_like (const Wave *model, gsize length);
Wave *wave_copy (const Wave *wave);
void wave_free (Wave *wave);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Wave, wave_free)

/* Appends the part of @other between two times. */
void wave_append (Wave *wave, const Wave *other, gdouble from, gdouble to);

/* The same with all of @other, which it frees. */
void wave_join (Wave *wave, Wave *other);

/* The part between two times. Frees @wave. */
Wave *wave_cut (Wave *wave, gdouble from, gdouble to);

static inline gdouble
wave_duration (const Wave *wave)
{
  return wave->length / wave->rate;
}

/* The range of @format spans 2.5 V. */
GBytes *wave_to_bytes (const Wave *wave, AkSampleFormat format);

/* Runs hacktv, an encoder that is not ours, on its color bars. @options may be
 * empty. Its subcarrier is right only if a line is a whole number of samples,
 * and its SECAM emphasis only near 21 MS/s.
 */
Wave *wave_from_hacktv (
    const gchar *mode, guint rate, guint frames, const gchar *options);

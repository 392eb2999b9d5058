/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The demodulator's input. */

#include "common/rf/backlog.h"

#include <string.h>

static gsize
samples_of (const AkRfBacklog *backlog, guint batches)
{
  return (gsize) batches * AK_RF_BATCH * backlog->rates.down;
}

static gsize
margin_of (const AkRfBacklog *backlog)
{
  return (gsize) AK_RF_MARGIN * backlog->rates.down;
}

/* The samples from the start of the next batch. */
static gsize
waiting (const AkRfBacklog *backlog)
{
  return ak_rf_format_samples (&backlog->format, backlog->size) -
      backlog->history;
}

static gsize
bytes_needed (const AkRfBacklog *backlog, guint batches)
{
  return ak_rf_format_bytes (&backlog->format,
      backlog->history + samples_of (backlog, batches) + margin_of (backlog));
}

void
ak_rf_backlog_init (AkRfBacklog *backlog, const AkRfSettings *settings)
{
  AkRfFormatInfo format = ak_rf_format_info (settings->format);
  gsize most;

  *backlog =
      (AkRfBacklog){ format, ak_rf_rates (settings->rate, format.is_iq) };
  most = samples_of (backlog, ak_rf_survey_batches (&backlog->rates));
  backlog->capacity =
      ak_rf_format_bytes (&format, most + 2 * margin_of (backlog));
  backlog->bytes = g_malloc (backlog->capacity);
  backlog->planes = ak_rf_planes_new (most, margin_of (backlog));
}

void
ak_rf_backlog_clear (AkRfBacklog *backlog)
{
  g_free (backlog->bytes);
  ak_rf_planes_clear (&backlog->planes);
}

void
ak_rf_backlog_reset (AkRfBacklog *backlog)
{
  backlog->size = backlog->history = 0;
  backlog->finished = FALSE;
}

gsize
ak_rf_backlog_fill (
    AkRfBacklog *backlog, guint batches, const guint8 *data, gsize size)
{
  gsize needed = bytes_needed (backlog, batches);

  size = MIN (size, needed - MIN (needed, backlog->size));
  g_assert (backlog->size + size <= backlog->capacity);
  memcpy (backlog->bytes + backlog->size, data, size);
  backlog->size += size;
  return size;
}

gboolean
ak_rf_backlog_has (const AkRfBacklog *backlog, guint batches)
{
  if (backlog->finished)
    return waiting (backlog) >= backlog->rates.down;
  return backlog->size >= bytes_needed (backlog, batches);
}

static void
silence (const AkRfSignal *signal, gssize first, gssize end)
{
  memset (signal->re + first, 0, (end - first) * sizeof *signal->re);
  memset (signal->im + first, 0, (end - first) * sizeof *signal->im);
}

AkRfSignal
ak_rf_backlog_load (AkRfBacklog *backlog, guint batches)
{
  const AkRfSignal *planes = &backlog->planes.signal;
  gssize length = samples_of (backlog, batches), margin = margin_of (backlog);
  gssize first = -(gssize) backlog->history;
  gssize end = MIN ((gssize) waiting (backlog), length + margin);
  AkRfSignal all = ak_rf_signal_at (planes, first, end - first);

  silence (planes, -margin, first);
  silence (planes, end, length + margin);
  backlog->has_invalid =
      ak_rf_samples_load (&backlog->format, backlog->bytes, &all);
  return ak_rf_signal_at (planes, 0, MIN (end, length));
}

void
ak_rf_backlog_flag_invalid (const AkRfBacklog *backlog, guint8 *flags)
{
  gsize count = MIN (waiting (backlog), samples_of (backlog, 1));

  for (gsize i = 0; i < count; i++)
    flags[i / backlog->rates.down] |= ak_rf_sample_is_invalid (
        &backlog->format, backlog->bytes, backlog->history + i);
}

void
ak_rf_backlog_advance (AkRfBacklog *backlog)
{
  gsize done =
      backlog->history + MIN (waiting (backlog), samples_of (backlog, 1));
  gsize dropped;

  backlog->history = MIN (done, margin_of (backlog));
  dropped = ak_rf_format_bytes (&backlog->format, done - backlog->history);
  backlog->size -= dropped;
  memmove (backlog->bytes, backlog->bytes + dropped, backlog->size);
}

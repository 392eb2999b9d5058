/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The demodulator's input. */

#include "common/rf/window.h"

#include <string.h>

static gsize
samples_of (const AkRfWindow *window, guint batches)
{
  return (gsize) batches * AK_RF_BATCH * window->rates.down;
}

static gsize
margin_of (const AkRfWindow *window)
{
  return (gsize) AK_RF_MARGIN * window->rates.down;
}

/* The samples from the start of the next batch. */
static gsize
waiting (const AkRfWindow *window)
{
  return ak_rf_format_samples (&window->format, window->size) - window->history;
}

static gsize
bytes_needed (const AkRfWindow *window, guint batches)
{
  return ak_rf_format_bytes (&window->format,
      window->history + samples_of (window, batches) + margin_of (window));
}

void
ak_rf_window_init (AkRfWindow *window, const AkRfSettings *settings)
{
  AkRfFormatInfo format = ak_rf_format_info (settings->format);
  gsize most;

  *window = (AkRfWindow){ format, ak_rf_rates (settings->rate, format.is_iq) };
  most = samples_of (window, ak_rf_survey_batches (&window->rates));
  window->capacity =
      ak_rf_format_bytes (&format, most + 2 * margin_of (window));
  window->bytes = g_malloc (window->capacity);
  window->planes = ak_rf_planes_new (most, margin_of (window));
}

void
ak_rf_window_clear (AkRfWindow *window)
{
  g_free (window->bytes);
  ak_rf_planes_clear (&window->planes);
}

void
ak_rf_window_reset (AkRfWindow *window)
{
  window->size = window->history = 0;
  window->finished = FALSE;
}

gsize
ak_rf_window_fill (
    AkRfWindow *window, guint batches, const guint8 *data, gsize size)
{
  gsize needed = bytes_needed (window, batches);

  size = MIN (size, needed - MIN (needed, window->size));
  g_assert (window->size + size <= window->capacity);
  memcpy (window->bytes + window->size, data, size);
  window->size += size;
  return size;
}

gboolean
ak_rf_window_has (const AkRfWindow *window, guint batches)
{
  if (window->finished)
    return waiting (window) >= window->rates.down;
  return window->size >= bytes_needed (window, batches);
}

static void
silence (const AkRfSignal *signal, gssize first, gssize end)
{
  memset (signal->re + first, 0, (end - first) * sizeof *signal->re);
  memset (signal->im + first, 0, (end - first) * sizeof *signal->im);
}

AkRfSignal
ak_rf_window_load (AkRfWindow *window, guint batches)
{
  const AkRfSignal *planes = &window->planes.signal;
  gssize length = samples_of (window, batches), margin = margin_of (window);
  gssize first = -(gssize) window->history;
  gssize end = MIN ((gssize) waiting (window), length + margin);
  AkRfSignal all = ak_rf_signal_at (planes, first, end - first);

  silence (planes, -margin, first);
  silence (planes, end, length + margin);
  window->has_invalid =
      ak_rf_samples_load (&window->format, window->bytes, &all);
  return ak_rf_signal_at (planes, 0, MIN (end, length));
}

void
ak_rf_window_flag_invalid (const AkRfWindow *window, guint8 *flags)
{
  gsize count = MIN (waiting (window), samples_of (window, 1));

  for (gsize i = 0; i < count; i++)
    flags[i / window->rates.down] |= ak_rf_sample_is_invalid (
        &window->format, window->bytes, window->history + i);
}

void
ak_rf_window_advance (AkRfWindow *window)
{
  gsize done = window->history + MIN (waiting (window), samples_of (window, 1));
  gsize dropped;

  window->history = MIN (done, margin_of (window));
  dropped = ak_rf_format_bytes (&window->format, done - window->history);
  window->size -= dropped;
  memmove (window->bytes, window->bytes + dropped, window->size);
}

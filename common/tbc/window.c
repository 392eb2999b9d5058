/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The bytes that the reader holds. */

#include "common/tbc/window.h"

#define MOST_BEHIND ((gint64) (2 * AK_TBC_MAX_FIELD_SIZE))

void
ak_tbc_window_reset (AkTbcWindow *window, gint64 offset)
{
  g_byte_array_set_size (window->bytes, 0);
  *window = (AkTbcWindow){ window->bytes, .offset = offset };
}

void
ak_tbc_window_push (AkTbcWindow *window, const guint8 *data, gsize size)
{
  if (window->n_behind > MOST_BEHIND) {
    g_byte_array_remove_range (
        window->bytes, 0, window->n_behind - MOST_BEHIND);
    window->n_behind = MOST_BEHIND;
  }
  g_byte_array_append (window->bytes, data, size);
}

void
ak_tbc_window_move (AkTbcWindow *window, gint64 size)
{
  window->n_behind += size;
  window->offset += size;
}

const guint8 *
ak_tbc_window_data (const AkTbcWindow *window)
{
  return window->bytes->data + window->n_behind;
}

gint64
ak_tbc_window_size (const AkTbcWindow *window)
{
  return window->bytes->len - window->n_behind;
}

gboolean
ak_tbc_window_reaches (const AkTbcWindow *window, gint64 size)
{
  return ak_tbc_window_size (window) >= size || window->is_finished;
}

gboolean
ak_tbc_window_probe (const AkTbcWindow *window, AkTbcProbe *probe)
{
  if (!ak_tbc_probe (ak_tbc_window_data (window),
          MIN ((gsize) ak_tbc_window_size (window), AK_TBC_PROBE_SIZE), probe))
    return FALSE;
  ak_tbc_probe_align (probe, window->offset);
  return TRUE;
}

AkTbcParity
ak_tbc_window_read_parity (
    const AkTbcWindow *window, const AkTbcLayout *layout, gint64 start)
{
  gint64 size = ak_tbc_window_size (window) - start;

  if (start < -MIN (window->n_behind, MOST_BEHIND) || size <= 0)
    return AK_TBC_PARITY_UNKNOWN;
  return ak_tbc_probe_parity (layout->system,
      ak_tbc_window_data (window) + start, size,
      (layout->sync_tip + layout->blanking) / 2);
}

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The part of a file that the reader holds: all that has come from a position
 * on, and the frame before it, so that the position can go back. */

#pragma once

#include "common/tbc/layout.h"

typedef struct
{
  GByteArray *bytes;
  gint64 n_behind; /* of those bytes, before the position */
  gint64 offset; /* of the position in the file */
  gboolean is_finished; /* no more bytes come */
} AkTbcWindow;

/* Drops all bytes. The next are those at @offset. */
void ak_tbc_window_reset (AkTbcWindow *window, gint64 offset);

void ak_tbc_window_push (AkTbcWindow *window, const guint8 *data, gsize size);

/* Moves the position by @size bytes, forward or back, among those held. */
void ak_tbc_window_move (AkTbcWindow *window, gint64 size);

/* The bytes from the position on, and their count. */
const guint8 *ak_tbc_window_data (const AkTbcWindow *window);
gint64 ak_tbc_window_size (const AkTbcWindow *window);

/* Whether there are @size such bytes, or all that there will be. */
gboolean ak_tbc_window_reaches (const AkTbcWindow *window, gint64 size);

/* Probes the bytes from the position on. */
gboolean ak_tbc_window_probe (const AkTbcWindow *window, AkTbcProbe *probe);

/* What the field sync says of a field that starts @start bytes from the
 * position. It is unknown for bytes that are not held. */
AkTbcParity ak_tbc_window_read_parity (
    const AkTbcWindow *window, const AkTbcLayout *layout, gint64 start);

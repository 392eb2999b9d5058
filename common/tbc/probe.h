/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Recognises a .tbc file by its sync pulses, and measures them.
 *
 * Time base correction puts line sync in the same column of every row, so the
 * row width at which the pulses line up gives the system. The broad pulses then
 * show where a field starts, and which field of the frame it is. The bytes may
 * start anywhere in a file, even inside a sample. */

#pragma once

#include "common/tbc/system.h"

/* This many bytes are enough if they start with a field. */
#define AK_TBC_SHORT_PROBE_SIZE (96 << 10)

/* This many bytes hold a whole field, wherever they start. */
#define AK_TBC_PROBE_SIZE (2 * AK_TBC_MAX_FIELD_SIZE)

typedef struct
{
  const AkTbcSystem *system;
  gint64 start; /* the byte at which a field starts */
  AkTbcParity parity; /* of that field */
  gdouble edge; /* the column of line sync's leading edge on line 1 */
  gboolean is_subcarrier_locked; /* the edge drifts along the rows */
  gdouble sync_tip, blanking;
} AkTbcProbe;

/* Returns FALSE unless @data has both line sync and field sync. */
gboolean ak_tbc_probe (const guint8 *data, gsize size, AkTbcProbe *probe);

/* Whether @data seems to start in the middle of a sample. */
gboolean ak_tbc_probe_is_inside_sample (const guint8 *data, gsize size);

/* For a @probe of the bytes at @offset of a file. If the file's own rows have
 * sync in a usual column, it moves the field's start onto them. */
void ak_tbc_probe_align (AkTbcProbe *probe, gint64 offset);

/* Reads the field sync of the field that starts at @data. Samples below @slice
 * count as sync. */
AkTbcParity ak_tbc_probe_parity (
    const AkTbcSystem *system, const guint8 *data, gsize size, gdouble slice);

/* The column of line sync's leading edge on the first row of a whole @field, in
 * which it moves by @drift a row. NAN unless the top and the bottom agree. */
gdouble ak_tbc_probe_edge (
    const AkTbcSystem *system, const guint8 *field, gdouble drift);

/* Whether @size bytes of samples have one value throughout, as padding does. */
gboolean ak_tbc_probe_is_flat (const guint8 *data, gint64 size);

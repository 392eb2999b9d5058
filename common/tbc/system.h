/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The television systems that a .tbc file can hold.
 *
 * A file is a series of fields with no header. Each field is a fixed number of
 * rows of unsigned 16-bit little-endian samples, at about four times the
 * subcarrier, and each row begins at line sync. Two fields have one row more
 * than a frame has lines, so a frame is its lines in order and a spare row. */

#pragma once

#include "common/decoder/settings.h"

#define AK_TBC_SAMPLE_SIZE 2
#define AK_TBC_MAX_WIDTH 1135
#define AK_TBC_MAX_HEIGHT 313
#define AK_TBC_MAX_FIELD_SIZE \
  ((gsize) AK_TBC_MAX_WIDTH * AK_TBC_MAX_HEIGHT * AK_TBC_SAMPLE_SIZE)

typedef enum
{
  AK_TBC_NTSC,
  AK_TBC_PAL,
  AK_TBC_PAL_M,
  AK_TBC_N_SYSTEMS
} AkTbcSystemId;

typedef struct
{
  const gchar *name;
  AkScan scan;
  guint norms; /* a bit for each AkNorm that its colour may have */
  gint width, height; /* of a field */
  gdouble sync_tip, blanking, white; /* the standard levels */
  gint burst_start; /* the usual column */
  /* A first field's broad pulses, in half lines from its start. In a second
   * field they come half a line earlier. */
  gint first_broad, n_broad;
  /* When sampling is locked to the subcarrier, a line has this many samples
   * more than a row. */
  gdouble locked_drift;
} AkTbcSystem;

typedef enum
{
  AK_TBC_PARITY_UNKNOWN,
  AK_TBC_FIRST_FIELD,
  AK_TBC_SECOND_FIELD,
} AkTbcParity;

const AkTbcSystem *ak_tbc_system (AkTbcSystemId id);

/* In bytes. */
static inline gint64
ak_tbc_field_size (const AkTbcSystem *system)
{
  return (gint64) system->width * system->height * AK_TBC_SAMPLE_SIZE;
}

/* In bytes. */
static inline gint64
ak_tbc_row_size (const AkTbcSystem *system)
{
  return (gint64) system->width * AK_TBC_SAMPLE_SIZE;
}

/* The remainder of @value that is not negative. */
static inline gint64
ak_tbc_modulo (gint64 value, gint64 step)
{
  return (value % step + step) % step;
}

/* How far @value is past the nearest multiple of @step. */
static inline gint64
ak_tbc_excess (gint64 value, gint64 step)
{
  return ak_tbc_modulo (value + step / 2, step) - step / 2;
}

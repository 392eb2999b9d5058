/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads one service from one line, or finds that the line does not carry it.
 * It keeps no state, and serves every service but teletext. */

#pragma once

#include "common/vbi/service.h"

/* No service is believed if it is fewer codes high. */
#define AK_VBI_MIN_LEVEL 20
/* The samples that ak_vbi_may_carry() looks at. */
#define AK_VBI_HEAD 96

typedef enum
{
  AK_VBI_ABSENT,
  /* Too damaged to tell from picture by itself. Believe it only of a line that
   * has just carried the service. */
  AK_VBI_LIKELY,
  AK_VBI_CLEAR,
} AkVbiVerdict;

typedef struct
{
  AkVbiVerdict verdict;
  guint8 bytes[AK_VBI_MAX_BYTES]; /* as in AkVbiRecord */
  gboolean valid; /* its parity or CRC is right */
  gboolean corrected; /* it took parity or an equalizer to decide a bit */
  gboolean blended; /* it is the stronger of two lines that were mixed */
  gfloat level; /* from low to high, in codes */
  gfloat misfit; /* RMS distance from the ideal waveform, over the level */
} AkVbiReading;

AkVbiReading ak_vbi_slice (const AkVbiSlot *slot, const guint8 luma[AK_WIDTH]);

/* Whether @count samples vary too little to hold any data. */
static inline gboolean
ak_vbi_is_flat (const guint8 *luma, guint count)
{
  guint8 min = 255, max = 0;

  for (guint x = 0; x < count; x++) {
    min = MIN (min, luma[x]);
    max = MAX (max, luma[x]);
  }
  return max - min < AK_VBI_MIN_LEVEL;
}

/* A quick test for VPS or VITC: whether @head has a pulse near the start of
 * @slot. Most lines without the service fail it. */
gboolean ak_vbi_may_carry (const AkVbiSlot *slot, const guint8 *head);

/* Caption decoders deal with bad parity themselves, so it is passed on. */
static inline gboolean
ak_vbi_is_usable (AkVbiService service, const AkVbiReading *reading)
{
  return reading->valid ||
      (reading->verdict == AK_VBI_CLEAR && ak_vbi_service_is_caption (service));
}

/* If @line of @scan clearly carries a usable word of its service, sets that in
 * @words and returns TRUE. */
gboolean ak_vbi_slice_line (
    AkScan scan, guint line, const guint8 luma[AK_WIDTH], AkVbiWords *words);

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The data services: which line carries each, and in what waveform. */

#pragma once

#include "common/raster/raster.h"
#include "common/vbi/words.h"

#define AK_VBI_MAX_ELEMENTS 137
#define AK_VBI_MAX_BITS 20
#define AK_VBI_MAX_SLOTS 5
/* Codes from black to white. */
#define AK_VBI_LUMA_RANGE 219

/* Every service is a row of equally long elements, each high or low: a fixed
 * preamble, then a pattern for each bit. Patterns are sent highest bit first.
 */
typedef struct
{
  guint64 preamble;
  guint preamble_length;
  guint sine_length; /* leading elements that are sent as a sine */
  guint one, zero, bit_length;
  guint n_bits;
  guint window; /* elements that a slicer can average without losing detail */
  gdouble high; /* as a fraction of white */
} AkVbiCoding;

/* A service on a line. */
typedef struct
{
  guint line;
  AkVbiService service;
  const AkVbiCoding *coding;
  gdouble start; /* of the first element, in samples from sample 0 */
  gdouble element; /* in samples */
} AkVbiSlot;

/* The slots of @scan, in the order of their lines. */
const AkVbiSlot *ak_vbi_slots (AkScan scan, guint *n_slots);

/* NULL when @line carries no service. */
const AkVbiSlot *ak_vbi_slot_of_line (AkScan scan, guint line);

/* The first slot that carries @service, or NULL when @scan has none. */
const AkVbiSlot *ak_vbi_slot_of_service (AkScan scan, AkVbiService service);

/* "cc1", "cc2", "wss" or "vbid". */
const gchar *ak_vbi_service_name (AkVbiService service);

static inline gboolean
ak_vbi_service_is_caption (AkVbiService service)
{
  return service == AK_VBI_CC1 || service == AK_VBI_CC2;
}

/* The bits that are sent for @word: VBID gains its CRC. */
guint32 ak_vbi_bits_of_word (AkVbiService service, guint16 word);

/* The word in @bits. */
guint16 ak_vbi_word_of_bits (AkVbiService service, guint32 bits);

/* Sets each of @elements to 0 or 1, and returns their number. */
guint ak_vbi_spell (const AkVbiCoding *coding, guint32 bits,
    guint8 elements[AK_VBI_MAX_ELEMENTS]);

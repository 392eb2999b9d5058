/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The tables of data services. A service's row gives its name, its size and its
 * check bits; a coding gives its waveform; a slot places that waveform on the
 * lines of one scanning system. Drawing and slicing both work from these. */

#pragma once

#include "common/raster/raster.h"
#include "common/vbi/record.h"

/* Of teletext, the longest service. */
#define AK_VBI_MAX_ELEMENTS 360
/* Codes from black to white. */
#define AK_VBI_LUMA_RANGE 219

/* How closely a line must follow the ideal waveform to be taken for data. The
 * shorter a preamble, the more easily picture mimics it, and the better the
 * whole line must match. The limits lie between the worst lines and the best
 * impostors of the accuracy benchmark. */
typedef struct
{
  gfloat clear, likely; /* correlations over the whole line; see AkVbiVerdict */
  gfloat preamble; /* the correlation over the preamble */
  gfloat worst; /* the largest error of any element, over the level */
  gfloat level; /* the least height, in codes */
} AkVbiLimits;

/* A waveform is a row of equally long elements, each high or low: a fixed
 * preamble, then a pattern for each bit. Patterns are sent highest bit first.
 */
typedef struct
{
  guint64 preamble;
  guint preamble_length;
  guint sine_length; /* leading elements that are sent as a sine */
  guint one, zero, bit_length;
  guint n_bits; /* data and check bits */
  guint group_bits; /* the preamble comes again after this many; 0 for never */
  gboolean msb_first;
  gdouble high; /* as a fraction of white */
  gdouble edge; /* samples that an edge takes from start to end */
  /* For the slicer. */
  guint window; /* elements that it can average without losing detail */
  gfloat clock_step; /* it tries clocks this far apart... */
  gint clock_steps; /* ...and this many to either side of the nominal one */
  /* Elements are so short that each is blurred into its neighbours. */
  gboolean dense;
  AkVbiLimits limits;
} AkVbiCoding;

/* A service on a line, or on any of a range of lines. */
typedef struct
{
  guint line;
  AkVbiService service;
  const AkVbiCoding *coding;
  gdouble start; /* of the first element, in samples from sample 0 */
  gdouble element; /* in samples */
  /* Of a service that is too long for a word, in each field. */
  AkLineRange drawn_on[2];
} AkVbiSlot;

/* The slots of the services that have a word, in the order of their lines. */
const AkVbiSlot *ak_vbi_slots (AkScan scan, guint *n_slots);

/* The one of those that is on @line, or NULL. */
const AkVbiSlot *ak_vbi_slot_of_line (AkScan scan, guint line);

/* The first slot that carries @service, or NULL when @scan has none. */
const AkVbiSlot *ak_vbi_slot_of_service (AkScan scan, AkVbiService service);

/* "cc1", "teletext" and so on: its field in AkVbiMeta. */
const gchar *ak_vbi_service_name (AkVbiService service);

/* The bytes in a record of @service. */
guint ak_vbi_service_size (AkVbiService service);

static inline gboolean
ak_vbi_service_is_caption (AkVbiService service)
{
  return service == AK_VBI_CC1 || service == AK_VBI_CC2;
}

/* Turns a record's @bytes into the bits that are sent, by appending the CRC of
 * a service that has one. */
void ak_vbi_append_check (AkVbiService service, guint8 bytes[AK_VBI_MAX_BYTES]);

/* The reverse. Returns whether the CRC, the parity bits and the values are
 * those of a correct line. */
gboolean ak_vbi_strip_check (
    AkVbiService service, guint8 bytes[AK_VBI_MAX_BYTES]);

/* Whether the parity bits of @word are right. VBID's CRC is not in its word. */
gboolean ak_vbi_word_is_valid (AkVbiService service, guint16 word);

/* The first element of bit @i. */
static inline guint
ak_vbi_element_of_bit (const AkVbiCoding *coding, guint i)
{
  guint preambles = 1 + (coding->group_bits ? i / coding->group_bits : 0);

  return preambles * coding->preamble_length + i * coding->bit_length;
}

/* Where in its byte bit @i is. */
static inline guint8
ak_vbi_mask_of_bit (const AkVbiCoding *coding, guint i)
{
  return coding->msb_first ? 0x80 >> i % 8 : 1 << i % 8;
}

/* Sets each of @elements to 0 or 1 for sending @bits, and returns their number.
 */
guint ak_vbi_elements_of_bits (const AkVbiCoding *coding, const guint8 *bits,
    guint8 elements[AK_VBI_MAX_ELEMENTS]);

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads horizontal blanking, which shows what the timing codes do not: whether
 * a lane carries luma and chroma in turn or one of them alone. */

#pragma once

#include "common/bt656/lines.h"

typedef enum
{
  AK_BLANKING_UNKNOWN, /* too short, or of other values */
  AK_BLANKING_ALTERNATING, /* 80 10 80 10, as on an 8-bit bus */
  AK_BLANKING_CONSTANT, /* 80 alone or 10 alone, as on one lane of several */
  AK_BLANKING_IRREGULAR, /* both, out of step: sampled with a foreign clock */
} AkBlanking;

/* Multi-channel decoders put a channel number in the low bits of blanking. */
static inline gboolean
ak_is_luma_blanking (guint8 value)
{
  return (value & 0xf0) == AK_BLACK;
}

static inline gboolean
ak_is_chroma_blanking (guint8 value)
{
  return (value & 0xf0) == AK_NO_CHROMA;
}

/* The blanking on the codes' lane before the SAV at @sav. No byte before @start
 * is read. */
AkBlanking ak_blanking_before (
    const AkForm *form, const guint8 *sav, const guint8 *start);

/* Whether that blanking is constant, with the other component's beside it. */
gboolean ak_blanking_has_two_lanes (
    const AkForm *form, const guint8 *sav, const guint8 *start);

/* Whether @data, of at least 64 bytes, is blanking throughout, in any form. */
gboolean ak_blanking_fills (const guint8 *data, gsize size);

/* Whether line @index is blanking where a picture's samples would be. A line
 * that is damaged, or too narrow to tell, is not. */
gboolean ak_blanking_fills_line (
    const AkLines *lines, const AkWindow *window, gint64 index);

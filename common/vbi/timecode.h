/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Converts between the eight bytes of a VITC line, a time code and its text. */

#pragma once

#include "common/raster/raster.h"
#include "common/vbi/record.h"

/* "hh:mm:ss:ff" and its terminator. */
#define AK_TIME_CODE_TEXT_SIZE 12

typedef struct
{
  guint hours, minutes, seconds, frames;
  gboolean drop_frame;
  guint32 user_bits; /* the first group sent is the lowest four bits */
} AkTimeCode;

/* Whether @bytes hold decimal digits that make a time of day. */
gboolean ak_vitc_is_valid (const guint8 *bytes);

/* Only 525-line video drops frames: with 625 lines that flag is ignored. */
AkTimeCode ak_vitc_unpack (const guint8 bytes[AK_VITC_SIZE], AkScan scan);
void ak_vitc_pack (const AkTimeCode *time, AkScan scan, gboolean second_field,
    guint8 bytes[AK_VITC_SIZE]);

/* The text is hh:mm:ss:ff, or hh:mm:ss;ff with drop frames. Parsing leaves the
 * user bits alone, and returns FALSE for anything else. */
void ak_time_code_print (
    const AkTimeCode *time, gchar text[AK_TIME_CODE_TEXT_SIZE]);
gboolean ak_time_code_parse (const gchar *text, AkTimeCode *time);

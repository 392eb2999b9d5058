/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads bytes in each sample format, and says which are worth a search. */

#pragma once

#include "common/rf/rfformat.h"

/* Input bytes, aligned for any format. */
typedef struct
{
  const guint8 *data;
  gsize size;
} AkRfBytes;

/* Reads as much of @bytes as a search looks at. */
AkRfPlanes ak_rf_bytes_load (AkRfBytes bytes, AkRfFormat format, gdouble rate);

typedef struct
{
  guint count;
  AkRfFormat formats[AK_RF_N_FORMATS];
} AkRfFormatList;

/* The formats in which @bytes may hold a carrier, with the smoothest first.
 * Only those of @group_size bytes, unless that is 0. */
AkRfFormatList ak_rf_likely_formats (
    AkRfBytes bytes, gdouble rate, guint group_size);

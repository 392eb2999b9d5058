/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What was read from a line, or is to be drawn on one: the service, the line
 * and the bytes. */

#pragma once

#include "common/vbi/words.h"

#include <string.h>

#define AK_TELETEXT_SIZE 42
#define AK_VPS_SIZE 13
#define AK_VITC_SIZE 8
#define AK_VBI_MAX_BYTES AK_TELETEXT_SIZE
/* More than the lines of both vertical intervals. */
#define AK_VBI_MAX_RECORDS 64

typedef struct
{
  AkVbiService service;
  guint line; /* or the row, in video without line numbers */
  /* In the order sent. A word is its low byte, then its high byte. */
  guint8 bytes[AK_VBI_MAX_BYTES];
} AkVbiRecord;

/* The records of one frame. Only @n needs a first value. */
typedef struct
{
  guint n;
  AkVbiRecord record[AK_VBI_MAX_RECORDS];
} AkVbiRecords;

/* Appends a record of @size bytes, unless @records is full. */
static inline void
ak_vbi_records_add (AkVbiRecords *records, AkVbiService service, guint line,
    const guint8 *bytes, gsize size)
{
  if (records->n == AK_VBI_MAX_RECORDS)
    return;
  records->record[records->n] = (AkVbiRecord){ service, line };
  memcpy (records->record[records->n++].bytes, bytes, size);
}

/* The first record of @service, or NULL. */
static inline const AkVbiRecord *
ak_vbi_records_find (const AkVbiRecords *records, AkVbiService service)
{
  for (guint i = 0; i < records->n; i++)
    if (records->record[i].service == service)
      return &records->record[i];
  return NULL;
}

static inline guint16
ak_vbi_word_of_bytes (const guint8 *bytes)
{
  return bytes[0] | bytes[1] << 8;
}

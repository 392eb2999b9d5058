/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The data words of one frame. */

#pragma once

#include <glib.h>

typedef enum
{
  AK_VBI_CC1, /* captions, first field */
  AK_VBI_CC2, /* captions, second field */
  AK_VBI_WSS,
  AK_VBI_VBID,
  AK_VBI_N_SERVICES
} AkVbiService;

/* The first transmitted bit is lowest. Captions keep their parity bits; VBID
 * is its 14 data bits, without the CRC. */
typedef struct
{
  guint present; /* a bit for each AkVbiService */
  guint16 word[AK_VBI_N_SERVICES];
} AkVbiWords;

static inline gboolean
ak_vbi_words_has (const AkVbiWords *words, AkVbiService service)
{
  return (words->present & (1u << service)) != 0;
}

static inline void
ak_vbi_words_set (AkVbiWords *words, AkVbiService service, guint16 word)
{
  words->present |= 1u << service;
  words->word[service] = word;
}

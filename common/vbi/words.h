/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Names the data services, and holds a frame's values for those that fit in 16
 * bits, which is how decoder chips deliver them. For the longer services, see
 * record.h. */

#pragma once

#include <glib.h>

typedef enum
{
  AK_VBI_CC1, /* captions, first field */
  AK_VBI_CC2, /* captions, second field */
  AK_VBI_WSS,
  AK_VBI_VBID,
  /* The rest are too long for a word. */
  AK_VBI_TELETEXT,
  AK_VBI_VPS,
  AK_VBI_VITC,
} AkVbiService;

/* How many services have a word, and how many there are in all. */
#define AK_VBI_N_SERVICES (AK_VBI_VBID + 1)
#define AK_VBI_N_ALL_SERVICES (AK_VBI_VITC + 1)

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

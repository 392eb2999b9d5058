/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the data words say. */

#include "common/vbi/meaning.h"

#define WSS_ASPECT_BITS 0x0F
#define VBID_ASPECT_BITS 0x03
/* Bits 3-6 of VBID say what the rest holds; 0 is copy control. */
#define VBID_HEADER_BITS 0x3C
#define AFD_FULL_FRAME 8
#define AFD_16_9_PROTECTED_14_9 14
#define AFD_16_9_PROTECTED_4_3 15

enum
{
  FULL,
  ANAMORPHIC,
  LETTERBOX
};

/* The formats that VBID can state come first, in the order of its bits. */
static const AkVbiAspect aspects[] = {
  { "4:3", 0x8, FULL, 9 },
  { "16:9-anamorphic", 0x7, ANAMORPHIC, AFD_FULL_FRAME, TRUE },
  { "16:9-letterbox", 0xB, LETTERBOX, 10 },
  { "16:9-letterbox-top", 0x4, LETTERBOX, 2 },
  { "14:9-letterbox", 0x1, FULL, 11 },
  { "14:9-letterbox-top", 0x2, FULL, 3 },
  { "wider-letterbox", 0xD, LETTERBOX, 4 },
  { "4:3-protect-14:9", 0xE, FULL, 13 },
};

/* Bits count from 0 here, and the first of two is the lower. */
static const struct
{
  AkVbiService service;
  guint bit;
  const gchar *name;
  const gchar *choices[4];
} fields[AK_VBI_MAX_ITEMS] = {
  { AK_VBI_WSS, 4, "film-mode" },
  { AK_VBI_WSS, 5, "color-plus" },
  { AK_VBI_WSS, 6, "helper" },
  { AK_VBI_WSS, 8, "teletext-subtitles" },
  { AK_VBI_WSS, 9, "open-subtitles",
      { "none", "inside", "outside", "reserved" } },
  { AK_VBI_WSS, 11, "surround-sound" },
  { AK_VBI_WSS, 12, "copyright" },
  { AK_VBI_WSS, 13, "copy-restricted" },
  { AK_VBI_VBID, 6, "copy-control", { "free", "once", "no-more", "never" } },
  { AK_VBI_VBID, 8, "analog-protection",
      { "off", "agc-2-line-stripe", "agc", "agc-4-line-stripe" } },
  { AK_VBI_VBID, 10, "prerecorded" },
};

const AkVbiAspect *
ak_vbi_aspect (const AkVbiWords *words)
{
  if (ak_vbi_words_has (words, AK_VBI_WSS))
    for (guint i = 0; i < G_N_ELEMENTS (aspects); i++)
      if (aspects[i].wss == (words->word[AK_VBI_WSS] & WSS_ASPECT_BITS))
        return &aspects[i];
  if (ak_vbi_words_has (words, AK_VBI_VBID)) {
    guint bits = words->word[AK_VBI_VBID] & VBID_ASPECT_BITS;

    if (bits <= LETTERBOX)
      return &aspects[bits];
  }
  return NULL;
}

guint
ak_vbi_items (const AkVbiWords *words, AkVbiItem items[AK_VBI_MAX_ITEMS])
{
  guint n = 0;

  for (guint i = 0; i < G_N_ELEMENTS (fields); i++) {
    AkVbiService service = fields[i].service;
    guint bits;

    if (!ak_vbi_words_has (words, service) ||
        (service == AK_VBI_VBID && words->word[service] & VBID_HEADER_BITS))
      continue;
    bits = words->word[service] >> fields[i].bit;
    items[n++] =
        (AkVbiItem){ fields[i].name, bits & 1, fields[i].choices[bits & 3] };
  }
  return n;
}

const AkVbiAspect *
ak_vbi_aspect_of_afd (guint afd, gboolean wide)
{
  if (wide)
    return &aspects[ANAMORPHIC];
  if (afd == AFD_16_9_PROTECTED_14_9 || afd == AFD_16_9_PROTECTED_4_3)
    return &aspects[LETTERBOX];
  for (guint i = 0; i < G_N_ELEMENTS (aspects); i++)
    if (aspects[i].afd == afd && !aspects[i].anamorphic)
      return &aspects[i];
  return &aspects[FULL];
}

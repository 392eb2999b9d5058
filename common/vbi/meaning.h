/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Interprets WSS and VBID: the picture format, copy control and other flags. */

#pragma once

#include "common/vbi/service.h"

/* The caption pair that says nothing. */
#define AK_VBI_PADDING 0x8080

typedef struct
{
  const gchar *name;
  guint wss; /* bits 0-3 */
  guint vbid; /* bits 1 and 2, of the nearest format that VBID has */
  guint afd;
  gboolean anamorphic;
} AkVbiAspect;

/* One item of a word: a flag, or two bits that choose among four names. */
typedef struct
{
  const gchar *name;
  gboolean flag;
  const gchar *choice; /* NULL for a flag */
} AkVbiItem;

#define AK_VBI_MAX_ITEMS 11

/* From WSS, else from VBID; NULL when neither states a format. */
const AkVbiAspect *ak_vbi_aspect (const AkVbiWords *words);

/* Lists what WSS and VBID say besides the aspect, and returns how many. */
guint ak_vbi_items (const AkVbiWords *words, AkVbiItem items[AK_VBI_MAX_ITEMS]);

/* The format of a frame with Active Format Description @afd, whose own shape is
 * 16:9 if @wide and otherwise 4:3. */
const AkVbiAspect *ak_vbi_aspect_of_afd (guint afd, gboolean wide);

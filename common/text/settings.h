/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a user chooses of the text decoder's output. */

#pragma once

#include <glib.h>

typedef enum
{
  AK_TEXT_UTF8,
  AK_TEXT_MARKUP,
  AK_TEXT_SCC,
  AK_TEXT_T42,
  AK_TEXT_DATA_UNITS,
  AK_N_TEXT_FORMATS
} AkTextFormat;

#define AK_CAPTION_CHANNELS 4
#define AK_FIRST_PAGE 100
#define AK_LAST_PAGE 899
#define AK_LAST_TEXT_REGION 10

/* All zeros are the defaults. */
typedef struct
{
  AkTextFormat format;
  guint channel; /* 1 to 4, or 0 for any */
  guint page; /* 100 to 899, or 0 for the first subtitle page */
  guint region; /* the character sets of teletext pages that name none */
  gboolean immediate; /* send what is on the screen with every frame */
  gboolean interleave; /* a muxer is to wait for each cue */
  gboolean divide_cues; /* so that none lasts longer than AK_LONGEST_CUE */
} AkTextSettings;

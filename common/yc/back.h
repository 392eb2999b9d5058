/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The back end: takes each line through separation and the picture controls,
 * a few lines behind the front end, as the combs need the lines below. */

#pragma once

#include "common/yc/chroma.h"
#include "common/yc/luma.h"
#include "common/yc/output.h"
#include "common/yc/separate.h"
#include "common/decoder/status.h"

/* Lines by which each stage is behind the newest. */
#define AK_DEMODULATE_DELAY 1
#define AK_SEPARATE_DELAY (AK_DEMODULATE_DELAY + AK_NEIGHBOURS)
#define AK_OUTPUT_DELAY (AK_SEPARATE_DELAY + 1)
#define AK_HELD_LINES (AK_SEPARATE_DELAY + AK_NEIGHBOURS + 1)

typedef struct
{
  AkLine storage[AK_HELD_LINES];
  AkPhasors separated;
  AkSeparator separator;
  AkChroma chroma;
  AkLuma luma;
  AkLine *lines[AK_HELD_LINES]; /* oldest first */
  AkConnection connection;
  const AkSettings *settings;
  const AkCvbsControls *controls;
  AkOutput *output;
  guint luma_overflows, chroma_overflows; /* lines in this frame */
  gboolean luma_overflow, chroma_overflow;
} AkBack;

/* @back starts as zeros, and reads the settings as they are at each line. */
void ak_back_init (AkBack *back, AkConnection connection,
    const AkSettings *settings, const AkCvbsControls *controls,
    AkOutput *output);

/* The line for the front end to fill next, and the one that it filled last. */
AkLine *ak_back_free_line (AkBack *back);
AkLine *ak_back_newest_line (AkBack *back);

/* Takes in the line that was free, and sends the oldest that is unsent. */
void ak_back_advance (AkBack *back);

/* Sends the lines that are held. */
void ak_back_drain (AkBack *back);

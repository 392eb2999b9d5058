/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a user sets on any decoder, chip or software. */

#pragma once

#include "common/decoder/norm.h"

typedef enum
{
  AK_NO_SIGNAL_BLACK,
  AK_NO_SIGNAL_BLUE,
  AK_NO_SIGNAL_NOISE,
} AkNoSignal;

typedef struct
{
  gdouble brightness; /* -1 to 1, of 128 codes */
  gdouble contrast; /* 0 to 2 */
  gdouble saturation; /* 0 to 2 */
  gdouble hue; /* -1 to 1, of 45 degrees */
} AkBalance;

#define AK_ALL_NORMS ((1u << AK_N_NORMS) - (1u << AK_NORM_NTSC))

typedef struct
{
  AkNorm norm;
  guint candidates; /* a bit for each AkNorm that detection may choose */
  AkBalance balance;
  gboolean agc, acc, color_killer;
  AkNoSignal no_signal;
  guint bus_width;
} AkSettings;

#define AK_SETTINGS_DEFAULT \
  ((AkSettings){ .candidates = AK_ALL_NORMS, \
      .balance = { .contrast = 1, .saturation = 1 }, \
      .agc = TRUE, \
      .acc = TRUE, \
      .color_killer = TRUE, \
      .bus_width = 8 })

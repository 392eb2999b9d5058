/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The signal at the simulated decoder's pins, together with the decoding of it.
 * The chip's model does the rest: picture controls, blanking, scaling, flags.
 */

#pragma once

#include "common/chip/input.h"
#include "common/decoder/settings.h"
#include "common/decoder/status.h"

/* What the registers, and the board around them, ask of the next frame. */
typedef struct
{
  const AkRegisters *registers; /* for the fields that are not listed here */
  AkNorm norm; /* AK_NORM_AUTO to detect one of @candidates */
  guint candidates; /* a bit for each AkNorm */
  gboolean agc, acc, color_killer;
  AkPins pins;
  guint switch_input; /* 0 without a switch */
  AkNorm card_norm; /* the norm that the test card is sent in */
  gboolean capturing; /* FALSE while the chip locks, before the capture */
} AkSimTuning;

typedef struct
{
  AkStatus status; /* its norm is that of the picture, once it is known */
  AkScan scan; /* of the lines */
  AkVbiWords words; /* as on the lines */
  gboolean has_setup; /* at the pins; it has been removed from @lines */
  /* UYVY, from line 1 on. VBI waveforms are luma. Unused without a signal. */
  guint8 lines[AK_MAX_LINES][2 * AK_WIDTH];
} AkSimFrame;

typedef struct AkSimSignal AkSimSignal;

/* An implementation puts this first in its own struct. */
struct AkSimSignal
{
  /* Decodes a frame. @frame comes with the scan that the chip is running at and
   * with no status and no words; its lines hold an earlier frame. Returns FALSE
   * at the end, which sets @error only if it is a failure. */
  gboolean (*next) (AkSimSignal *signal, const AkSimTuning *tuning,
      AkSimFrame *frame, GError **error);
  void (*free) (AkSimSignal *signal);
};

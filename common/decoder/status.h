/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What any decoder, chip or software, reports of its input. */

#pragma once

#include "common/decoder/norm.h"

typedef enum
{
  AK_CLOCK_FIXED,
  AK_CLOCK_LINE_LOCKED,
  AK_CLOCK_FRAME_LOCKED,
} AkClockMode;

/* The parts of a status that not every decoder can tell. */
typedef enum
{
  AK_STATUS_INTERLACED = 1 << 0,
  AK_STATUS_CHROMA_OVERFLOW = 1 << 1,
  AK_STATUS_PEAK_AGC = 1 << 2,
} AkStatusParts;

typedef struct
{
  guint unknown; /* AkStatusParts */
  gboolean signal;
  gboolean vertical_lock;
  AkNorm norm; /* AK_NORM_AUTO until one is known */
  gboolean interlaced;
  gboolean monochrome;
  AkClockMode clock_mode;
  gboolean luma_overflow, chroma_overflow;
  gboolean peak_agc; /* white, not sync, sets the gain */
  gdouble gain; /* dB */
  gboolean macrovision_agc;
  guint color_stripe; /* Macrovision type 2 or 3, or 0 */
} AkStatus;

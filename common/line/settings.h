/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the software decoder reads, and what a user sets on it. */

#pragma once

#include "common/decoder/settings.h"

/* The numbers are those of cvbsdec's sample-format property. */
typedef enum
{
  AK_SAMPLE_S16LE,
  AK_SAMPLE_U8,
  AK_SAMPLE_S8,
  AK_SAMPLE_U16LE,
  AK_SAMPLE_F32LE,
  AK_SAMPLE_S16BE,
  AK_SAMPLE_F64LE,
  AK_SAMPLE_S24LE,
  AK_SAMPLE_S24_32LE,
  AK_SAMPLE_S32LE,
  AK_N_SAMPLE_FORMATS,
  /* The decoder finds the format from the samples. */
  AK_SAMPLE_AUTO = AK_N_SAMPLE_FORMATS
} AkSampleFormat;

/* The value is the number of interleaved channels. */
typedef enum
{
  AK_CONNECTION_COMPOSITE = 1,
  AK_CONNECTION_SVIDEO, /* Y C */
  AK_CONNECTION_COMPONENT, /* Y Pb Pr */
} AkConnection;

#define AK_MIN_SAMPLE_RATE 2e6
#define AK_MAX_SAMPLE_RATE 200e6

typedef struct
{
  AkSampleFormat format;
  AkConnection connection;
  gdouble rate; /* Hz, or 0 to work it out from the line rate */
} AkSampling;

typedef enum
{
  AK_SEPARATION_ADAPTIVE,
  AK_SEPARATION_1D,
  AK_SEPARATION_2D,
  AK_SEPARATION_3D,
} AkSeparation;

typedef enum
{
  AK_PHASE_CORRECTION_ADAPTIVE,
  AK_PHASE_CORRECTION_ON,
  AK_PHASE_CORRECTION_OFF,
} AkPhaseCorrection;

typedef enum
{
  AK_BANDWIDTH_FULL,
  AK_BANDWIDTH_WIDE,
  AK_BANDWIDTH_MEDIUM,
  AK_BANDWIDTH_NARROW,
  AK_N_BANDWIDTHS
} AkBandwidth;

typedef enum
{
  AK_VBI_MODE_LUMA,
  AK_VBI_MODE_SLICED,
  AK_VBI_MODE_BLACK,
} AkVbiMode;

#define AK_MAX_YC_DELAY 3

/* The controls that only this decoder has as settings; the chips keep theirs
 * in registers. All zeros are the defaults. */
typedef struct
{
  AkSeparation separation;
  AkPhaseCorrection phase_correction;
  AkBandwidth luma_bandwidth, chroma_bandwidth;
  gdouble sharpness; /* 0 to 1 */
  guint coring; /* codes of added detail that are taken for noise */
  gint yc_delay; /* samples by which luma is moved to the right */
  gboolean monochrome, sepia;
  AkVbiMode vbi_mode;
  gboolean keep_dropouts; /* count them, but do not conceal them */
  guint n_threads; /* 0 and 1 both mean the caller's thread alone */
  gboolean ten_bits; /* send lines as AK_PIXELS_UYVY10 */
} AkCvbsControls;

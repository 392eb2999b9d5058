/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a user sets on the demodulator, and what it reports. */

#pragma once

#include "common/line/settings.h"

typedef enum
{
  AK_RF_AM,
  AK_RF_FM,
  AK_RF_LASERDISC,
  AK_RF_N_MODULATIONS
} AkRfModulation;

/* The values up to AK_SAMPLE_AUTO are those of AkSampleFormat.
 * The rest are numbered apart, so that either list can grow. */
typedef enum
{
  AK_RF_FORMAT_S16LE = AK_SAMPLE_S16LE,
  AK_RF_FORMAT_AUTO = AK_SAMPLE_AUTO,
  AK_RF_FORMAT_LDS = 32,
  AK_RF_FORMAT_CS8,
  AK_RF_FORMAT_CU8,
  AK_RF_FORMAT_CS16LE,
  AK_RF_FORMAT_CF32LE,
} AkRfFormat;

/* The side of an AM carrier that holds the whole picture. */
typedef enum
{
  AK_RF_SIDEBAND_AUTO,
  AK_RF_SIDEBAND_UPPER,
  AK_RF_SIDEBAND_LOWER,
} AkRfSideband;

/* The pre-emphasis of an FM link. */
typedef enum
{
  AK_RF_EMPHASIS_AUTO,
  AK_RF_EMPHASIS_NONE,
  AK_RF_EMPHASIS_525,
  AK_RF_EMPHASIS_625,
} AkRfEmphasis;

/* Frequencies are in Hz. Only the rate has to be set. */
typedef struct
{
  AkRfModulation modulation;
  AkRfFormat format;
  gdouble rate;
  gdouble carrier_offset; /* roughly, or 0 to search the whole band */
  gdouble bandwidth; /* of an FM channel, or 0 for the whole band */
  AkRfSideband sideband;
  AkRfEmphasis emphasis;
} AkRfSettings;

/* The level of samples that are all zero. */
#define AK_RF_SILENCE (-200.0)

/* Frequencies are in Hz. What does not apply to the modulation is 0. */
typedef struct
{
  gboolean has_signal;
  const gchar *system; /* static; NULL until a signal has been found */
  guint lines; /* 525 or 625 */
  gdouble carrier_offset; /* for FM, the frequency of blanking */
  gdouble level; /* the power of the input, in dB below full scale */
  gboolean inverted; /* sync is more carrier, or a higher frequency */
  AkRfSideband sideband;
  gdouble sound_offset; /* from the vision carrier */
  AkRfEmphasis emphasis;
  gdouble deviation; /* from the sync tip to white */
  guint64 dropouts;
} AkRfStatus;

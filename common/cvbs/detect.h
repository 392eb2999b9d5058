/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Tells the sample format from the bytes.
 *
 * Video changes little from one sample to the next, but only if it is read
 * rightly. So each format is given the cost of storing those changes, in bits
 * for each byte of input, and the cheapest wins. Too narrow a reading mixes low
 * bytes with high ones, and too wide a one pays in full for the samples that it
 * takes for low bits. No sync is needed, so an idle ADC's noise is enough.
 *
 * Signed and unsigned readings have the same changes until the signal passes
 * the middle of the range, where the wrong one wraps around. */

#pragma once

#include "common/cvbs/samples.h"

/* A multiple of the stride of every format and connection. */
#define AK_ANY_STRIDE 72

/* The bytes to look at. */
#define AK_DETECT_BYTES (AK_ANY_STRIDE * (gsize) 1820)

/* A reading that costs this much, in bits for each byte, is noise. */
#define AK_DETECT_NOISE_COST 7.0

typedef struct
{
  gdouble costs[AK_N_SAMPLE_FORMATS]; /* infinite where it is impossible */
  AkSampleFormat best; /* s16le if nothing tells; its sign is still open */
  gboolean is_clear; /* the best rules out all others but its twin */
  gboolean is_doubled; /* the best is 16 bits wide, and repeats each byte */
} AkDetection;

/* @bytes start with a sample of the first channel. */
AkDetection ak_detect_format (
    const guint8 *bytes, gsize size, AkConnection connection);

/* Whether the best is clearly better than @format, whatever their signs. */
gboolean ak_detection_rules_out (
    const AkDetection *detection, AkSampleFormat format);

/* The format that differs from @format only in its sign, or @format itself. */
AkSampleFormat ak_detect_twin (AkSampleFormat format);

/* Sets @format to whichever of itself and its twin does not wrap. Returns FALSE
 * if neither does. @bytes start with a sample of the first channel. */
gboolean ak_detect_sign (const guint8 *bytes, gsize size,
    AkConnection connection, AkSampleFormat *format);

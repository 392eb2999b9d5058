/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Recovers the bits of one teletext line through a model of its channel. This
 * is the signal processing only: teletext.c decides which lines to believe.
 *
 * ak_equalizer_find() locates the preamble, ak_equalizer_decode() finds the
 * likeliest bits, and ak_equalizer_learn() improves the model from them. */

#pragma once

#include "common/raster/raster.h"
#include "common/vbi/channel.h"
#include "common/vbi/record.h"

/* The samples of a line that ak_equalizer_find() needs. */
#define AK_TELETEXT_HEAD 80
#define AK_TELETEXT_PREAMBLE_BITS 24

/* The channels to start from, from the full bandwidth down to that of VHS. */
#define AK_N_PRESETS 3

typedef struct
{
  AkChannel channel;
  /* The preamble as it arrives, at the line's own sample rate. */
  gfloat preamble[AK_PREAMBLE_SAMPLES];
  gfloat period; /* of a bit, in samples */
} AkEqualizer;

/* Where a line's bits lie, and between which levels. */
typedef struct
{
  gfloat match; /* the correlation of the preamble with the expected one */
  gfloat start, period; /* in samples */
  gfloat middle, swing; /* the levels are middle ± swing, in codes */
} AkAlignment;

#define AK_LINE_MARGIN 48
#define AK_LINE_SAMPLES (2 * AK_MAX_STEPS + AK_WINDOW)

typedef struct
{
  gfloat codes[AK_LINE_MARGIN + AK_WIDTH + AK_LINE_MARGIN];
} AkPaddedLine;

typedef struct
{
  AkAlignment alignment;
  guint8 bytes[AK_TELETEXT_SIZE];
  /* The mean square of the error: 1 for a line as noisy as the model expects.
   */
  gfloat error;
  gfloat samples[AK_LINE_SAMPLES + 4];
  guint8 patterns[AK_MAX_STEPS];
} AkDecoding;

const AkEqualizer *ak_equalizer_preset (guint index);

/* Converts the first @count samples of @luma. */
void ak_padded_line_init (AkPaddedLine *line, const guint8 *luma, guint count);

AkAlignment ak_equalizer_find (
    const AkEqualizer *equalizer, const AkPaddedLine *line);

/* Samples the middle of @n bits from bit @first on, counting from the first of
 * the preamble, and scales the two levels to -1 and 1. */
void ak_sample_bits (const AkPaddedLine *line, const AkAlignment *alignment,
    guint first, guint n, gfloat *values);

/* Searches up to @passes times. Between searches, it corrects the alignment by
 * the bits that it found. */
void ak_equalizer_decode (const AkEqualizer *equalizer,
    const AkPaddedLine *line, const AkAlignment *alignment, guint passes,
    AkDecoding *decoding);

void ak_equalizer_learn (AkEqualizer *equalizer, const AkPaddedLine *line,
    const AkDecoding *decoding);

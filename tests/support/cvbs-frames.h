/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs the decoder, and measures what comes out. */

#pragma once

#include "common/cvbs/decoder.h"
#include "tests/support/cvbs-image.h"
#include "tests/support/cvbs-wave.h"

typedef struct
{
  AkRaster raster;
  guint n_lines, n_with_signal;
  AkStatus status; /* at its last line */
  guint8 lines[AK_MAX_LINES + 1][2 * AK_WIDTH]; /* UYVY, by number */
} Frame;

typedef struct
{
  Frame **frames; /* the whole ones */
  guint n_frames;
  guint n_lines; /* whole frames or not */
  gdouble rate;
  AkSampleFormat format;
  gchar *complaint, *warning, *note;
} Decoded;

/* Zeros give the defaults. */
typedef struct
{
  AkSampleFormat format;
  gdouble rate;
  const AkSettings *settings;
  AkCvbsControls controls;
  gsize chunk_size;
  const AkSettings *later_settings; /* from the second frame on */
} Decoding;

Decoded *decode (const Wave *wave, Decoding decoding);
/* The same, but frees @wave. */
Decoded *decode_once (Wave *wave, Decoding decoding);
Decoded *decode_bytes (
    GBytes *bytes, AkConnection connection, Decoding decoding);
void decoded_free (Decoded *decoded);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Decoded, decoded_free)

/* The last whole frame; it is an error if there is none. */
const Frame *decoded_last (const Decoded *decoded);

gboolean frame_equal (const Frame *a, const Frame *b);

/* @plane is IMAGE_Y, IMAGE_CB or IMAGE_CR. */
guint frame_code (const Frame *frame, guint plane, guint row, guint x);

/* These look at the middle of each bar, between hacktv's logo and its ramps. */
gdouble frame_bar_mean (const Frame *frame, guint bar, guint plane);

/* The largest error of a bar's mean Y, Cb or Cr. */
gdouble frame_bar_error (const Frame *frame);

/* The largest RMS deviation of a bar's Y, Cb or Cr from its own mean. */
gdouble frame_bar_noise (const Frame *frame);

/* Where the white bar ends in @row, in pixels. */
gdouble frame_bar_edge (const Frame *frame, guint row);

/* The RMS deviation of that edge from a straight line down the picture. */
gdouble frame_bar_wander (const Frame *frame);

/* In dB, leaving out 8 pixels at each border. */
gdouble frame_psnr (const Frame *frame, const Image *image, guint plane);

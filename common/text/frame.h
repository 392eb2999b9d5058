/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the text decoders take in, and where their results go. Times are in
 * nanoseconds. */

#pragma once

#include "common/vbi/record.h"

#define AK_TEXT_SECOND G_GINT64_CONSTANT (1000000000)

/* More than the 31 that a caption distribution packet can hold. */
#define AK_TEXT_MAX_PAIRS 32

/* The data of one video frame, as received: with parity and Hamming bits. */
typedef struct
{
  gint64 time, duration; /* neither is negative */
  guint16 pairs[2][AK_TEXT_MAX_PAIRS]; /* by field; the first byte is lowest */
  guint n_pairs[2];
  const guint8 *packets; /* of teletext */
  gsize n_packets;
  const guint8 *vps; /* or NULL */
} AkTextFrame;

/* A piece of output: a cue, a line of an SCC file, or a frame's teletext. */
typedef struct
{
  gconstpointer data;
  gsize size;
  gint64 time, duration;
} AkTextChunk;

typedef struct
{
  void (*write) (const AkTextChunk *chunk, gpointer user_data);
  gpointer user_data;
} AkTextSink;

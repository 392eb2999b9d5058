/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Brings the caller's bytes into the input window, in the right sample format
 * and at a rate that the stages can read.
 *
 * With AK_SAMPLE_AUTO it holds each block of bytes back until it has detected
 * its format, and starts the window anew if that has changed. This ends with
 * ak_reader_settle(). A given format is checked in the same way, but is kept.
 */

#pragma once

#include "common/cvbs/decimator.h"
#include "common/cvbs/detect.h"

typedef enum
{
  AK_READ_NOTHING, /* all that was fed has been taken */
  AK_READ_MORE,
  AK_READ_ANEW, /* the window is another, and positions in the old are void */
} AkReadResult;

typedef struct
{
  const guint8 *data;
  gsize size;
} AkBytes;

typedef struct
{
  AkDecimator decimator; /* in use if its factor is above 1 */
  AkInput input; /* what the stages read */
  AkSampling sampling; /* with the format in use */
  gboolean is_auto, is_settled, knows_sign, has_ended;
  AkDetection detection; /* of the last block */

  AkBytes fed, pending; /* the caller's, and those on their way to the window */
  guint64 n_bytes; /* that have gone to the window */
  guint8 *block; /* for detection */
  gsize n_gathered;
  guint n_blocks;
} AkReader;

void ak_reader_init (AkReader *reader, const AkSampling *sampling);
void ak_reader_clear (AkReader *reader);

/* Borrows @data until ak_reader_read() returns AK_READ_NOTHING. */
void ak_reader_feed (AkReader *reader, const guint8 *data, gsize size);

/* Ends the stream. The input is finished when the rest has been read. */
void ak_reader_finish (AkReader *reader);

/* Adds to the input, in which samples from @in_use on are still needed. */
AkReadResult ak_reader_read (AkReader *reader, gdouble in_use);

/* Keeps the format from now on, as there is video in it. Its sign can still
 * change if the signal has not shown it. */
void ak_reader_settle (AkReader *reader);

/* Starts the input anew from @position, at a rate that is @factor times lower.
 * It has not been lowered before. */
void ak_reader_decimate (AkReader *reader, guint factor, gdouble position);

/* Whether the format was given, and the samples look like another. */
static inline gboolean
ak_reader_doubts_format (const AkReader *reader)
{
  return !reader->is_auto &&
      ak_detection_rules_out (&reader->detection, reader->sampling.format);
}

/* Samples of the stream for each one of the input. */
static inline guint
ak_reader_factor (const AkReader *reader)
{
  return MAX (reader->decimator.factor, 1);
}

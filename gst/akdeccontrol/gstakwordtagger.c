/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Matches words with frames, fields or bytes. Times are in microseconds. */

#include "gst/akdeccontrol/gstakwordtagger.h"

#include "gst/shared/gstakmeta.h"

#include <gst/video/video.h>

/* After this long without a buffer, the words in the queue have no frame. */
#define PAUSE (G_USEC_PER_SEC / 2)

GST_DEBUG_CATEGORY_EXTERN (gst_ak_dec_control_debug);
#define GST_CAT_DEFAULT gst_ak_dec_control_debug

void
gst_ak_word_tagger_start (GstAkWordTagger *tagger, GstAkChip *chip)
{
  *tagger = (GstAkWordTagger){ .chip = chip, .last_end = -PAUSE };
}

static AkChipFormat
get_format (GstAkWordTagger *tagger)
{
  return ak_session_get_state (tagger->chip->session).format;
}

/* When a buffer that lasts for @duration ended. Drivers stamp it at its start
 * or at its end, but either way it has ended by now. */
static gint64
find_end (GstAkWordTagger *tagger, GstClockTime running_time, gint64 duration)
{
  gint64 now = g_get_monotonic_time ();
  GstClockTimeDiff offset;

  if (tagger->chip->board)
    return ak_sim_board_get_time (tagger->chip->board);
  if (!GST_CLOCK_TIME_IS_VALID (running_time) ||
      !gst_ak_chip_get_clock_offset (tagger->chip, &offset))
    return now;
  return MIN (
      now, GST_TIME_AS_USECONDS ((gint64) running_time - offset) + duration);
}

static void
drop_words_of_pause (GstAkWordTagger *tagger, gint64 start, gint64 end)
{
  AkTimedWord word;
  guint dropped = 0;

  while (end - tagger->last_end >= PAUSE &&
      ak_session_pop_word (tagger->chip->session, start, &word))
    dropped++;
  tagger->last_end = end;
  if (dropped)
    GST_DEBUG_OBJECT (tagger->chip->decoder.element,
        "Dropped %u words that came while nothing was captured", dropped);
}

/* At a reduced rate, a frame brings the words of those left out before it. */
static gboolean
tag_frame (GstAkWordTagger *tagger, GstBuffer *buffer,
    GstClockTime running_time, GError **error)
{
  AkChipFormat format = get_format (tagger);
  gint64 frame_time, start, end;

  for (guint i = 0; tagger->chip->board && i < format.rate_divisor; i++)
    if (!gst_ak_chip_skip_frame (tagger->chip, error))
      return FALSE;

  format = get_format (tagger);
  frame_time = ak_raster_frame_time (format.writer.raster);
  end = find_end (tagger, running_time,
      tagger->kind == GST_AK_BUFFER_FIELD ? frame_time / 2 : frame_time);
  start = end - frame_time * format.rate_divisor;
  drop_words_of_pause (tagger, start, end);

  for (guint i = 1; i <= format.rate_divisor; i++) {
    AkVbiWords words =
        ak_session_pop_frame (tagger->chip->session, start + i * frame_time);

    if (words.present)
      gst_buffer_add_ak_words_meta (buffer, &words, 0);
  }
  return TRUE;
}

/* Tags the first @size bytes of @buffer. Each word goes on the byte that was on
 * the bus at the word's time, or on the first if it is late. */
static void
tag_bytes (GstAkWordTagger *tagger, GstBuffer *buffer, gsize size,
    GstClockTime running_time)
{
  AkWriter writer = get_format (tagger).writer;
  gint64 frame_size = ak_writer_frame_size (&writer);
  gint64 frame_time = ak_raster_frame_time (writer.raster);
  gint64 duration = frame_time * size / frame_size;
  gint64 end = find_end (tagger, running_time, duration);
  AkTimedWord word;

  drop_words_of_pause (tagger, end - MAX (duration, frame_time), end);
  while (ak_session_pop_word (tagger->chip->session, end, &word)) {
    gint64 from_end = (end - word.time) * frame_size / frame_time;
    AkVbiWords words = { 0 };

    ak_vbi_words_set (&words, word.service, word.word);
    gst_buffer_add_ak_words_meta (
        buffer, &words, MAX ((gint64) size - from_end, 0));
  }
}

/* The board sends a frame each time that a frame's worth of bytes has come. */
static gboolean
tag_simulated_bytes (GstAkWordTagger *tagger, GstBuffer *buffer, GError **error)
{
  AkWriter writer = get_format (tagger).writer;
  gsize frame_size = ak_writer_frame_size (&writer);
  gsize size = gst_buffer_get_size (buffer);

  tagger->frame_offset = tagger->frame_offset % frame_size + size;
  while (tagger->frame_offset >= frame_size) {
    tagger->frame_offset -= frame_size;
    if (!gst_ak_chip_skip_frame (tagger->chip, error))
      return FALSE;
    tag_bytes (
        tagger, buffer, size - tagger->frame_offset, GST_CLOCK_TIME_NONE);
  }
  return TRUE;
}

gboolean
gst_ak_word_tagger_tag (GstAkWordTagger *tagger, GstBuffer *buffer,
    GstClockTime running_time, GError **error)
{
  if (tagger->kind == GST_AK_BUFFER_FIELD &&
      GST_BUFFER_FLAG_IS_SET (buffer, GST_VIDEO_BUFFER_FLAG_TFF))
    return TRUE;
  if (tagger->kind != GST_AK_BUFFER_BYTES)
    return tag_frame (tagger, buffer, running_time, error);
  if (tagger->chip->board)
    return tag_simulated_bytes (tagger, buffer, error);
  tag_bytes (tagger, buffer, gst_buffer_get_size (buffer), running_time);
  return TRUE;
}

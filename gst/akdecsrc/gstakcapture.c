/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads the port, and places what it brings in time. */

#include "gst/akdecsrc/gstakcapture.h"

#include "common/sim/stepper.h"
#include "gst/shared/gstakmeta.h"

#include <gst/base/gstbasesrc.h>

#define TIME_BETWEEN_WARNINGS G_USEC_PER_SEC

typedef struct
{
  AkPortChunk chunk;
  AkInterval span;
  gboolean after_pause;
} Reading;

static GstElement *
element_of (GstAkCapture *capture)
{
  return capture->chip->decoder.element;
}

void
gst_ak_capture_start (GstAkCapture *capture, AkPort *port, const gchar *device)
{
  gboolean recorded = device && g_file_test (device, G_FILE_TEST_IS_REGULAR);

  GST_OBJECT_LOCK (element_of (capture));
  *capture = (GstAkCapture){ capture->chip, port, { recorded } };
  GST_OBJECT_UNLOCK (element_of (capture));
}

/* A file keeps the offset that it began with, since it waits during a pause. */
static void
follow_clock (GstAkCapture *capture, AkInterval span)
{
  GstClockTimeDiff from_zero = -span.start * (gint64) GST_USECOND;

  if (!capture->started)
    capture->clock_offset = from_zero;
  if (!capture->started || !capture->timeline.recorded)
    gst_ak_chip_get_clock_offset (capture->chip, &capture->clock_offset);
  capture->clock_offset = MAX (capture->clock_offset, from_zero);
}

static gboolean
is_from_pause (GstAkCapture *capture, AkInterval span)
{
  gint64 playing_since;

  GST_OBJECT_LOCK (element_of (capture));
  playing_since = capture->playing_since;
  GST_OBJECT_UNLOCK (element_of (capture));
  return !capture->timeline.recorded && span.end < playing_since;
}

static AkPortResult
read_hardware (GstAkCapture *capture, const GstMapInfo *map, gint64 frame_time,
    Reading *reading, GError **error)
{
  while (TRUE) {
    AkInterval wait = { g_get_monotonic_time () };
    AkPortResult result = ak_port_read (
        capture->port, map->data, map->size, &reading->chunk, error);

    if (result != AK_PORT_OK)
      return result;
    wait.end = g_get_monotonic_time ();
    reading->span = ak_timeline_advance (&capture->timeline, wait,
        frame_time * reading->chunk.size / map->size, reading->chunk.overrun);
    /* A pause does not end a read, and the running time is void during one. */
    if (gst_base_src_wait_playing (GST_BASE_SRC (element_of (capture))) !=
        GST_FLOW_OK)
      return AK_PORT_CANCELLED;
    if (!is_from_pause (capture, reading->span))
      break;
    reading->after_pause = TRUE;
  }
  follow_clock (capture, reading->span);
  return AK_PORT_OK;
}

static AkPortResult
read_board (GstAkCapture *capture, const GstMapInfo *map, gint64 frame_time,
    Reading *reading, GError **error)
{
  AkInterval *span = &reading->span;
  AkPortResult result;

  span->start = ak_sim_board_get_time (capture->chip->board);
  result = ak_sim_read (capture->chip->board, capture->chip->session,
      capture->port, map->data, map->size, &reading->chunk, error);
  span->end = ak_sim_board_get_time (capture->chip->board);
  if (reading->chunk.overrun)
    span->start = span->end - frame_time * reading->chunk.size / map->size;
  if (!capture->started)
    capture->clock_offset = -span->start * (gint64) GST_USECOND;
  return result;
}

/* A word that is a little late goes at the start. One from before the capture
 * began, or from a pause, has no frame. */
static void
attach_words (GstAkCapture *capture, GstBuffer *buffer, const Reading *reading)
{
  AkInterval span = reading->span;
  AkTimedWord word;

  while (ak_session_pop_word (capture->chip->session, span.end, &word)) {
    AkVbiWords words = { 0 };
    gint64 into = word.time - span.start;

    if (into < 0 && (!capture->started || reading->after_pause))
      continue;
    ak_vbi_words_set (&words, word.service, word.word);
    gst_buffer_add_ak_words_meta (buffer, &words,
        into > 0 ? into * reading->chunk.size / (span.end - span.start) : 0);
  }
}

static void
stamp (GstAkCapture *capture, GstBuffer *buffer, AkInterval span)
{
  GstClockTime pts = span.start * GST_USECOND + capture->clock_offset;

  capture->last_pts = MAX (pts, capture->last_pts);
  GST_BUFFER_PTS (buffer) = GST_BUFFER_DTS (buffer) = capture->last_pts;
  GST_BUFFER_DURATION (buffer) = (span.end - span.start) * GST_USECOND;
}

static void
report_overrun (GstAkCapture *capture, gint64 now)
{
  guint64 overruns;

  GST_OBJECT_LOCK (element_of (capture));
  overruns = ++capture->overruns;
  GST_OBJECT_UNLOCK (element_of (capture));

  if (now < capture->next_warning)
    return;
  capture->next_warning = now + TIME_BETWEEN_WARNINGS;
  GST_ELEMENT_WARNING (element_of (capture), RESOURCE, READ,
      ("Overrun: the port was not read in time, and video may be missing. Add "
       "a queue after this element, or lighten the pipeline"),
      ("%" G_GUINT64_FORMAT " overruns so far", overruns));
}

GstFlowReturn
gst_ak_capture_fill (
    GstAkCapture *capture, const AkChipFormat *format, GstBuffer *buffer)
{
  g_autoptr (GError) error = NULL;
  Reading reading = { 0 };
  AkSessionState state;
  AkPortResult result;
  GstMapInfo map;

  if (!gst_buffer_map (buffer, &map, GST_MAP_WRITE))
    return GST_FLOW_ERROR;
  result = (capture->chip->board ? read_board : read_hardware) (capture, &map,
      ak_raster_frame_time (format->writer.raster), &reading, &error);
  gst_buffer_unmap (buffer, &map);

  state = ak_session_get_state (capture->chip->session);
  if (error)
    gst_ak_chip_post_error (capture->chip, error);
  if (error || gst_ak_chip_is_lost (capture->chip))
    return GST_FLOW_ERROR;
  if (result != AK_PORT_OK)
    return result == AK_PORT_END ? GST_FLOW_EOS : GST_FLOW_FLUSHING;

  gst_buffer_set_size (buffer, reading.chunk.size);
  attach_words (capture, buffer, &reading);
  stamp (capture, buffer, reading.span);
  /* A port is bound to overflow while the chip locks, and in a pause. */
  if (reading.chunk.overrun && capture->started && !reading.after_pause)
    report_overrun (capture, reading.span.end);
  if (reading.chunk.overrun || reading.after_pause)
    GST_BUFFER_FLAG_SET (buffer, GST_BUFFER_FLAG_DISCONT);
  if (state.settled && !state.signal)
    GST_BUFFER_FLAG_SET (buffer, GST_BUFFER_FLAG_GAP);
  capture->started = TRUE;
  return GST_FLOW_OK;
}

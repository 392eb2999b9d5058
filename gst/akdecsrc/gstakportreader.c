/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads the port, and works out the timestamp and flags of each buffer. */

#include "gst/akdecsrc/gstakportreader.h"

#include "common/sim/stepper.h"
#include "gst/shared/gstakmeta.h"

#include <gst/base/gstbasesrc.h>

#define GST_CAT_DEFAULT gst_ak_dec_src_debug

#define TIME_BETWEEN_WARNINGS G_USEC_PER_SEC

/* The result of reading one buffer. */
typedef struct
{
  AkPortChunk chunk;
  AkInterval span; /* when its bytes were captured */
  gboolean after_pause; /* bytes from a pause were dropped before it */
} Reading;

static GstElement *
element_of (GstAkPortReader *self)
{
  return self->chip->decoder.element;
}

gboolean
gst_ak_port_reader_start (
    GstAkPortReader *self, const gchar *device, GError **error)
{
  AkBus *bus = gst_ak_chip_get_bus (self->chip);
  gboolean is_file = device && g_file_test (device, G_FILE_TEST_IS_REGULAR);

  if (!self->chip->board && !gst_ak_unless_empty (device)) {
    g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_SETTINGS,
        "No device is set. Name the node that delivers the parallel port's "
        "bytes, or use akdeccontrol if V4L2 serves the port");
    return FALSE;
  }
  if (!bus->check_port (bus, device, error))
    return FALSE;

  GST_OBJECT_LOCK (element_of (self));
  *self = (GstAkPortReader){ self->chip, g_strdup (device), { is_file },
    .flushing = gst_ak_chip_is_lost (self->chip) };
  GST_OBJECT_UNLOCK (element_of (self));
  return TRUE;
}

void
gst_ak_port_reader_stop (GstAkPortReader *self)
{
  AkPort *port;

  GST_OBJECT_LOCK (element_of (self));
  port = g_steal_pointer (&self->port);
  GST_OBJECT_UNLOCK (element_of (self));
  g_clear_pointer (&port, ak_port_free);
  g_clear_pointer (&self->device, g_free);
}

void
gst_ak_port_reader_set_flushing (GstAkPortReader *self, gboolean flushing)
{
  self->flushing = flushing;
  if (self->port)
    ak_port_set_cancelled (self->port, flushing);
}

static gboolean
open_port (GstAkPortReader *self, GError **error)
{
  AkBus *bus = gst_ak_chip_get_bus (self->chip);
  AkPort *port = bus->open_port (bus, self->device, error);

  if (!port)
    return FALSE;
  GST_DEBUG_OBJECT (element_of (self), "Opened %s",
      self->chip->board ? "the simulated board's port" : self->device);
  GST_OBJECT_LOCK (element_of (self));
  self->port = port;
  ak_port_set_cancelled (port, self->flushing);
  GST_OBJECT_UNLOCK (element_of (self));
  return TRUE;
}

/* Measures the offset from capture time to running time. For a device or FIFO
 * that is done for each buffer, since a pause stops the running time only. A
 * file stops too, so it keeps its first offset. Timestamps start at 0 if there
 * is no clock, and are never negative. */
static void
update_clock_offset (GstAkPortReader *self, AkInterval span)
{
  GstClockTimeDiff from_zero = -span.start * (gint64) GST_USECOND;

  if (!self->started)
    self->clock_offset = from_zero;
  if (!self->started || !self->timeline.is_file)
    gst_ak_chip_get_clock_offset (self->chip, &self->clock_offset);
  self->clock_offset = MAX (self->clock_offset, from_zero);
}

static gboolean
was_captured_in_pause (GstAkPortReader *self, AkInterval span)
{
  gint64 playing_since;

  GST_OBJECT_LOCK (element_of (self));
  playing_since = self->playing_since;
  GST_OBJECT_UNLOCK (element_of (self));
  return !self->timeline.is_file && span.end < playing_since;
}

static void
warn_of_silence (GstAkPortReader *self)
{
  GST_ELEMENT_WARNING (element_of (self), RESOURCE, READ,
      ("No bytes are coming from %s. Check that the port gets the chip's data "
       "clock, and that its capture has been started",
          self->device),
      (NULL));
}

/* Waits for as long as it takes, and warns once for each silence. */
static AkPortResult
wait_for_bytes (GstAkPortReader *self, const GstMapInfo *map,
    AkPortChunk *chunk, GError **error)
{
  while (TRUE) {
    AkPortResult result =
        ak_port_read (self->port, map->data, map->size, chunk, error);

    if (result == AK_PORT_OK)
      self->warned_of_silence = FALSE;
    if (result != AK_PORT_TIMEOUT)
      return result;
    if (!self->warned_of_silence)
      warn_of_silence (self);
    self->warned_of_silence = TRUE;
  }
}

static AkPortResult
read_hardware (GstAkPortReader *self, const GstMapInfo *map, gint64 frame_time,
    Reading *reading, GError **error)
{
  while (TRUE) {
    AkInterval wait = { g_get_monotonic_time () };
    AkPortResult result = wait_for_bytes (self, map, &reading->chunk, error);

    if (result != AK_PORT_OK)
      return result;
    wait.end = g_get_monotonic_time ();
    reading->span = ak_timeline_advance (&self->timeline, wait,
        frame_time * reading->chunk.size / map->size, reading->chunk.overrun);
    /* The pipeline may have been paused during the read. There is no running
     * time to stamp the buffer with until it plays again. */
    if (gst_base_src_wait_playing (GST_BASE_SRC (element_of (self))) !=
        GST_FLOW_OK)
      return AK_PORT_CANCELLED;
    if (!was_captured_in_pause (self, reading->span))
      break;
    GST_DEBUG_OBJECT (element_of (self),
        "Dropped %" G_GSIZE_FORMAT " bytes from a pause", reading->chunk.size);
    reading->after_pause = TRUE;
  }
  update_clock_offset (self, reading->span);
  return AK_PORT_OK;
}

/* The simulated board knows the exact time of each byte. */
static AkPortResult
read_simulated (GstAkPortReader *self, const GstMapInfo *map, gint64 frame_time,
    Reading *reading, GError **error)
{
  AkSimBoard *board = self->chip->board;
  AkInterval *span = &reading->span;
  AkPortResult result;

  span->start = ak_sim_board_get_time (board);
  result = ak_sim_read (board, self->chip->session, self->port, map->data,
      map->size, &reading->chunk, error);
  span->end = ak_sim_board_get_time (board);
  if (reading->chunk.overrun)
    span->start = span->end - frame_time * reading->chunk.size / map->size;
  if (!self->started)
    self->clock_offset = -span->start * (gint64) GST_USECOND;
  return result;
}

static AkPortResult
read_buffer (GstAkPortReader *self, const AkChipFormat *format,
    GstBuffer *buffer, Reading *reading, GError **error)
{
  AkPortResult result;
  GstMapInfo map;

  if ((!self->port && !open_port (self, error)) ||
      !gst_buffer_map (buffer, &map, GST_MAP_WRITE))
    return AK_PORT_ERROR;
  result = (self->chip->board ? read_simulated : read_hardware) (
      self, &map, ak_raster_frame_time (format->writer.raster), reading, error);
  gst_buffer_unmap (buffer, &map);
  return result;
}

/* Attaches each word that the chip decoded during the buffer, at the byte
 * offset that matches its time. bt656parse finds the word's frame from that. A
 * word from just before the buffer was polled late, and goes at offset 0. At
 * the start and after a pause its frame was never sent, so it is dropped. */
static void
attach_words (GstAkPortReader *self, GstBuffer *buffer, const Reading *reading)
{
  AkInterval span = reading->span;
  AkTimedWord word;

  while (ak_session_pop_word (self->chip->session, span.end, &word)) {
    AkVbiWords words = { 0 };
    gint64 into = word.time - span.start;

    if (into < 0 && (!self->started || reading->after_pause))
      continue;
    ak_vbi_words_set (&words, word.service, word.word);
    gst_buffer_add_ak_words_meta (buffer, &words,
        into > 0 ? into * reading->chunk.size / (span.end - span.start) : 0);
  }
}

/* The clock offset jitters a little, but timestamps must not go back. */
static void
set_timestamps (GstAkPortReader *self, GstBuffer *buffer, AkInterval span)
{
  GstClockTime pts = span.start * GST_USECOND + self->clock_offset;

  self->last_pts = MAX (pts, self->last_pts);
  GST_BUFFER_PTS (buffer) = GST_BUFFER_DTS (buffer) = self->last_pts;
  GST_BUFFER_DURATION (buffer) = (span.end - span.start) * GST_USECOND;
}

static void
report_overrun (GstAkPortReader *self, gint64 now)
{
  guint64 overruns;

  GST_OBJECT_LOCK (element_of (self));
  overruns = ++self->overruns;
  GST_OBJECT_UNLOCK (element_of (self));
  GST_DEBUG_OBJECT (element_of (self),
      "Overrun %" G_GUINT64_FORMAT " before %" GST_TIME_FORMAT, overruns,
      GST_TIME_ARGS (self->last_pts));

  if (now < self->next_overrun_warning)
    return;
  self->next_overrun_warning = now + TIME_BETWEEN_WARNINGS;
  GST_ELEMENT_WARNING (element_of (self), RESOURCE, READ,
      ("Overrun: the port was not read in time, and video may be missing. Add "
       "a queue after this element, or lighten the pipeline"),
      ("%" G_GUINT64_FORMAT " overruns so far", overruns));
}

static void
set_flags (GstAkPortReader *self, GstBuffer *buffer, const Reading *reading)
{
  AkSessionState state = ak_session_get_state (self->chip->session);

  /* Bytes that were lost before the first buffer or in a pause are no fault. */
  if (reading->chunk.overrun && self->started && !reading->after_pause)
    report_overrun (self, reading->span.end);
  if (reading->chunk.overrun || reading->after_pause)
    GST_BUFFER_FLAG_SET (buffer, GST_BUFFER_FLAG_DISCONT);
  if (state.settled && !state.signal)
    GST_BUFFER_FLAG_SET (buffer, GST_BUFFER_FLAG_GAP);
}

GstFlowReturn
gst_ak_port_reader_fill (
    GstAkPortReader *self, const AkChipFormat *format, GstBuffer *buffer)
{
  g_autoptr (GError) error = NULL;
  Reading reading = { 0 };
  AkPortResult result = read_buffer (self, format, buffer, &reading, &error);

  if (error)
    gst_ak_chip_post_error (self->chip, error);
  if (result == AK_PORT_ERROR || gst_ak_chip_is_lost (self->chip))
    return GST_FLOW_ERROR;
  if (result != AK_PORT_OK)
    return result == AK_PORT_END ? GST_FLOW_EOS : GST_FLOW_FLUSHING;

  gst_buffer_set_size (buffer, reading.chunk.size);
  attach_words (self, buffer, &reading);
  set_timestamps (self, buffer, reading.span);
  set_flags (self, buffer, &reading);
  self->started = TRUE;
  GST_LOG_OBJECT (element_of (self), "Read %" GST_PTR_FORMAT, buffer);
  return GST_FLOW_OK;
}

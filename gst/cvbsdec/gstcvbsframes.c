/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Feeds the decoder, and gathers its lines into a timed buffer for each frame.
 */

#include "common/cvbs/input.h"
#include "gst/cvbsdec/gstcvbsdec.h"

/* Input is decoded in parts of this size, to notice a flush in good time. */
#define PART_SIZE (1 << 20)

static void
configure (GstCvbsDec *self)
{
  AkSettings settings = gst_ak_decoder_get_settings (&self->shared);
  AkCvbsControls controls;

  GST_OBJECT_LOCK (self);
  controls = self->controls;
  GST_OBJECT_UNLOCK (self);
  if (controls.n_threads == 0)
    controls.n_threads = g_get_num_processors ();
  ak_cvbs_decoder_configure (self->run.decoder, &settings, &controls);
}

static void
report_status (GstCvbsDec *self)
{
  AkStatus status = ak_cvbs_decoder_get_status (self->run.decoder);

  gst_ak_decoder_set_status (&self->shared, &status);
}

void
gst_cvbs_dec_send_pending_events (GstCvbsDec *self)
{
  if (self->needs_caps) {
    g_autoptr (GstCaps) caps =
        gst_caps_new_simple ("video/x-bt656", "bus-width", G_TYPE_INT,
            gst_ak_decoder_get_settings (&self->shared).bus_width, NULL);

    gst_pad_set_caps (self->srcpad, caps);
  }
  if (self->needs_segment) {
    GstEvent *event = gst_event_new_segment (&self->segment);

    if (self->seqnum != GST_SEQNUM_INVALID)
      gst_event_set_seqnum (event, self->seqnum);
    gst_pad_push_event (self->srcpad, event);
  }
  self->needs_caps = self->needs_segment = FALSE;
}

/* The time that the line count has reached. */
static GstClockTime
counted_time (const GstCvbsRun *run, const AkRaster *raster)
{
  return run->line_time +
      gst_util_uint64_scale (run->lines, GST_SECOND * raster->fps_d,
          (guint64) raster->lines * raster->fps_n);
}

/* The time of @line by its place in the input. */
static GstClockTime
input_time (const GstCvbsRun *run, const AkCvbsLine *line, gdouble byte_rate)
{
  gdouble byte =
      run->first_byte + line->position * ak_sampling_stride (&run->sampling);
  gdouble time =
      run->upstream_time + (byte - run->upstream_byte) / byte_rate * GST_SECOND;

  return MAX (time, 0);
}

/* Frames keep an even step. Where the input has a clock of its own, they are
 * nudged so as to stay within half a frame of it. */
static void
keep_time (GstCvbsDec *self, const AkCvbsLine *line, gdouble byte_rate)
{
  GstCvbsRun *run = &self->run;
  const AkRaster *raster = line->raster;
  GstClockTime actual = input_time (run, line, byte_rate);
  GstClockTimeDiff frame = GST_SECOND * raster->fps_d / raster->fps_n, late;

  if (!GST_CLOCK_TIME_IS_VALID (run->line_time)) {
    /* Less than a line is only the way to the first sync. */
    run->line_time = actual * raster->lines < (guint64) frame ? 0 : actual;
    return;
  }
  if (run->sampling.rate == 0 && !self->follows_upstream)
    return;
  late = GST_CLOCK_DIFF (counted_time (run, raster), actual);
  if (late > 2 * frame)
    run->line_time += late;
  else if (ABS (late) > frame / 2)
    run->line_time += late > 0 ? frame / 16 : -frame / 16;
}

static void
begin_frame (GstCvbsDec *self, const AkCvbsLine *line)
{
  GstCvbsRun *run = &self->run;
  gboolean is_first = !run->writer.raster;
  gdouble byte_rate = ak_cvbs_decoder_get_sample_rate (run->decoder) *
      ak_sampling_stride (&run->sampling);
  GstClockTime stream_time;

  GST_OBJECT_LOCK (self);
  if (self->byte_rate == 0)
    self->byte_rate = byte_rate;
  byte_rate = self->byte_rate;
  GST_OBJECT_UNLOCK (self);

  keep_time (self, line, byte_rate);
  run->writer.raster = line->raster;
  run->frame =
      gst_buffer_new_allocate (NULL, ak_writer_frame_size (&run->writer), NULL);
  GST_BUFFER_PTS (run->frame) = counted_time (run, line->raster);
  if (is_first)
    GST_BUFFER_FLAG_SET (run->frame, GST_BUFFER_FLAG_DISCONT);
  gst_buffer_map (run->frame, &run->map, GST_MAP_WRITE);
  run->filled = 0;
  run->frame_has_signal = FALSE;

  stream_time = gst_segment_to_stream_time (
      &self->segment, GST_FORMAT_TIME, GST_BUFFER_PTS (run->frame));
  if (GST_CLOCK_TIME_IS_VALID (stream_time))
    gst_object_sync_values (GST_OBJECT (self), stream_time);
  configure (self);
}

static void
push_frame (GstCvbsDec *self)
{
  GstCvbsRun *run = &self->run;
  GstBuffer *frame = g_steal_pointer (&run->frame);

  if (!frame)
    return;
  gst_buffer_unmap (frame, &run->map);
  gst_buffer_set_size (frame, run->filled);
  GST_BUFFER_DURATION (frame) = run->end_time - GST_BUFFER_PTS (frame);
  if (!run->frame_has_signal)
    GST_BUFFER_FLAG_SET (frame, GST_BUFFER_FLAG_GAP);
  self->had_signal |= run->frame_has_signal;

  report_status (self);
  gst_cvbs_dec_send_pending_events (self);
  if (GST_PAD_MODE (self->sinkpad) == GST_PAD_MODE_PULL &&
      GST_BUFFER_PTS (frame) >= self->segment.stop) {
    gst_buffer_unref (frame);
    run->flow = GST_FLOW_EOS;
    return;
  }
  self->segment.position = run->end_time;
  run->flow = gst_pad_push (self->srcpad, frame);
}

static void
take_line (const AkCvbsLine *line, gpointer user_data)
{
  GstCvbsDec *self = user_data;
  GstCvbsRun *run = &self->run;

  if (line->new_raster && run->writer.raster) {
    push_frame (self);
    run->line_time = run->end_time;
    run->lines = 0;
  }
  if (run->flow != GST_FLOW_OK)
    return;
  if (!run->frame)
    begin_frame (self, line);

  ak_writer_write_line (&run->writer, line->number, line->kind, line->pixels,
      run->map.data + run->filled);
  run->filled += ak_writer_line_size (&run->writer);
  run->frame_has_signal |= line->has_signal;
  run->lines++;
  run->end_time = counted_time (run, line->raster);
  if (line->number == line->raster->lines)
    push_frame (self);
}

static void
start_decoder (GstCvbsDec *self)
{
  GstCvbsRun *run = &self->run;

  run->sampling = self->sampling;
  run->writer.bus_width = gst_ak_decoder_get_settings (&self->shared).bus_width;
  run->decoder = ak_cvbs_decoder_new (&run->sampling, take_line, self);
}

/* A source that has given a second without video deserves a warning, though
 * only its end is an error. */
static void
warn_if_overdue (GstCvbsDec *self)
{
  GstCvbsRun *run = &self->run;
  gdouble rate =
      run->sampling.rate > 0 ? run->sampling.rate : AK_MAX_SAMPLE_RATE;

  if (!run->writer.raster &&
      run->next_byte - run->first_byte >
          rate * ak_sampling_stride (&run->sampling))
    report_status (self);
}

GstFlowReturn
gst_cvbs_dec_decode (GstCvbsDec *self, GstBuffer *buffer)
{
  GstCvbsRun *run = &self->run;
  GstMapInfo map;

  if (!gst_buffer_map (buffer, &map, GST_MAP_READ)) {
    GST_ELEMENT_ERROR (
        self, RESOURCE, READ, ("Could not read an input buffer"), (NULL));
    return GST_FLOW_ERROR;
  }
  if (!run->decoder)
    start_decoder (self);
  if (!run->frame)
    configure (self);
  if (self->follows_upstream && GST_BUFFER_PTS_IS_VALID (buffer)) {
    run->upstream_time = GST_BUFFER_PTS (buffer);
    run->upstream_byte = run->next_byte;
  }

  run->flow = GST_FLOW_OK;
  for (gsize at = 0; at < map.size && run->flow == GST_FLOW_OK; at += PART_SIZE)
    ak_cvbs_decoder_push (
        run->decoder, map.data + at, MIN (PART_SIZE, map.size - at));
  run->next_byte += map.size;
  gst_buffer_unmap (buffer, &map);
  warn_if_overdue (self);
  return run->flow;
}

void
gst_cvbs_dec_change_sampling (GstCvbsDec *self)
{
  GstClockTime end_time;

  ak_cvbs_decoder_finish (self->run.decoder);
  push_frame (self);
  end_time = self->run.end_time;
  gst_cvbs_dec_restart (self, 0);
  self->run.upstream_time = end_time;
  GST_OBJECT_LOCK (self);
  self->byte_rate = 0;
  GST_OBJECT_UNLOCK (self);
}

GstFlowReturn
gst_cvbs_dec_drain (GstCvbsDec *self)
{
  GstCvbsRun *run = &self->run;
  g_autofree gchar *reason = NULL;
  GstFlowReturn flow;

  if (!run->decoder)
    start_decoder (self);
  ak_cvbs_decoder_finish (run->decoder);
  push_frame (self);
  flow = run->flow;
  reason = ak_cvbs_decoder_explain_no_signal (run->decoder);
  gst_cvbs_dec_restart (self, run->next_byte);
  if (!reason || self->had_signal)
    return flow;

  GST_ELEMENT_ERROR (
      self, STREAM, DECODE, ("No video in the input. %s.", reason), (NULL));
  run->gave_up = TRUE;
  return GST_FLOW_ERROR;
}

void
gst_cvbs_dec_restart (GstCvbsDec *self, guint64 byte)
{
  GstCvbsRun *run = &self->run;

  if (run->frame) {
    gst_buffer_unmap (run->frame, &run->map);
    gst_buffer_unref (run->frame);
  }
  g_clear_pointer (&run->decoder, ak_cvbs_decoder_free);
  *run = (GstCvbsRun){
    .first_byte = byte, .next_byte = byte, .line_time = GST_CLOCK_TIME_NONE
  };
}

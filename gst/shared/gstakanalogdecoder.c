/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* GstAkAnalogDecoder: from decoded lines to buffers, and the properties. */

#include "gst/shared/gstakanalogdecoder.h"

#include "common/yc/back.h"
#include "gst/shared/gstakbalance.h"
#include "gst/shared/gstakcontrols.h"
#include "gst/shared/gstakdepth.h"

#include <math.h>

#define PROP_DROPOUTS GST_AK_DECODER_PROP_LAST

#define LONGEST_FRAME (40 * GST_MSECOND)

static GstStaticPadTemplate src_template =
    GST_STATIC_PAD_TEMPLATE ("src", GST_PAD_SRC, GST_PAD_ALWAYS,
        GST_STATIC_CAPS ("video/x-bt656, bus-width = { 8, 16, 24 }"));

G_DEFINE_ABSTRACT_TYPE_WITH_CODE (GstAkAnalogDecoder, gst_ak_analog_decoder,
    GST_TYPE_AK_BASE_DECODER,
    G_IMPLEMENT_INTERFACE (
        GST_TYPE_COLOR_BALANCE, gst_ak_software_balance_init));

static AkCvbsControls
get_controls (GstAkAnalogDecoder *self)
{
  AkCvbsControls controls;

  GST_OBJECT_LOCK (self);
  controls = self->controls;
  GST_OBJECT_UNLOCK (self);
  if (controls.n_threads == 0)
    controls.n_threads = g_get_num_processors ();
  return controls;
}

static void
update_latency (GstAkAnalogDecoder *self)
{
  GstAkAnalogDecoderClass *klass = GST_AK_ANALOG_DECODER_GET_CLASS (self);
  AkCvbsControls controls = get_controls (self);

  gst_ak_base_decoder_set_latency (&self->base,
      klass->latency + ak_back_latency_frames (&controls) * LONGEST_FRAME,
      klass->preroll + ak_back_preroll_frames (&controls) * LONGEST_FRAME);
}

void
gst_ak_analog_decoder_configure (GstAkAnalogDecoder *self)
{
  GstPad *srcpad = self->base.srcpad;
  AkSettings settings = gst_ak_decoder_get_settings (&self->shared);
  AkCvbsControls controls = get_controls (self);

  if (self->frame)
    return;
  if (gst_pad_check_reconfigure (srcpad) || !self->writer.bit_depth)
    self->writer.bit_depth =
        gst_ak_pad_choose_bit_depth (srcpad, self->writer.bus_width);
  controls.ten_bits = self->writer.bit_depth == 10;
  GST_AK_ANALOG_DECODER_GET_CLASS (self)->configure (
      self, &settings, &controls);
}

void
gst_ak_analog_decoder_report_status (GstAkAnalogDecoder *self)
{
  guint64 dropouts;
  AkStatus status =
      GST_AK_ANALOG_DECODER_GET_CLASS (self)->get_status (self, &dropouts);

  GST_OBJECT_LOCK (self);
  self->dropouts += dropouts - self->counted_dropouts;
  GST_OBJECT_UNLOCK (self);
  self->counted_dropouts = dropouts;
  gst_ak_decoder_set_status (&self->shared, &status);
}

GstFlowReturn
gst_ak_analog_decoder_fail_no_video (
    GstAkAnalogDecoder *self, const gchar *reason)
{
  GST_ELEMENT_ERROR (
      self, STREAM, DECODE, ("No video in the input. %s.", reason), (NULL));
  return GST_FLOW_ERROR;
}

static GstClockTime
clock_time (const GstAkLineClock *clock)
{
  return clock->start +
      gst_util_uint64_scale (clock->lines, GST_SECOND * clock->fps_d,
          (guint64) clock->frame_lines * clock->fps_n);
}

/* After a seek, the time of a line is known only from its place in the input,
 * which is a little off. Moving it to the nearest such line of the stream's
 * first frames gives it the time that it has when played from the start. */
static void
snap_to_grid (GstAkLineClock *clock, const GstAkLineClock *grid)
{
  gint64 into_frame = (gint64) clock->first_line - grid->first_line, lines;
  gdouble frames;

  if (clock->frame_lines != grid->frame_lines || clock->fps_n != grid->fps_n ||
      clock->fps_d != grid->fps_d)
    return;
  frames = (gdouble) GST_CLOCK_DIFF (grid->start, clock->start) / GST_SECOND *
          grid->fps_n / grid->fps_d -
      (gdouble) into_frame / grid->frame_lines;
  lines = llround (frames) * grid->frame_lines + into_frame;
  if (lines >= 0) {
    *clock = *grid;
    clock->lines = lines;
  }
}

static void
time_frame (GstAkAnalogDecoder *self, const AkCvbsLine *line, GstBuffer *frame)
{
  GstAkLineClock *clock = &self->clock;
  const AkRaster *raster = line->raster;
  gboolean is_first = clock->frame_lines == 0;
  GstClockTime counted = is_first ? GST_CLOCK_TIME_NONE : clock_time (clock);

  GST_BUFFER_PTS (frame) = counted;
  GST_AK_ANALOG_DECODER_GET_CLASS (self)->time_frame (self, line, frame);
  if (is_first || line->new_raster || GST_BUFFER_PTS (frame) != counted)
    *clock = (GstAkLineClock){ GST_BUFFER_PTS (frame), line->number, 0,
      raster->lines, raster->fps_n, raster->fps_d };
  if (is_first && self->base.sought && self->grid.frame_lines)
    snap_to_grid (clock, &self->grid);
  else if (is_first)
    self->grid = *clock;
  GST_BUFFER_PTS (frame) = clock_time (clock);
}

static void
begin_frame (GstAkAnalogDecoder *self, const AkCvbsLine *line)
{
  GstBuffer *frame = gst_buffer_new ();
  GstClockTime stream_time;

  time_frame (self, line, frame);
  stream_time = gst_segment_to_stream_time (
      &self->base.segment, GST_FORMAT_TIME, GST_BUFFER_PTS (frame));
  if (GST_CLOCK_TIME_IS_VALID (stream_time))
    gst_object_sync_values (GST_OBJECT (self), stream_time);
  gst_ak_analog_decoder_configure (self);

  self->writer.raster = line->raster;
  gst_buffer_append_memory (frame,
      gst_allocator_alloc (NULL, ak_writer_frame_size (&self->writer), NULL));
  gst_buffer_map (frame, &self->map, GST_MAP_WRITE);
  self->frame = frame;
  self->filled = 0;
  self->frame_has_signal = FALSE;
}

static void
update_caps (GstAkAnalogDecoder *self)
{
  g_autoptr (GstCaps) current = gst_pad_get_current_caps (self->base.srcpad);
  g_autoptr (GstCaps) caps = gst_caps_new_simple (
      "video/x-bt656", "bus-width", G_TYPE_INT, self->writer.bus_width, NULL);

  gst_ak_caps_set_bit_depth (caps, self->writer.bit_depth);
  if (!current || !gst_caps_is_equal (current, caps))
    gst_pad_set_caps (self->base.srcpad, caps);
}

static void
push_frame (GstAkAnalogDecoder *self)
{
  GstBuffer *frame = g_steal_pointer (&self->frame);

  if (!frame)
    return;
  gst_buffer_unmap (frame, &self->map);
  gst_buffer_set_size (frame, (gssize) self->filled);
  GST_BUFFER_DURATION (frame) =
      clock_time (&self->clock) - GST_BUFFER_PTS (frame);
  if (!self->frame_has_signal)
    GST_BUFFER_FLAG_SET (frame, GST_BUFFER_FLAG_GAP);
  self->had_signal |= self->frame_has_signal;

  gst_ak_analog_decoder_report_status (self);
  update_caps (self);
  self->flow = gst_ak_base_decoder_finish (&self->base, frame);
}

void
gst_ak_analog_decoder_take_line (const AkCvbsLine *line, gpointer user_data)
{
  GstAkAnalogDecoder *self = user_data;

  if (line->new_raster)
    push_frame (self);
  if (self->flow != GST_FLOW_OK)
    return;
  if (!self->frame)
    begin_frame (self, line);

  ak_writer_write_line (&self->writer, line->number, line->kind, line->pixels,
      self->map.data + self->filled);
  self->filled += ak_writer_line_size (&self->writer);
  self->frame_has_signal |= line->has_signal;
  self->clock.lines++;
  if (line->number == line->raster->lines)
    push_frame (self);
}

static GstFlowReturn
drain (GstAkBaseDecoder *base, gboolean at_end)
{
  GstAkAnalogDecoder *self = GST_AK_ANALOG_DECODER (base);

  push_frame (self);
  return self->flow;
}

static void
reset (GstAkBaseDecoder *base, gint64 offset)
{
  GstAkAnalogDecoder *self = GST_AK_ANALOG_DECODER (base);

  if (self->frame)
    gst_buffer_unmap (self->frame, &self->map);
  gst_clear_buffer (&self->frame);
  self->clock = (GstAkLineClock){ 0 };
  self->flow = GST_FLOW_OK;
  self->counted_dropouts = 0;
}

static gboolean
start (GstAkBaseDecoder *base)
{
  GstAkAnalogDecoder *self = GST_AK_ANALOG_DECODER (base);

  self->writer =
      (AkWriter){ .bus_width =
                      gst_ak_decoder_get_settings (&self->shared).bus_width };
  self->grid = (GstAkLineClock){ 0 };
  self->had_signal = FALSE;
  GST_OBJECT_LOCK (self);
  self->dropouts = 0;
  GST_OBJECT_UNLOCK (self);
  update_latency (self);
  return TRUE;
}

static void
stop (GstAkBaseDecoder *base)
{
  GST_AK_BASE_DECODER_GET_CLASS (base)->reset (base, 0);
  gst_ak_decoder_reset_status (&GST_AK_ANALOG_DECODER (base)->shared);
}

static void
set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  GstAkAnalogDecoder *self = GST_AK_ANALOG_DECODER (object);

  if (gst_ak_decoder_set_property (&self->shared, id, value))
    return;
  GST_OBJECT_LOCK (self);
  gst_ak_controls_set (&self->controls, id, value);
  GST_OBJECT_UNLOCK (self);
  update_latency (self);
}

static void
get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  GstAkAnalogDecoder *self = GST_AK_ANALOG_DECODER (object);

  if (gst_ak_decoder_get_property (&self->shared, id, value))
    return;
  GST_OBJECT_LOCK (self);
  if (id == PROP_DROPOUTS)
    g_value_set_uint64 (value, self->dropouts);
  else
    gst_ak_controls_get (&self->controls, id, value);
  GST_OBJECT_UNLOCK (self);
}

static void
gst_ak_analog_decoder_init (GstAkAnalogDecoder *self)
{
  self->controls.n_threads = 1;
  gst_ak_decoder_init (&self->shared, GST_ELEMENT (self));
  gst_ak_balance_add_channels (GST_ELEMENT (self));
}

static void
gst_ak_analog_decoder_class_init (GstAkAnalogDecoderClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstAkBaseDecoderClass *base_class = GST_AK_BASE_DECODER_CLASS (klass);

  object_class->set_property = set_property;
  object_class->get_property = get_property;
  gst_ak_decoder_install_properties (object_class);
  gst_ak_controls_install (object_class);
  g_object_class_install_property (object_class, PROP_DROPOUTS,
      g_param_spec_uint64 ("dropouts", "Dropouts",
          "How many dropouts were found since the start, concealed or not", 0,
          G_MAXUINT64, 0, GST_AK_READABLE));

  base_class->start = start;
  base_class->stop = stop;
  base_class->drain = drain;
  base_class->reset = reset;
  gst_element_class_add_static_pad_template (
      GST_ELEMENT_CLASS (klass), &src_template);
  gst_type_mark_as_plugin_api (GST_TYPE_AK_ANALOG_DECODER, 0);
}

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-akdeccontrol
 *
 * Controls an AKM video decoder whose frames another element captures, and
 * adds the words from its registers to them.
 *
 * |[
 * gst-launch-1.0 v4l2src ! akdeccontrol i2c-device=/dev/i2c-1 ! vbiextract ! \
 *     autovideosink
 * ]|
 */

#include "gst/akdeccontrol/gstakdeccontrol.h"

#include "gst/chip/gstaksimulation.h"
#include "gst/shared/gstakbalance.h"
#include "gst/shared/gstakmeta.h"

/* After this long without a frame, the words in hand are of no use. */
#define PAUSE (G_USEC_PER_SEC / 2)

struct _GstAkDecControl
{
  GstBaseTransform parent;
  GstAkChip chip;
  gint height; /* of the frames */
  gboolean mismatched; /* they are of the other system than the chip's */
  gint64 last_end; /* of the last frame, in microseconds */
};

G_DEFINE_TYPE_WITH_CODE (GstAkDecControl, gst_ak_dec_control,
    GST_TYPE_BASE_TRANSFORM,
    G_IMPLEMENT_INTERFACE (
        GST_TYPE_COLOR_BALANCE, gst_ak_hardware_balance_init))
GST_ELEMENT_REGISTER_DEFINE (
    akdeccontrol, "akdeccontrol", GST_RANK_NONE, GST_TYPE_AK_DEC_CONTROL);

#define CAPS GST_STATIC_CAPS ("video/x-raw(ANY)")

static GstStaticPadTemplate sink_template =
    GST_STATIC_PAD_TEMPLATE ("sink", GST_PAD_SINK, GST_PAD_ALWAYS, CAPS);
static GstStaticPadTemplate src_template =
    GST_STATIC_PAD_TEMPLATE ("src", GST_PAD_SRC, GST_PAD_ALWAYS, CAPS);

static gboolean
gst_ak_dec_control_start (GstBaseTransform *base)
{
  GstAkDecControl *self = GST_AK_DEC_CONTROL (base);

  self->mismatched = FALSE;
  self->last_end = -PAUSE;
  return gst_ak_chip_start (&self->chip);
}

static gboolean
gst_ak_dec_control_stop (GstBaseTransform *base)
{
  gst_ak_chip_stop (&GST_AK_DEC_CONTROL (base)->chip);
  return TRUE;
}

static gboolean
gst_ak_dec_control_set_caps (GstBaseTransform *base, GstCaps *in, GstCaps *out)
{
  GstAkDecControl *self = GST_AK_DEC_CONTROL (base);

  self->height = 0;
  gst_structure_get_int (
      gst_caps_get_structure (in, 0), "height", &self->height);
  return TRUE;
}

/* The port cannot follow a change of norm by itself. Any other height may be
 * the work of its scaler. */
static void
check_height (GstAkDecControl *self, const AkRaster *raster)
{
  gboolean mismatched = raster->size == AK_SIZE_601 &&
      (raster->height == 576 ? self->height == 480 || self->height == 486
                             : self->height == 576);

  if (mismatched && !self->mismatched)
    GST_ELEMENT_WARNING (self, STREAM, FORMAT,
        ("The chip sends %s, but the frames have %d rows. Set the port to the "
         "same norm, or limit norm or norm-candidates to the port's",
            raster->name, self->height),
        (NULL));
  self->mismatched = mismatched;
}

/* By the monotonic clock. Drivers stamp a frame at its start or at its end, but
 * either way it has ended by now. */
static gint64
find_end_of_frame (GstAkDecControl *self, GstBuffer *buffer, gint64 frame_time)
{
  const GstSegment *segment = &GST_BASE_TRANSFORM (self)->segment;
  GstClockTime running = segment->format == GST_FORMAT_TIME
      ? gst_segment_to_running_time (
            segment, GST_FORMAT_TIME, GST_BUFFER_PTS (buffer))
      : GST_CLOCK_TIME_NONE;
  gint64 now = g_get_monotonic_time ();
  GstClockTimeDiff offset;

  if (!GST_CLOCK_TIME_IS_VALID (running) ||
      !gst_ak_chip_get_clock_offset (&self->chip, &offset))
    return now;
  return MIN (
      now, GST_TIME_AS_USECONDS ((gint64) running - offset) + frame_time);
}

/* Each buffer stands for a frame that the simulated chip sends. */
static gboolean
run_board (GstAkDecControl *self, const AkChipFormat *format)
{
  g_autoptr (GError) error = NULL;

  for (guint i = 0; i < format->rate_divisor; i++) {
    if (!gst_ak_simulation_skip_frame (&self->chip, &error)) {
      gst_ak_chip_post_error (&self->chip, error);
      return FALSE;
    }
  }
  return TRUE;
}

/* At a reduced rate, a frame brings the words of those left out before it. */
static void
attach_words (GstAkDecControl *self, GstBuffer *buffer,
    const AkChipFormat *format, gint64 end)
{
  AkSession *session = self->chip.session;
  gint64 frame_time = ak_raster_frame_time (format->writer.raster);
  gint64 start = end - frame_time * format->rate_divisor;
  AkTimedWord stale;

  while (end - self->last_end >= PAUSE &&
      ak_session_pop_word (session, start, &stale))
    ;
  self->last_end = end;
  for (guint i = 1; i <= format->rate_divisor; i++) {
    AkVbiWords words = ak_session_pop_frame (session, start + i * frame_time);

    if (words.present)
      gst_buffer_add_ak_words_meta (buffer, &words, 0);
  }
}

static GstFlowReturn
gst_ak_dec_control_transform_ip (GstBaseTransform *base, GstBuffer *buffer)
{
  GstAkDecControl *self = GST_AK_DEC_CONTROL (base);
  GstAkChip *chip = &self->chip;
  GstClockTime time = base->segment.format == GST_FORMAT_TIME
      ? gst_segment_to_stream_time (
            &base->segment, GST_FORMAT_TIME, GST_BUFFER_PTS (buffer))
      : GST_CLOCK_TIME_NONE;
  AkSessionState state = ak_session_get_state (chip->session);
  const AkRaster *raster;

  if (GST_CLOCK_TIME_IS_VALID (time))
    gst_object_sync_values (GST_OBJECT (self), time);
  if ((chip->board && !run_board (self, &state.format)) ||
      gst_ak_chip_is_lost (chip))
    return GST_FLOW_ERROR;

  state = ak_session_get_state (chip->session);
  raster = state.format.writer.raster;
  attach_words (self, buffer, &state.format,
      chip->board
          ? ak_sim_board_get_time (chip->board)
          : find_end_of_frame (self, buffer, ak_raster_frame_time (raster)));
  if (state.locked)
    check_height (self, raster);
  if (state.settled && !state.signal)
    GST_BUFFER_FLAG_SET (buffer, GST_BUFFER_FLAG_GAP);
  return GST_FLOW_OK;
}

static void
gst_ak_dec_control_set_property (
    GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  if (!gst_ak_chip_set_property (&GST_AK_DEC_CONTROL (object)->chip, id, value))
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, spec);
}

static void
gst_ak_dec_control_get_property (
    GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  if (!gst_ak_chip_get_property (&GST_AK_DEC_CONTROL (object)->chip, id, value))
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, spec);
}

static void
gst_ak_dec_control_finalize (GObject *object)
{
  gst_ak_chip_clear (&GST_AK_DEC_CONTROL (object)->chip);
  G_OBJECT_CLASS (gst_ak_dec_control_parent_class)->finalize (object);
}

static void
gst_ak_dec_control_class_init (GstAkDecControlClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstBaseTransformClass *base_class = GST_BASE_TRANSFORM_CLASS (klass);

  object_class->set_property = gst_ak_dec_control_set_property;
  object_class->get_property = gst_ak_dec_control_get_property;
  object_class->finalize = gst_ak_dec_control_finalize;
  gst_ak_chip_class_init (object_class);

  gst_element_class_add_static_pad_template (element_class, &sink_template);
  gst_element_class_add_static_pad_template (element_class, &src_template);
  gst_element_class_set_static_metadata (element_class,
      "AKM video decoder control", "Filter/Video/Hardware",
      "Controls an AK8851, AK8856, AK8858 or AK8859 that feeds a V4L2 port",
      "The akdec project");

  base_class->start = gst_ak_dec_control_start;
  base_class->stop = gst_ak_dec_control_stop;
  base_class->set_caps = gst_ak_dec_control_set_caps;
  base_class->transform_ip = gst_ak_dec_control_transform_ip;
}

static void
gst_ak_dec_control_init (GstAkDecControl *self)
{
  gst_ak_chip_init (&self->chip, GST_ELEMENT (self));
  gst_base_transform_set_gap_aware (GST_BASE_TRANSFORM (self), TRUE);
}

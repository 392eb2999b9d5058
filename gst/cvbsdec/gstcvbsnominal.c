/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Duration and seeking for audio whose rate is only nominal, as in a FLAC file.
 * Its times are slower than the signal's by a constant factor. */

#include "common/cvbs/input.h"
#include "gst/cvbsdec/gstcvbsdec.h"

#include <math.h>

/* Upstream's seconds in one of the signal's; 0 until that is known. */
static gdouble
get_slowdown (GstCvbsDec *self)
{
  gdouble slowdown = 0;

  GST_OBJECT_LOCK (self);
  if (self->nominal_byte_rate > 0)
    slowdown = self->byte_rate / self->nominal_byte_rate;
  GST_OBJECT_UNLOCK (self);
  return slowdown;
}

GstClockTime
gst_cvbs_dec_get_nominal_duration (GstCvbsDec *self)
{
  gdouble slowdown = get_slowdown (self);
  gint64 duration;

  if (slowdown == 0 ||
      !gst_pad_peer_query_duration (
          self->sinkpad, GST_FORMAT_TIME, &duration) ||
      duration < 0)
    return GST_CLOCK_TIME_NONE;
  return duration / slowdown;
}

gboolean
gst_cvbs_dec_can_seek_nominal (GstCvbsDec *self)
{
  g_autoptr (GstQuery) query = gst_query_new_seeking (GST_FORMAT_TIME);
  gboolean seekable = FALSE;

  if (get_slowdown (self) > 0 && gst_pad_peer_query (self->sinkpad, query))
    gst_query_parse_seeking (query, NULL, &seekable, NULL, NULL);
  return seekable;
}

static gint64
to_upstream (gdouble time, gdouble slowdown)
{
  return CLAMP (time * slowdown, 0, 0x1p62);
}

gboolean
gst_cvbs_dec_seek_nominal (GstCvbsDec *self, GstEvent *event)
{
  gdouble slowdown = get_slowdown (self), speed;
  GstSeekType start_type, stop_type;
  GstSeekFlags flags;
  GstFormat format;
  gint64 start, stop;
  GstSegment segment;
  GstEvent *seek;

  gst_event_parse_seek (
      event, &speed, &format, &flags, &start_type, &start, &stop_type, &stop);
  gst_segment_init (&segment, GST_FORMAT_TIME);
  segment.duration = gst_cvbs_dec_get_nominal_duration (self);
  if (format != GST_FORMAT_TIME || speed <= 0 || slowdown == 0 ||
      !(flags & GST_SEEK_FLAG_FLUSH) || (flags & GST_SEEK_FLAG_SEGMENT) ||
      start_type == GST_SEEK_TYPE_NONE ||
      !gst_segment_do_seek (&segment, speed, format, flags, start_type, start,
          stop_type, stop, NULL))
    return FALSE;

  /* The frames at both ends must be whole. */
  start = to_upstream ((gdouble) segment.start - GST_CVBS_PREROLL, slowdown);
  stop = GST_CLOCK_TIME_IS_VALID (segment.stop)
      ? to_upstream ((gdouble) segment.stop + GST_CVBS_PREROLL, slowdown)
      : -1;
  seek = gst_event_new_seek (1, format,
      GST_SEEK_FLAG_FLUSH | GST_SEEK_FLAG_ACCURATE, GST_SEEK_TYPE_SET, start,
      GST_SEEK_TYPE_SET, stop);
  gst_event_set_seqnum (seek, gst_event_get_seqnum (event));

  GST_OBJECT_LOCK (self);
  self->sought = segment;
  self->sought_seqnum = gst_event_get_seqnum (event);
  GST_OBJECT_UNLOCK (self);
  return gst_pad_push_event (self->sinkpad, seek);
}

void
gst_cvbs_dec_take_nominal_segment (GstCvbsDec *self, const GstSegment *segment)
{
  gsize stride = ak_sampling_stride (&self->sampling);
  gdouble rate = self->nominal_byte_rate / stride;
  gboolean is_sought;

  GST_OBJECT_LOCK (self);
  is_sought = self->seqnum == self->sought_seqnum && !self->run.decoder;
  if (is_sought)
    self->segment = self->sought;
  GST_OBJECT_UNLOCK (self);
  if (is_sought)
    gst_cvbs_dec_restart (
        self, llround (segment->start * rate / GST_SECOND) * stride);
}

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Plays a numbered recording, and keeps what reaches the sink. */

#pragma once

#include "tests/support/check.h"

typedef struct
{
  gint number; /* read from the picture */
  GstClockTime time, running_time;
  GstBufferFlags flags;
  guint hash; /* of all its bytes */
} Frame;

typedef struct
{
  GstElement *pipeline, *tested;

  /* The streaming thread writes these. Read them after observer_play(). */
  GArray *frames;
  GstSegment segment;
  guint32 segment_seqnum, end_seqnum;
  guint n_flushes, n_gaps;
  guint n_qos; /* messages from the tested element */
} Observer;

/* @chain goes on from a filesrc that reads @path. It has an
 * element named "tested" and ends in raw video. With @tee, the video goes to a
 * second sink too. The pipeline is left in the READY state. */
Observer *observer_new (const gchar *chain, const gchar *path, gboolean tee);
void observer_free (Observer *self);

/* Waits until the first frame has reached the sink. */
void observer_pause (Observer *self);

/* Forgets what has come so far, and sends @seek to the pipeline. */
gboolean observer_seek (Observer *self, GstEvent *seek);

/* Plays to EOS or to the end of the segment, and says which it was. Fails on an
 * error. */
GstMessageType observer_play (Observer *self);

/* The pad called @pad of the element called @element. */
GstPad *observer_get_pad (
    Observer *self, const gchar *element, const gchar *pad);

/* Fails unless the frames are @from up to but without @end, each unharmed and
 * at its own time, and only the first is flagged DISCONT. */
void assert_frames (const Observer *self, gint from, gint end);

/* Fails unless @frame's timestamp is that of its number. */
void assert_on_time (const Frame *frame);

#define nth_frame(observer, n) (&g_array_index ((observer)->frames, Frame, n))

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Observer, observer_free)

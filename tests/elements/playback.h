/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs a pipeline, fails on its errors, and accounts for what it leaves. */

#pragma once

#include "tests/elements/recordings.h"
#include "tests/support/check.h"

typedef struct
{
  GstElement *pipeline, *source, *tested, *sink;
  gchar *path; /* of the source's file */
  gint frames; /* that have reached the sink; atomic */
  gint stopping; /* atomic */
  gboolean ended;
  guint descriptors; /* that were open before */
} Playback;

/* @chain has an element named "tested", and one named "source" unless that is
 * the same. It gains a queue and a sink. The source reads the file that @record
 * writes, unless that is NULL. */
Playback *playback_new (const gchar *chain, Recorder record);

/* Fails if any GStreamer object or file descriptor outlives the pipeline. */
void playback_free (Playback *playback);

void playback_set_state (Playback *playback, GstState state);

/* GstBin can lose a request to play that overtakes an unfinished one to pause.
 */
void playback_wait_for_state (Playback *playback);

/* Waits until @n more frames have come, or the input has ended. */
void playback_watch (Playback *playback, gint n);

/* Plays until @n more frames have come, starting again if the input ends. */
void playback_play (Playback *playback, gint n);

/* The time of the frame that the paused sink holds. */
GstClockTime playback_get_paused_time (Playback *playback);

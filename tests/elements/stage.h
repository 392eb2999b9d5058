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
} Stage;

/* @chain has an element named "tested", and one named "source" unless that is
 * the same. It gains a queue and a sink. The source reads the file that @record
 * writes, unless that is NULL. */
Stage *stage_new (const gchar *chain, Recorder record);

/* Fails if any GStreamer object or file descriptor outlives the pipeline. */
void stage_free (Stage *stage);

void stage_set_state (Stage *stage, GstState state);

/* GstBin can lose a request to play that overtakes an unfinished one to pause.
 */
void stage_wait_for_state (Stage *stage);

/* Waits until @n more frames have come, or the input has ended. */
void stage_watch (Stage *stage, gint n);

/* Plays until @n more frames have come, starting again if the input ends. */
void stage_play (Stage *stage, gint n);

/* The time of the frame that the paused sink holds. */
GstClockTime stage_get_paused_time (Stage *stage);

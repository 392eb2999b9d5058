/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* cvbsdec in a harness, with a bus. */

#pragma once

#include "tests/support/cvbs-expect.h"

#include <gst/video/video.h>

typedef struct
{
  GstHarness *harness;
  GstElement *decoder;
  GstBus *bus;
} Rig;

/* @line starts with cvbsdec's properties. */
Rig rig_new (const gchar *line, const gchar *caps, GstFormat format);

void rig_clear (Rig *rig);

/* Pushes @wave in buffers of an odd size, timed from @start, and frees it. */
void rig_push (Rig *rig, Wave *wave, AkSampleFormat format, GstClockTime start);

void rig_push_bars (Rig *rig, AkNorm norm, guint frames);

/* Returns how many buffers wait. */
guint rig_finish (Rig *rig);

GstBuffer *rig_pull_last (Rig *rig);

GstVideoInfo rig_video_info (Rig *rig);

/* Of the middle of a bar in a frame of packed video. */
guint rig_bar_code (Rig *rig, GstBuffer *buffer, guint bar, guint component);

void assert_last_is_bars (Rig *rig);

/* The warnings, infos, errors and norms so far, each followed by a semicolon.
 */
void assert_messages (Rig *rig, const gchar *pattern);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Rig, rig_clear)

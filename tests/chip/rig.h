/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs a chip element on the simulated board, a frame at a time. The source
 * waits for a test clock, so the machine's speed changes nothing. */

#pragma once

#include "tests/support/check.h"

#include <gst/video/video.h>

#define NONE (-1)
#define N_CHIPS 4

/* Frames enough for any chip to notice a change of signal, and to lock. */
#define TIME_TO_LOCK 50

extern const gchar *const chips[N_CHIPS];

typedef struct
{
  GstHarness *harness;
  GstElement *element; /* akdecsrc or akdeccontrol */
  GstBus *bus;
  GString *log;
  gboolean stepped; /* by the test clock */
  gboolean ended;
  GstVideoInfo info;
  GstBuffer *frame; /* the last that came out */
} Rig;

/* akdecsrc with these properties, then bt656parse and vbiextract. */
Rig *rig_new (const gchar *format, ...) G_GNUC_PRINTF (1, 2);

/* akdeccontrol with these properties, fed black frames, then vbiextract. */
Rig *rig_new_control (guint height, const gchar *format, ...)
    G_GNUC_PRINTF (2, 3);

/* akdecsrc on @device and a LiveBoard's chip, then @tail, by the system clock.
 * The source runs no further than a buffer ahead of the test. */
Rig *rig_new_live (const gchar *device, const gchar *tail);

void rig_free (Rig *rig);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Rig, rig_free)

/* Takes the next frame. FALSE after an error or the end. */
gboolean rig_next (Rig *rig);
void rig_run (Rig *rig, guint n_frames);

/* Sets a property as gst-launch-1.0 does. */
void rig_set (Rig *rig, const gchar *property, const gchar *value);

/* Of the last frame: a word of its AkVbiMeta or NONE, and one of its flags. */
gint rig_word (Rig *rig, const gchar *name);
#define rig_flag(rig, name) \
  GST_BUFFER_FLAG_IS_SET ((rig)->frame, GST_BUFFER_FLAG_##name)

/* A field of `register-values`, or NONE. */
gint rig_register (Rig *rig, const gchar *name);

/* @fields, written as in a structure, must be among those of `status`. */
void assert_status (Rig *rig, const gchar *fields);

/* The chip element's messages since the last call must match the glob
 * @pattern: "[W text]" for a warning, likewise E and I, and "[norm]" for a
 * status. */
void assert_log (Rig *rig, const gchar *pattern);

/* The pair in an S334-1A triplet. */
static inline gint
pair_of_triplet (const guint8 *triplet)
{
  return triplet[1] | triplet[2] << 8;
}

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs bt656parse in a harness and keeps what comes out. */

#pragma once

#include "tests/bt656/stream.h"

typedef struct
{
  GstHarness *harness;
  GstBus *bus;
  GPtrArray *samples;
  GstFlowReturn flow; /* of the last push */
} Run;

/* Not live, with a segment in bytes. @properties is in gst-launch's syntax. */
Run *run_new (
    const gchar *properties, const gchar *in_caps, const gchar *out_caps);
/* Live, with a segment in time. */
Run *run_new_live (void);
void run_free (Run *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Run, run_free)

GstBuffer *wrap_bytes (const GByteArray *bytes, guint from, guint to);

/* Pushes buffers of @chunk bytes, or of seeded sizes up to -@chunk. */
void run_push (Run *run, const GByteArray *bytes, gint chunk);
void run_finish (Run *run);

/* All of the above, with no properties and no caps. */
Run *run_whole (const GByteArray *bytes, gint chunk);

GstBuffer *run_buffer (const Run *run, guint index);
gboolean run_is_corrupted (const Run *run, guint index);
guint64 run_stat (const Run *run, const gchar *name);

/* The text of the next message of @type, or NULL. */
gchar *run_message (const Run *run, GstMessageType type);

GstClockTime frame_time (const Spec *spec, guint frame);

/* @count outputs from @index on are whole frames of @spec from @frame on. */
void run_check_exact (
    const Run *run, guint index, const Spec *spec, guint frame, guint count);

/* And they are the whole output, timed from 0 without a gap. */
void run_check_all (const Run *run, const Spec *spec, guint frame, guint count);

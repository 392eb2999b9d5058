/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How cvbsdec learns what its samples are: from properties, and from caps. */

#pragma once

#include "common/cvbs/samples.h"

#include <gst/gst.h>

#define GST_CVBS_SINK_CAPS \
  "audio/x-raw, format = { S16LE, F32LE, U16LE, S8, U8, S16BE, F64LE, " \
  "S24LE, S24_32LE, S32LE }, layout = interleaved, channels = [ 1, 3 ], " \
  "rate = [ 1, MAX ]; application/octet-stream"

/* The properties sample-rate, sample-format and connection. */
void gst_cvbs_sampling_install (GObjectClass *klass);
void gst_cvbs_sampling_set (
    AkSampling *sampling, guint id, const GValue *value);
void gst_cvbs_sampling_get (
    const AkSampling *sampling, guint id, GValue *value);

/* Returns FALSE, with an error from @element, if the rate cannot be meant. */
gboolean gst_cvbs_sampling_check (
    const AkSampling *sampling, GstElement *element);

/* Amends @sampling by the audio caps @audio. A rate in them that is too low or
 * too high for video goes to @nominal_rate instead. Returns FALSE, with an
 * error from @element, if the channels are not those of the connection. */
gboolean gst_cvbs_sampling_read_caps (AkSampling *sampling,
    const GstStructure *audio, gint *nominal_rate, GstElement *element);

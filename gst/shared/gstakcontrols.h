/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The properties for AkCvbsControls: the filters that the software decoders
 * have as settings, where a chip has registers. */

#pragma once

#include "common/line/settings.h"
#include "gst/shared/gstakdecoder.h"

/* They take the ids from this one on. The one before is left for the caller. */
#define GST_AK_CONTROLS_PROP_FIRST (GST_AK_DECODER_PROP_LAST + 1)

/* Call this once: it registers the enumerations too. */
void gst_ak_controls_install (GObjectClass *klass);
void gst_ak_controls_set (
    AkCvbsControls *controls, guint id, const GValue *value);
void gst_ak_controls_get (
    const AkCvbsControls *controls, guint id, GValue *value);

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The rfdemod element, and what its files share. */

#pragma once

#include "common/rf/demodulator.h"
#include "common/rf/formatsearch.h"
#include "gst/shared/gstakbasedecoder.h"

#define GST_TYPE_RF_DEMOD (gst_rf_demod_get_type ())
G_DECLARE_FINAL_TYPE (GstRfDemod, gst_rf_demod, GST, RF_DEMOD, GstAkBaseDecoder)

GST_ELEMENT_REGISTER_DECLARE (rfdemod);

struct _GstRfDemod
{
  GstAkBaseDecoder parent;

  /* Under the object lock. The streaming thread alone changes the last two. The
   * rate of the settings is 0 while it is unknown. */
  AkRfSettings properties;
  AkRfSettings settings; /* with what the caps and the samples have told */
  AkRfStatus status;

  /* Under the stream lock. */
  gboolean has_audio_caps;
  AkRfFormatSearch *format_search; /* until the format is known */
  AkRfDemodulator *demodulator; /* made then */
  gint64 start; /* the offset of the first byte that it is fed after a reset */
  guint64 n_steps; /* read from it since then */
  GstClockTimeDiff time_shift; /* of timed input against the count of bytes */
  gboolean needs_resync;
  guint64 n_silent_steps; /* without a signal, in a row */
  gboolean warned; /* of that */
};

/* gstrfproperties.c */

void gst_rf_demod_install_properties (GObjectClass *klass);

/* gstrfstatus.c */

/* Needs the object lock, except in the streaming thread. */
GstStructure *gst_rf_demod_describe_status (const GstRfDemod *self);

/* Publishes the demodulator's status after it has read @n_steps, and tells the
 * application of changes. Returns FALSE after posting an error. */
gboolean gst_rf_demod_report (GstRfDemod *self, gsize n_steps);

/* Warns if the search for the format has gone on for long. */
void gst_rf_demod_report_format_search (GstRfDemod *self);

/* For the end of a stream. Posts an error and returns FALSE if no signal was
 * ever found. */
gboolean gst_rf_demod_report_end (GstRfDemod *self);

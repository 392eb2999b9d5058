/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* rfdemod's status as a structure, and its changes as messages. */

#include "common/rf/rfformat.h"
#include "gst/rfdemod/gstrfdemod.h"

/* How long there may be no signal before a warning, in seconds. */
#define SILENCE_TIMEOUT 0.04

GstStructure *
gst_rf_demod_describe_status (const GstRfDemod *self)
{
  static const gchar *const emphases[] = { [AK_RF_EMPHASIS_NONE] = "none",
    [AK_RF_EMPHASIS_525] = "525",
    [AK_RF_EMPHASIS_625] = "625" };
  const AkRfStatus *status = &self->status;
  /* clang-format off */
  GstStructure *s = gst_structure_new ("rf-status",
      "signal", G_TYPE_BOOLEAN, status->has_signal,
      "sample-format", G_TYPE_STRING,
          ak_rf_format_info (self->settings.format).nick,
      "level", G_TYPE_DOUBLE, status->level,
      "dropouts", G_TYPE_UINT64, status->dropouts,
      NULL);

  if (status->system)
    gst_structure_set (s,
        "system", G_TYPE_STRING, status->system,
        "lines", G_TYPE_UINT, status->lines,
        "carrier-offset", G_TYPE_DOUBLE, status->carrier_offset,
        "inverted", G_TYPE_BOOLEAN, status->inverted,
        NULL);
  /* clang-format on */
  if (status->sideband)
    gst_structure_set (s, "sideband", G_TYPE_STRING,
        status->sideband == AK_RF_SIDEBAND_UPPER ? "upper" : "lower", NULL);
  if (status->sound_offset != 0)
    gst_structure_set (
        s, "sound-offset", G_TYPE_DOUBLE, status->sound_offset, NULL);
  if (status->deviation != 0)
    gst_structure_set (s, "deviation", G_TYPE_DOUBLE, status->deviation, NULL);
  if (status->emphasis)
    gst_structure_set (
        s, "emphasis", G_TYPE_STRING, emphases[status->emphasis], NULL);
  return s;
}

static void
publish (GstRfDemod *self, const AkRfStatus *status)
{
  gboolean is_news = status->has_signal != self->status.has_signal ||
      status->system != self->status.system;

  GST_OBJECT_LOCK (self);
  self->status = *status;
  GST_OBJECT_UNLOCK (self);
  if (!is_news)
    return;
  g_object_notify (G_OBJECT (self), "status");
  gst_element_post_message (GST_ELEMENT (self),
      gst_message_new_element (
          GST_OBJECT (self), gst_rf_demod_describe_status (self)));
}

/* For g_free(). */
static gchar *
explain_silence (const GstRfDemod *self)
{
  if (self->demodulator)
    return ak_rf_demodulator_explain_silence (self->demodulator);
  if (self->format_search)
    return ak_rf_format_search_explain_silence (self->format_search);
  return g_strdup ("No carrier was found, since the input is empty.");
}

static void
warn_of_silence (GstRfDemod *self)
{
  g_autofree gchar *text = self->status.system
      ? g_strdup ("The carrier was lost.")
      : explain_silence (self);

  self->warned = TRUE;
  GST_ELEMENT_WARNING (self, RESOURCE, READ, ("%s", text), (NULL));
}

static void
report_silence (GstRfDemod *self, gsize n_steps)
{
  AkRfRates rates = ak_rf_rates_of (&self->settings);

  self->n_silent_steps += n_steps;
  if (!self->warned &&
      self->n_silent_steps * rates.down >= SILENCE_TIMEOUT * rates.input)
    warn_of_silence (self);
}

/* The time is not known without the format, so two bytes count as a sample. */
void
gst_rf_demod_report_format_search (GstRfDemod *self)
{
  const AkRfFormatSearch *search = self->format_search;

  if (!self->warned &&
      search->searched >= 2 * SILENCE_TIMEOUT * self->settings.rate)
    warn_of_silence (self);
}

gboolean
gst_rf_demod_report (GstRfDemod *self, gsize n_steps)
{
  const gchar *mistake = ak_rf_demodulator_get_mistake (self->demodulator);
  AkRfStatus status = ak_rf_demodulator_get_status (self->demodulator);

  if (mistake) {
    GST_ELEMENT_ERROR (self, STREAM, FORMAT, ("%s", mistake), (NULL));
    return FALSE;
  }
  publish (self, &status);
  if (!status.has_signal) {
    report_silence (self, n_steps);
    return TRUE;
  }
  if (self->warned)
    GST_ELEMENT_INFO (self, RESOURCE, READ, ("A carrier was found."), (NULL));
  self->warned = FALSE;
  self->n_silent_steps = 0;
  return TRUE;
}

gboolean
gst_rf_demod_report_end (GstRfDemod *self)
{
  g_autofree gchar *text = NULL;

  if (self->status.system || self->parent.sought)
    return TRUE;
  text = explain_silence (self);
  GST_ELEMENT_ERROR (self, STREAM, DECODE, ("%s", text), (NULL));
  return FALSE;
}

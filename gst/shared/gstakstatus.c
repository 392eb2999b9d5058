/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A decoder's status as a structure, and its changes as messages. */

#include "gst/shared/gstakdecoder.h"

GstStructure *
gst_ak_describe_status (const AkStatus *status)
{
  static const gchar *const clock_modes[] = { [AK_CLOCK_FIXED] = "fixed",
    [AK_CLOCK_LINE_LOCKED] = "line-locked",
    [AK_CLOCK_FRAME_LOCKED] = "frame-locked" };
  /* clang-format off */
  GstStructure *s = gst_structure_new ("status",
      "signal", G_TYPE_BOOLEAN, status->signal,
      "norm", G_TYPE_STRING,
          status->norm ? ak_norm_info (status->norm)->nick : "none",
      "vertical-lock", G_TYPE_BOOLEAN, status->vertical_lock,
      "interlaced", G_TYPE_BOOLEAN, status->interlaced,
      "monochrome", G_TYPE_BOOLEAN, status->monochrome,
      "clock-mode", G_TYPE_STRING, clock_modes[status->clock_mode],
      "luma-overflow", G_TYPE_BOOLEAN, status->luma_overflow,
      "chroma-overflow", G_TYPE_BOOLEAN, status->chroma_overflow,
      "gain", G_TYPE_DOUBLE, status->gain,
      "peak-agc", G_TYPE_BOOLEAN, status->peak_agc,
      "macrovision-agc", G_TYPE_BOOLEAN, status->macrovision_agc,
      "color-stripe", G_TYPE_UINT, status->color_stripe,
      NULL);
  /* clang-format on */

  if (status->unknown & AK_STATUS_INTERLACED)
    gst_structure_remove_field (s, "interlaced");
  if (status->unknown & AK_STATUS_CHROMA_OVERFLOW)
    gst_structure_remove_field (s, "chroma-overflow");
  if (status->unknown & AK_STATUS_PEAK_AGC)
    gst_structure_remove_field (s, "peak-agc");
  return s;
}

/* The gain moves all the time, which is no news. */
static gboolean
differs_apart_from_gain (const AkStatus *status, AkStatus other)
{
  g_autoptr (GstStructure) a = gst_ak_describe_status (status);
  g_autoptr (GstStructure) b = NULL;

  other.gain = status->gain;
  b = gst_ak_describe_status (&other);
  return !gst_structure_is_equal (a, b);
}

static GstAkDecoder
exchange_status (GstAkDecoder *decoder, const AkStatus *status)
{
  GstAkDecoder before;

  GST_OBJECT_LOCK (decoder->element);
  before = *decoder;
  decoder->has_status = status != NULL;
  decoder->status = status ? *status : (AkStatus){ 0 };
  GST_OBJECT_UNLOCK (decoder->element);

  if (before.status.signal != (status && status->signal))
    g_object_notify (G_OBJECT (decoder->element), "signal");
  return before;
}

void
gst_ak_decoder_set_status (GstAkDecoder *decoder, const AkStatus *status)
{
  GstElement *element = decoder->element;
  GstAkDecoder before = exchange_status (decoder, status);

  if (before.has_status && !differs_apart_from_gain (status, before.status))
    return;

  if (!status->signal && !before.has_status)
    GST_ELEMENT_WARNING (
        element, RESOURCE, READ, ("No signal at the input"), (NULL));
  else if (!status->signal && before.status.signal)
    GST_ELEMENT_WARNING (element, RESOURCE, READ, ("Signal lost"), (NULL));
  else if (status->signal && before.has_status && !before.status.signal)
    GST_ELEMENT_INFO (element, RESOURCE, READ, ("Signal recovered"), (NULL));

  g_object_notify (G_OBJECT (element), "status");
  gst_element_post_message (element,
      gst_message_new_element (
          GST_OBJECT (element), gst_ak_describe_status (status)));
}

void
gst_ak_decoder_reset_status (GstAkDecoder *decoder)
{
  exchange_status (decoder, NULL);
}

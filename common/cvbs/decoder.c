/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Joins the receiver to the back end. */

#include "common/cvbs/decoder.h"

#include "common/cvbs/receiver.h"
#include "common/yc/back.h"

struct AkCvbsDecoder
{
  AkReceiver *receiver;
  AkBack *back;
  AkSettings settings;
  AkCvbsControls controls;
};

AkCvbsDecoder *
ak_cvbs_decoder_new (
    const AkSampling *sampling, AkCvbsSink sink, gpointer user_data)
{
  AkCvbsDecoder *decoder = g_new0 (AkCvbsDecoder, 1);

  decoder->settings = AK_SETTINGS_DEFAULT;
  decoder->receiver =
      ak_receiver_new (sampling, &decoder->settings, &decoder->controls);
  decoder->back = ak_back_new (sampling->connection, sink, user_data);
  return decoder;
}

void
ak_cvbs_decoder_free (AkCvbsDecoder *decoder)
{
  ak_back_free (decoder->back);
  ak_receiver_free (decoder->receiver);
  g_free (decoder);
}

void
ak_cvbs_decoder_configure (AkCvbsDecoder *decoder, const AkSettings *settings,
    const AkCvbsControls *controls)
{
  decoder->settings = *settings;
  decoder->controls = *controls;
  ak_back_configure (decoder->back, settings, controls);
}

static void
run (AkCvbsDecoder *decoder)
{
  AkBack *back = decoder->back;

  while (ak_receiver_read_line (decoder->receiver, ak_back_free_line (back),
      ak_back_newest_line (back))) {
    AkLine *line = ak_back_free_line (back);

    line->has_status = ak_back_latency_frames (&decoder->controls) > 0;
    if (line->has_status)
      line->status = ak_receiver_get_status (decoder->receiver);
    ak_back_advance (back);
  }
}

void
ak_cvbs_decoder_push (AkCvbsDecoder *decoder, const guint8 *data, gsize size)
{
  ak_receiver_feed (decoder->receiver, data, size);
  run (decoder);
}

void
ak_cvbs_decoder_finish (AkCvbsDecoder *decoder)
{
  ak_receiver_finish (decoder->receiver);
  run (decoder);
  ak_back_drain (decoder->back);
}

AkStatus
ak_cvbs_decoder_get_status (const AkCvbsDecoder *decoder)
{
  return ak_back_get_status (
      decoder->back, ak_receiver_get_status (decoder->receiver));
}

guint64
ak_cvbs_decoder_get_dropouts (const AkCvbsDecoder *decoder)
{
  return ak_back_get_dropouts (decoder->back);
}

gdouble
ak_cvbs_decoder_get_sample_rate (const AkCvbsDecoder *decoder)
{
  return ak_receiver_get_sample_rate (decoder->receiver);
}

AkSampling
ak_cvbs_decoder_get_sampling (const AkCvbsDecoder *decoder)
{
  return ak_receiver_get_sampling (decoder->receiver);
}

gchar *
ak_cvbs_decoder_take_warning (AkCvbsDecoder *decoder)
{
  return ak_receiver_take_warning (decoder->receiver);
}

gchar *
ak_cvbs_decoder_take_note (AkCvbsDecoder *decoder)
{
  return ak_receiver_take_note (decoder->receiver);
}

gchar *
ak_cvbs_decoder_explain_no_signal (const AkCvbsDecoder *decoder)
{
  return ak_receiver_explain_no_signal (decoder->receiver);
}

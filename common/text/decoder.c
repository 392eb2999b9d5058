/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Passes each frame to the writer of the chosen format. */

#include "common/text/decoder.h"

#include "common/text/dataunit.h"
#include "common/text/scc.h"
#include "common/text/subtitles.h"

struct AkTextDecoder
{
  AkTextSettings settings;
  AkTextSink sink;
  AkSubtitles *subtitles; /* NULL unless the format is one of text */
  AkSccWriter scc;
  gint64 end; /* of the last frame */
  gboolean needs_filler; /* the last frame had data units */
  gboolean has_written;
};

static void
write_chunk (const AkTextChunk *chunk, gpointer user_data)
{
  AkTextDecoder *decoder = user_data;

  decoder->has_written = TRUE;
  decoder->sink.write (chunk, decoder->sink.user_data);
}

static AkTextSink
sink_of (AkTextDecoder *decoder)
{
  return (AkTextSink){ write_chunk, decoder };
}

AkTextDecoder *
ak_text_decoder_new (const AkTextSettings *settings, AkTextSink sink)
{
  AkTextDecoder *decoder = g_new0 (AkTextDecoder, 1);

  decoder->settings = *settings;
  decoder->sink = sink;
  if (settings->format == AK_TEXT_UTF8 || settings->format == AK_TEXT_MARKUP)
    decoder->subtitles = ak_subtitles_new (settings, sink_of (decoder));
  ak_scc_writer_init (&decoder->scc, settings->channel > 2, sink);
  return decoder;
}

void
ak_text_decoder_free (AkTextDecoder *decoder)
{
  g_clear_pointer (&decoder->subtitles, ak_subtitles_free);
  ak_scc_writer_clear (&decoder->scc);
  g_free (decoder);
}

static void
write_data_units (AkTextDecoder *decoder, const AkTextFrame *frame)
{
  if (frame->n_packets > 0)
    ak_data_units_write (frame, sink_of (decoder));
  else if (decoder->needs_filler)
    ak_data_units_write_filler (frame, sink_of (decoder));
  decoder->needs_filler = frame->n_packets > 0;
}

void
ak_text_decoder_push (AkTextDecoder *decoder, const AkTextFrame *frame)
{
  decoder->end = frame->time + frame->duration;
  if (decoder->subtitles)
    ak_subtitles_push (decoder->subtitles, frame);
  else if (decoder->settings.format == AK_TEXT_SCC)
    ak_scc_writer_push (&decoder->scc, frame);
  else if (decoder->settings.format == AK_TEXT_DATA_UNITS)
    write_data_units (decoder, frame);
  else if (frame->n_packets > 0)
    write_chunk (
        &(AkTextChunk){ frame->packets, frame->n_packets * AK_TELETEXT_SIZE,
            frame->time, frame->duration },
        decoder);
}

void
ak_text_decoder_drain (AkTextDecoder *decoder)
{
  if (decoder->subtitles)
    ak_subtitles_drain (decoder->subtitles, decoder->end);
  ak_scc_writer_drain (&decoder->scc);
  write_data_units (decoder, &(AkTextFrame){ decoder->end });
}

gint64
ak_text_decoder_get_sent_time (const AkTextDecoder *decoder)
{
  return decoder->subtitles
      ? ak_subtitles_get_sent_time (decoder->subtitles, decoder->end)
      : decoder->end;
}

AkTextSettings
ak_text_decoder_get_choice (const AkTextDecoder *decoder)
{
  AkTextSettings settings = decoder->settings;

  if (decoder->subtitles)
    ak_subtitles_get_choice (decoder->subtitles, &settings);
  return settings;
}

gchar *
ak_text_decoder_explain_absence (const AkTextDecoder *decoder)
{
  if (decoder->has_written || decoder->scc.n_pairs > 0)
    return NULL;
  if (decoder->subtitles)
    return ak_subtitles_explain_absence (decoder->subtitles);
  if (decoder->settings.format == AK_TEXT_SCC)
    return g_strdup_printf (
        "No captions were found in field %u. Set channel=%s for the other "
        "field, and place vbiextract before vbidec.",
        decoder->scc.field + 1, decoder->scc.field ? "cc1" : "cc3");
  return g_strdup (
      "No teletext was found. Place vbiextract before vbidec, and check that "
      "the video includes the lines above the picture.");
}

gchar *
ak_text_decoder_explain_loss (const AkTextDecoder *decoder)
{
  return decoder->subtitles ? ak_subtitles_explain_loss (decoder->subtitles)
                            : NULL;
}

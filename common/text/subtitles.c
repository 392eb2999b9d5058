/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Chooses among the caption channels and teletext. */

#include "common/text/subtitles.h"

#include "common/text/caption.h"
#include "common/text/teletext.h"

#define AK_LOG_CATEGORY "vbidec"
#include "common/log/log.h"

/* The caption channels come first. */
#define TELETEXT AK_CAPTION_CHANNELS
#define N_SOURCES (TELETEXT + 1)

#define MOST_PAGES_LISTED 8

/* A teletext cue starts with its first row, but is known only once its page is
 * complete. This allows for the time between. */
#define LONGEST_PAGE AK_TEXT_SECOND

typedef struct
{
  AkSubtitles *subtitles;
  AkCueTrack track;
  gboolean is_allowed;
} Source;

struct AkSubtitles
{
  AkTextSettings settings;
  AkTextSink sink;
  Source sources[N_SOURCES];
  const Source *chosen;
  AkPairSorter sorters[2];
  AkCaptionChannel channels[AK_CAPTION_CHANNELS];
  AkTeletextReader teletext;
  guint64 n_pairs;
};

static const Source *
choose (AkSubtitles *subtitles)
{
  if (subtitles->chosen && !subtitles->settings.immediate)
    return subtitles->chosen;
  for (guint i = 0; i < N_SOURCES; i++) {
    const Source *source = &subtitles->sources[i];

    if (source == subtitles->chosen)
      break;
    if (!source->is_allowed || !source->track.has_shown_text)
      continue;
    subtitles->chosen = source;
    if (i == TELETEXT)
      AK_DEBUG ("taking subtitles from page %u", subtitles->teletext.number);
    else
      AK_DEBUG ("taking subtitles from CC%u", i + 1);
    break;
  }
  return subtitles->chosen;
}

static void
take_cue (const AkTextChunk *cue, gpointer user_data)
{
  const Source *source = user_data;
  AkSubtitles *subtitles = source->subtitles;

  if (!subtitles->settings.immediate && source->is_allowed &&
      choose (subtitles) == source)
    subtitles->sink.write (cue, subtitles->sink.user_data);
}

static gboolean
is_allowed (const AkTextSettings *settings, guint source)
{
  if (settings->channel == 0 && settings->page == 0)
    return TRUE;
  return source == TELETEXT ? settings->page != 0
                            : settings->channel == source + 1;
}

AkSubtitles *
ak_subtitles_new (const AkTextSettings *settings, AkTextSink sink)
{
  AkSubtitles *subtitles = g_new0 (AkSubtitles, 1);

  subtitles->settings = *settings;
  subtitles->sink = sink;
  for (guint i = 0; i < N_SOURCES; i++) {
    Source *source = &subtitles->sources[i];

    source->subtitles = subtitles;
    source->is_allowed = is_allowed (settings, i);
    ak_cue_track_init (&source->track, (AkTextSink){ take_cue, source },
        settings->format == AK_TEXT_MARKUP);
    if (i == TELETEXT)
      ak_teletext_reader_init (&subtitles->teletext, &source->track,
          settings->page, settings->region);
    else
      ak_caption_channel_init (&subtitles->channels[i], &source->track);
  }
  return subtitles;
}

void
ak_subtitles_free (AkSubtitles *subtitles)
{
  ak_teletext_reader_clear (&subtitles->teletext);
  for (guint i = 0; i < N_SOURCES; i++)
    ak_cue_track_clear (&subtitles->sources[i].track);
  g_free (subtitles);
}

static void
push_pairs (AkSubtitles *subtitles, const AkTextFrame *frame, guint field)
{
  for (guint i = 0; i < frame->n_pairs[field]; i++) {
    AkPair pair = ak_pair_sort (
        &subtitles->sorters[field], field, frame->pairs[field][i], frame->time);

    if (pair.kind == AK_PAIR_CONTROL || pair.kind == AK_PAIR_CHARACTERS)
      ak_caption_channel_push (
          &subtitles->channels[2 * field + pair.channel], pair, frame->time);
    subtitles->n_pairs++;
  }
}

static void
send_screen (AkSubtitles *subtitles, const AkTextFrame *frame)
{
  const Source *source = choose (subtitles);

  if (source && source->track.text->len > 0)
    subtitles->sink.write (
        &(AkTextChunk){ source->track.text->str, source->track.text->len,
            frame->time, frame->duration },
        subtitles->sink.user_data);
}

void
ak_subtitles_push (AkSubtitles *subtitles, const AkTextFrame *frame)
{
  push_pairs (subtitles, frame, 0);
  push_pairs (subtitles, frame, 1);
  ak_teletext_reader_push (&subtitles->teletext, frame);
  for (guint i = 0; i < N_SOURCES && subtitles->settings.divide_cues; i++)
    ak_cue_track_divide (&subtitles->sources[i].track, frame->time);
  if (subtitles->settings.immediate)
    send_screen (subtitles, frame);
}

void
ak_subtitles_drain (AkSubtitles *subtitles, gint64 time)
{
  ak_teletext_reader_drain (&subtitles->teletext);
  for (guint i = 0; i < N_SOURCES; i++)
    ak_cue_track_erase (&subtitles->sources[i].track, time);
}

gint64
ak_subtitles_get_sent_time (const AkSubtitles *subtitles, gint64 now)
{
  gint64 time = now - LONGEST_PAGE;

  if (subtitles->settings.immediate)
    return now;
  for (guint i = 0; i < N_SOURCES; i++) {
    const Source *source = &subtitles->sources[i];

    if (source->track.text->len > 0 &&
        (subtitles->chosen ? source == subtitles->chosen : source->is_allowed))
      time = MIN (time, source->track.start);
  }
  return time;
}

void
ak_subtitles_get_choice (const AkSubtitles *subtitles, AkTextSettings *settings)
{
  guint index;

  if (!subtitles->chosen)
    return;
  index = subtitles->chosen - subtitles->sources;
  settings->channel = index == TELETEXT ? 0 : index + 1;
  settings->page = index == TELETEXT ? subtitles->teletext.number : 0;
}

static void
list_alternatives (const AkSubtitles *subtitles, GString *list)
{
  const AkTeletextReader *teletext = &subtitles->teletext;
  guint n_pages = 0;

  for (guint i = 0; i < AK_CAPTION_CHANNELS; i++) {
    if (subtitles->sources[i].track.has_shown_text)
      g_string_append_printf (
          list, "%schannel=cc%u", list->len ? " or " : "", i + 1);
  }
  for (guint page = AK_FIRST_PAGE; page <= AK_LAST_PAGE; page++) {
    if (teletext->is_subtitle_page[page] && page != subtitles->settings.page &&
        n_pages++ < MOST_PAGES_LISTED)
      g_string_append_printf (list, "%spage=%u", list->len ? " or " : "", page);
  }
}

gchar *
ak_subtitles_explain_absence (const AkSubtitles *subtitles)
{
  const AkTextSettings *settings = &subtitles->settings;
  g_autoptr (GString) alternatives = g_string_new (NULL);
  GString *text = g_string_new ("No subtitles were found");

  if (settings->channel)
    g_string_append_printf (text, " in CC%u", settings->channel);
  if (settings->page)
    g_string_append_printf (text, " on teletext page %u", settings->page);
  if (settings->channel || settings->page)
    list_alternatives (subtitles, alternatives);

  if (alternatives->len > 0)
    g_string_append_printf (text, ". Try %s.", alternatives->str);
  else if (subtitles->teletext.n_packets > 0)
    g_string_append (text,
        ". There is teletext, but no subtitle page with text. Set page to read "
        "another page, or ask for application/x-t42 to keep every packet.");
  else if (subtitles->n_pairs > 0)
    g_string_append (text, ". The caption lines are there, but show no text.");
  else
    g_string_append (text,
        ". The frames carry neither captions nor teletext. Place vbiextract "
        "before vbidec, and before anything that crops or scales the video.");
  return g_string_free (text, FALSE);
}

gchar *
ak_subtitles_explain_loss (const AkSubtitles *subtitles)
{
  const AkTeletextReader *teletext = &subtitles->teletext;
  const Source *source = &subtitles->sources[TELETEXT];

  if (!teletext->arabic_page || !source->is_allowed ||
      (subtitles->chosen && subtitles->chosen != source))
    return NULL;
  return g_strdup_printf (
      "Teletext page %u has Arabic letters, which cannot be turned into text "
      "and were left out. Ask for application/x-t42 to keep them.",
      teletext->arabic_page);
}

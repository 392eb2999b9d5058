/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Times the subtitles of one caption channel or teletext page. */

#include "common/text/cue.h"

void
ak_cue_track_init (AkCueTrack *track, AkTextSink sink, gboolean markup)
{
  *track = (AkCueTrack){ sink, markup, g_string_new (NULL) };
}

void
ak_cue_track_clear (AkCueTrack *track)
{
  g_string_free (track->text, TRUE);
}

/* A cue that was replaced within its first frame was never seen. */
static void
send_until (AkCueTrack *track, gint64 time)
{
  AkTextChunk cue = { track->text->str, track->text->len, track->start,
    time - track->start };

  if (cue.size > 0 && cue.duration > 0)
    track->sink.write (&cue, track->sink.user_data);
  track->start = time;
}

void
ak_cue_track_erase (AkCueTrack *track, gint64 time)
{
  send_until (track, time);
  g_string_truncate (track->text, 0);
}

void
ak_cue_track_show (AkCueTrack *track, const gchar *text, gint64 time)
{
  if (!g_str_equal (text, track->text->str))
    ak_cue_track_erase (track, time);
  ak_cue_track_amend (track, text, time);
}

void
ak_cue_track_amend (AkCueTrack *track, const gchar *text, gint64 time)
{
  if (track->text->len == 0)
    track->start = time;
  g_string_assign (track->text, text);
  track->has_shown_text |= track->text->len > 0;
}

void
ak_cue_track_divide (AkCueTrack *track, gint64 time)
{
  if (time - track->start >= AK_LONGEST_CUE)
    send_until (track, time);
}

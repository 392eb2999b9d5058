/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Writes a Scenarist caption file. */

#include "common/text/scc.h"

#include <string.h>

#define HEADER "Scenarist_SCC V1.0\n\n"
#define LONGEST_LINE 400
#define SLOT_TIME (AK_TEXT_SECOND * 1001 / 30000.0)

/* Drop-frame time code skips two numbers a minute, except in every tenth. */
#define FRAMES_IN_MINUTE (60 * 30 - 2)
#define FRAMES_IN_TEN_MINUTES (10 * FRAMES_IN_MINUTE + 2)

void
ak_scc_writer_init (AkSccWriter *writer, guint field, AkTextSink sink)
{
  *writer = (AkSccWriter){ sink, field, .line = g_string_new (NULL) };
}

void
ak_scc_writer_clear (AkSccWriter *writer)
{
  g_string_free (writer->line, TRUE);
}

void
ak_scc_writer_drain (AkSccWriter *writer)
{
  if (writer->line->len == 0)
    return;
  g_string_append (writer->line, "\n\n");
  writer->sink.write (
      &(AkTextChunk){ writer->line->str, writer->line->len, writer->line_time,
          MAX (writer->end_time - writer->line_time, 0) },
      writer->sink.user_data);
  g_string_truncate (writer->line, 0);
}

static void
append_time_code (GString *line, gint64 slot)
{
  gint64 rest = slot % FRAMES_IN_TEN_MINUTES;
  gint64 number = slot + 18 * (slot / FRAMES_IN_TEN_MINUTES) +
      2 * (MAX (rest - 2, 0) / FRAMES_IN_MINUTE);
  gint64 seconds = number / 30;

  g_string_append_printf (line, "%02d:%02d:%02d;%02d\t",
      (gint) (seconds / 3600), (gint) (seconds / 60 % 60),
      (gint) (seconds % 60), (gint) (number % 30));
}

static gboolean
changes_screen (AkPair pair)
{
  guint command = ak_pair_command (pair);

  return command == AK_CC_END_OF_CAPTION || command == AK_CC_ERASE_DISPLAYED ||
      command == AK_CC_CARRIAGE_RETURN;
}

static void
add_pair (AkSccWriter *writer, guint16 bits, const AkTextFrame *frame)
{
  AkPair pair =
      ak_pair_sort (&writer->sorter, writer->field, bits, frame->time);
  gint64 slot = (gint64) (frame->time / SLOT_TIME + 0.5);

  if (pair.kind == AK_PAIR_PADDING || pair.kind == AK_PAIR_XDS)
    return;
  /* At other frame rates, a repeated code must still follow its first. */
  if (slot < writer->next_slot ||
      (pair.kind == AK_PAIR_IGNORED && slot == writer->next_slot + 1))
    slot = writer->next_slot;
  if (slot > writer->next_slot || changes_screen (pair) ||
      writer->line->len > LONGEST_LINE)
    ak_scc_writer_drain (writer);

  if (writer->line->len == 0) {
    append_time_code (writer->line, slot);
    writer->line_time = frame->time;
  } else {
    g_string_append_c (writer->line, ' ');
  }
  g_string_append_printf (writer->line, "%02x%02x", bits & 0xFF, bits >> 8);
  writer->next_slot = slot + 1;
  writer->end_time = frame->time + frame->duration;
  writer->n_pairs++;
}

void
ak_scc_writer_push (AkSccWriter *writer, const AkTextFrame *frame)
{
  if (!writer->has_header)
    writer->sink.write (&(AkTextChunk){ HEADER, strlen (HEADER), frame->time },
        writer->sink.user_data);
  writer->has_header = TRUE;
  for (guint i = 0; i < frame->n_pairs[writer->field]; i++)
    add_pair (writer, frame->pairs[writer->field][i], frame);
  if (frame->time > writer->end_time + AK_TEXT_SECOND / 10)
    ak_scc_writer_drain (writer);
}

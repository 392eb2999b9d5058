/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The queue of words. */

#include "common/chip/wordqueue.h"

#include "common/chip/format.h"
#include "common/vbi/service.h"

#include <string.h>

#define CAPTION_PADDING 0x8080

/* From a service's line to the middle of the frame. A word that is sent in both
 * fields may be from either, so their mean has to do. */
static gint64
time_to_middle (const AkRaster *raster, AkVbiService service)
{
  guint n_slots, n_lines = 0, sum = 0;
  const AkVbiSlot *slots = ak_vbi_slots (raster->scan, &n_slots);
  gint64 frame = ak_raster_frame_time (raster);

  for (guint i = 0; i < n_slots; i++) {
    if (slots[i].service == service) {
      sum += slots[i].line;
      n_lines++;
    }
  }
  return frame / 2 - frame * sum / (MAX (n_lines, 1) * raster->lines);
}

static AkTimedWord
remove_at (AkWordQueue *queue, guint index)
{
  AkTimedWord word = queue->words[index];

  memmove (&queue->words[index], &queue->words[index + 1],
      (--queue->length - index) * sizeof word);
  return word;
}

void
ak_word_queue_push (AkWordQueue *queue, const AkRaster *raster,
    const AkVbiWords *words, gint64 time)
{
  for (AkVbiService service = 0; service < AK_VBI_N_SERVICES; service++) {
    if (!ak_vbi_words_has (words, service))
      continue;
    /* A frame has one VBID word, though both of its fields send it. */
    if (service == AK_VBI_VBID && raster->scan != AK_SCAN_525P) {
      if (time < queue->next_vbid)
        continue;
      queue->next_vbid = time + ak_raster_frame_time (raster) * 3 / 4;
    }
    if (queue->length == AK_WORD_QUEUE_SIZE)
      remove_at (queue, 0);
    queue->words[queue->length++] =
        (AkTimedWord){ time + time_to_middle (raster, service), service,
          words->word[service] };
  }
}

gboolean
ak_word_queue_pop (AkWordQueue *queue, gint64 end, AkTimedWord *word)
{
  for (guint i = 0; i < queue->length; i++) {
    if (queue->words[i].time < end) {
      *word = remove_at (queue, i);
      return TRUE;
    }
  }
  return FALSE;
}

AkVbiWords
ak_word_queue_pop_frame (AkWordQueue *queue, gint64 end)
{
  AkVbiWords words = { 0 };

  for (guint i = 0; i < queue->length;) {
    AkVbiService service = queue->words[i].service;
    gboolean taken = ak_vbi_words_has (&words, service) &&
        ak_vbi_service_is_caption (service) &&
        words.word[service] != CAPTION_PADDING;

    if (taken || queue->words[i].time >= end)
      i++;
    else
      ak_vbi_words_set (&words, service, remove_at (queue, i).word);
  }
  return words;
}

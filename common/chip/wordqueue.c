/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The queue of words. */

#include "common/chip/wordqueue.h"

#include "common/chip/format.h"
#include "common/vbi/meaning.h"
#include "common/vbi/service.h"

#include <string.h>

/* A word that is sent in both fields may have come from either, so the mean of
 * its lines is used. */
static guint
mean_line (AkScan scan, AkVbiService service)
{
  guint n_slots, n_lines = 0, sum = 0;
  const AkVbiSlot *slots = ak_vbi_slots (scan, &n_slots);

  for (guint i = 0; i < n_slots; i++) {
    if (slots[i].service == service) {
      sum += slots[i].line;
      n_lines++;
    }
  }
  return sum / MAX (n_lines, 1);
}

/* From a service's line to a place well inside the picture: the middle of the
 * frame, or early on if the scaler makes the picture from one field. */
static gint64
time_to_picture (const AkRaster *raster, AkVbiService service)
{
  const AkVbiSlot *first = ak_vbi_slot_of_service (raster->scan, service);
  gint64 frame = ak_raster_frame_time (raster);

  if (first && raster->size != AK_SIZE_601 && raster->n_fields == 1)
    return frame / 6 - frame * first->line / raster->lines;
  return frame / 2 - frame * mean_line (raster->scan, service) / raster->lines;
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
        (AkTimedWord){ time + time_to_picture (raster, service), service,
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
        words.word[service] != AK_VBI_PADDING;

    if (taken || queue->words[i].time >= end)
      i++;
    else
      ak_vbi_words_set (&words, service, remove_at (queue, i).word);
  }
  return words;
}

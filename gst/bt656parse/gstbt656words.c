/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The words that a chip decoded, on their way through the parser. */

#include "gst/bt656parse/gstbt656words.h"

#include "common/vbi/meaning.h"
#include "common/vbi/service.h"
#include "gst/shared/gstakmeta.h"

static void
pop (GstBt656WordQueue *queue)
{
  memmove (queue->entries, queue->entries + 1,
      --queue->length * sizeof queue->entries[0]);
}

static void
push (GstBt656WordQueue *queue, gint64 offset, guint16 word)
{
  if (queue->length == GST_BT656_MAX_WORDS)
    pop (queue);
  queue->entries[queue->length].offset = offset;
  queue->entries[queue->length++].word = word;
}

void
gst_bt656_words_add (GstBt656Words *words, GstBuffer *buffer, gint64 offset)
{
  gpointer state = NULL;
  const GstAkWordsMeta *meta;

  while ((meta = (GstAkWordsMeta *) gst_buffer_iterate_meta_filtered (
              buffer, &state, GST_AK_WORDS_META_API_TYPE))) {
    for (guint service = 0; service < G_N_ELEMENTS (meta->words.word);
         service++) {
      if (ak_vbi_words_has (&meta->words, service))
        push (&words->queues[service], offset + meta->offset,
            meta->words.word[service]);
    }
  }
}

/* A frame holds one caption pair a field, so a second waits for the next frame,
 * unless it is padding. Of the other words, the newest is all that matters.
 * Words from before the first frame belong to no frame that will leave. */
static void
take_word (GstBt656Words *words, AkVbiService service, const AkFrame *frame,
    AkVbiWords *taken)
{
  GstBt656WordQueue *queue = &words->queues[service];

  for (; queue->length && queue->entries[0].offset < frame->end; pop (queue)) {
    guint16 word = queue->entries[0].word;
    gboolean full = ak_vbi_service_is_caption (service) &&
        ak_vbi_words_has (taken, service) &&
        taken->word[service] != AK_VBI_PADDING;

    if (full && word != AK_VBI_PADDING)
      break;
    if (!full &&
        (words->started || queue->entries[0].offset >= frame->position))
      ak_vbi_words_set (taken, service, word);
  }
}

void
gst_bt656_words_take (
    GstBt656Words *words, const AkFrame *frame, GstBuffer *buffer)
{
  const AkStreamFormat *format = &frame->format;
  /* A frame at a reduced rate brings the words of those left out too. */
  gdouble ratio = (gdouble) format->raster->fps_n * format->fps_d /
      format->raster->fps_d / format->fps_n;
  guint n_frames = CLAMP (ratio + 0.5, 1, AK_VBI_MAX_CHIP_WORDS);

  for (guint i = 0; i < n_frames; i++) {
    AkVbiWords taken = { 0 };

    for (guint service = 0; service < G_N_ELEMENTS (taken.word); service++)
      take_word (words, service, frame, &taken);
    if (buffer && taken.present)
      gst_buffer_add_ak_words_meta (buffer, &taken, 0);
  }
  words->started = TRUE;
}

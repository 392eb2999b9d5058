/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Upstream's marks on the stream. */

#include "gst/bt656parse/gstbt656marks.h"

#include "common/vbi/meaning.h"
#include "common/vbi/service.h"
#include "gst/bt656parse/gstbt656timeline.h"
#include "gst/shared/gstakmeta.h"

/* These bound the queues when buffers are tiny, or no frame comes. */
#define MIN_DISTANCE 2048
#define MAX_BUFFERS 8192
#define MAX_WORDS 16

#define KEPT_FLAGS (GST_BUFFER_FLAG_DISCONT | GST_BUFFER_FLAG_GAP)

typedef struct
{
  gint64 position;
  guint16 word;
} WordMark;

void
gst_bt656_marks_init (GstBt656Marks *marks)
{
  *marks = (GstBt656Marks){ gst_queue_array_new_for_struct (
                                sizeof (GstBt656Mark), 16),
    .stamp.time = GST_CLOCK_TIME_NONE };
  for (guint service = 0; service < AK_VBI_N_SERVICES; service++)
    marks->words[service] =
        gst_queue_array_new_for_struct (sizeof (WordMark), MAX_WORDS);
}

void
gst_bt656_marks_clear (GstBt656Marks *marks)
{
  gst_queue_array_free (marks->buffers);
  for (guint service = 0; service < AK_VBI_N_SERVICES; service++)
    gst_queue_array_free (marks->words[service]);
}

void
gst_bt656_marks_reset (GstBt656Marks *marks)
{
  gst_bt656_marks_clear (marks);
  gst_bt656_marks_init (marks);
}

static void
push_bounded (GstQueueArray *queue, gpointer mark, guint limit)
{
  if (gst_queue_array_get_length (queue) == limit)
    gst_queue_array_pop_head_struct (queue);
  gst_queue_array_push_tail_struct (queue, mark);
}

static void
add_words (GstBt656Marks *marks, GstBuffer *buffer, gint64 position)
{
  gpointer state = NULL;
  const GstAkWordsMeta *meta;

  while ((meta = (GstAkWordsMeta *) gst_buffer_iterate_meta_filtered (
              buffer, &state, GST_AK_WORDS_META_API_TYPE))) {
    for (guint service = 0; service < AK_VBI_N_SERVICES; service++) {
      WordMark mark = { position + meta->offset, meta->words.word[service] };

      if (ak_vbi_words_has (&meta->words, service))
        push_bounded (marks->words[service], &mark, MAX_WORDS);
    }
  }
}

void
gst_bt656_marks_add (
    GstBt656Marks *marks, GstBuffer *buffer, gint64 position, gboolean timed)
{
  const GstBt656Mark *last = gst_queue_array_peek_tail_struct (marks->buffers);
  GstBt656Mark mark = { position,
    timed ? GST_BUFFER_PTS (buffer) : GST_CLOCK_TIME_NONE,
    GST_BUFFER_FLAGS (buffer) & KEPT_FLAGS };
  GstBufferFlags in_force = last ? last->flags & GST_BUFFER_FLAG_GAP
      : marks->gap               ? GST_BUFFER_FLAG_GAP
                                 : 0;

  if (mark.flags != in_force ||
      (GST_CLOCK_TIME_IS_VALID (mark.time) &&
          (!last || position - last->position >= MIN_DISTANCE)))
    push_bounded (marks->buffers, &mark, MAX_BUFFERS);
  add_words (marks, buffer, position);
}

/* The last timestamp at or before the frame's start is the best. One in its
 * first lines still counts as that, since the start is only estimated. */
static GstClockTime
find_time (GstBt656Marks *marks, const AkFrame *frame)
{
  gint64 start = frame->position + frame->format.frame_size / 64;
  const GstBt656Mark *best = &marks->stamp;
  GstClockTimeDiff time;

  for (guint i = 0; i < gst_queue_array_get_length (marks->buffers); i++) {
    const GstBt656Mark *mark =
        gst_queue_array_peek_nth_struct (marks->buffers, i);

    if (mark->position > start &&
        (GST_CLOCK_TIME_IS_VALID (best->time) || marks->started))
      break;
    if (GST_CLOCK_TIME_IS_VALID (mark->time))
      best = mark;
  }
  if (!GST_CLOCK_TIME_IS_VALID (best->time))
    return GST_CLOCK_TIME_NONE;
  time = best->time +
      gst_bt656_bytes_to_time (
          &frame->format, frame->position - best->position);
  return MAX (time, 0);
}

/* A frame is a gap if its middle is. */
static GstBufferFlags
take_flags (GstBt656Marks *marks, const AkFrame *frame)
{
  GstBufferFlags flags = 0;
  gboolean gap = marks->gap;
  const GstBt656Mark *mark;

  marks->stamp.time = GST_CLOCK_TIME_NONE;
  while ((mark = gst_queue_array_peek_head_struct (marks->buffers)) &&
      mark->position < frame->end) {
    flags |= mark->flags & GST_BUFFER_FLAG_DISCONT;
    marks->gap = (mark->flags & GST_BUFFER_FLAG_GAP) != 0;
    if (mark->position <= (frame->position + frame->end) / 2)
      gap = marks->gap;
    if (GST_CLOCK_TIME_IS_VALID (mark->time))
      marks->stamp = *mark;
    gst_queue_array_pop_head_struct (marks->buffers);
  }
  return flags | (gap ? GST_BUFFER_FLAG_GAP : 0);
}

/* A frame holds one caption pair a field, so a second waits for the next frame,
 * unless it is padding. Of the other words, the newest is all that matters. */
static void
take_word (GstBt656Marks *marks, AkVbiService service, const AkFrame *frame,
    AkVbiWords *words)
{
  gboolean is_caption = ak_vbi_service_is_caption (service);
  const WordMark *mark;

  while ((mark = gst_queue_array_peek_head_struct (marks->words[service])) &&
      mark->position < frame->end) {
    gboolean full = is_caption && ak_vbi_words_has (words, service) &&
        words->word[service] != AK_VBI_PADDING;

    if (full && mark->word != AK_VBI_PADDING)
      break;
    if (!full && (marks->started || mark->position >= frame->position))
      ak_vbi_words_set (words, service, mark->word);
    gst_queue_array_pop_head_struct (marks->words[service]);
  }
}

GstBt656FrameMarks
gst_bt656_marks_take (GstBt656Marks *marks, const AkFrame *frame)
{
  GstBt656FrameMarks taken = { find_time (marks, frame) };
  const AkStreamFormat *format = &frame->format;
  gdouble ratio = (gdouble) format->raster->fps_n * format->fps_d /
      format->raster->fps_d / format->fps_n;
  guint n_frames = CLAMP (ratio + 0.5, 1, AK_VBI_MAX_CHIP_WORDS);

  taken.flags = take_flags (marks, frame);
  for (guint i = 0; i < n_frames; i++)
    for (guint service = 0; service < AK_VBI_N_SERVICES; service++)
      take_word (marks, service, frame, &taken.words[i]);
  marks->started = TRUE;
  return taken;
}

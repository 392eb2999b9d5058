/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Holds the words from a chip's registers until their frames have been read.
 *
 * Words arrive over I2C and frames through the port, so they are matched by
 * time. Each word's time is moved from its line to the middle of its frame's
 * picture, where jitter is least likely to put it in the wrong frame. Times are
 * in microseconds. */

#pragma once

#include "common/raster/raster.h"
#include "common/vbi/words.h"

/* Over a second's worth. When it is full, the oldest word is dropped. */
#define AK_WORD_QUEUE_SIZE 128

typedef struct
{
  gint64 time;
  AkVbiService service;
  guint16 word;
} AkTimedWord;

/* Starts zeroed. */
typedef struct
{
  AkTimedWord words[AK_WORD_QUEUE_SIZE];
  guint length;
  gint64 next_vbid;
} AkWordQueue;

/* @words were on their lines at about @time. */
void ak_word_queue_push (AkWordQueue *queue, const AkRaster *raster,
    const AkVbiWords *words, gint64 time);

/* Takes the oldest word from before @end, if there is one. */
gboolean ak_word_queue_pop (AkWordQueue *queue, gint64 end, AkTimedWord *word);

/* Takes a word of each service for the frame that ends at @end. Words that have
 * missed their frames follow in order, and padding is dropped to catch up. */
AkVbiWords ak_word_queue_pop_frame (AkWordQueue *queue, gint64 end);

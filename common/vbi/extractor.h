/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The entry to this folder: turns a run of frames into their data. It slices
 * each frame, joins the result with the words that a chip decoded, waits for
 * WSS and VBID to settle, and keeps statistics. Call ak_vbi_extract() for each
 * frame in turn. */

#pragma once

#include "common/vbi/interval.h"
#include "common/vbi/rarerepeats.h"
#include "common/vbi/repeats.h"

/* The most sets of a chip's words that one frame may bring. */
#define AK_VBI_MAX_CHIP_WORDS 4

typedef struct
{
  guint64 received; /* words or records passed on, from either source */
  guint64 from_chip;
  guint64 errors; /* of parity or CRC */
  guint64 corrected;
  guint64 missed; /* frames without a word, in short gaps */
  /* Of the sliced words; the level is 0 before the first. */
  gfloat level, misfit; /* running means */
  gint place;
} AkVbiStats;

/* A field has one pair a frame, and more only while a chip catches up. */
typedef struct
{
  guint n;
  guint16 pair[AK_VBI_MAX_CHIP_WORDS + 1];
} AkVbiPairs;

typedef struct
{
  AkVbiRecords records; /* teletext, VPS and VITC */
  AkVbiWords words;
  AkVbiPairs captions[2];
  gboolean settled_changed;
} AkVbiResult;

/* How a chip's caption pairs line up with the sliced ones. */
typedef struct
{
  gboolean on_time; /* the last copy came with its own frame */
  gboolean sliced; /* the last frame's pair was sliced... */
  gboolean awaited; /* ...and the chip's copy is still to come */
  guint16 pair;
} AkVbiChipCopy;

/* The latest word of a service, and how often in a row it came. */
typedef struct
{
  guint16 word;
  guint repeats;
  guint absent; /* frames since the word came */
} AkVbiRun;

/* Starts as all zero. */
typedef struct
{
  AkVbiLocator locator[2]; /* the second is for buffers of field 2 alone */
  AkVbiInterval interval;
  AkVbiRepeats repeats;
  AkVbiRareRepeats rare_repeats[2];
  AkVbiChipCopy copy[2];
  AkVbiRun run[AK_VBI_N_ALL_SERVICES];
  AkVbiWords settled; /* WSS and VBID */
  AkVbiWords initial; /* the first frame's, until others settle */
  guint age; /* frames from the first, counted only at the start */
  AkVbiStats stats[AK_VBI_N_ALL_SERVICES];
} AkVbiExtractor;

/* @chip is the @n_chip sets of words that came with the frame, oldest first. */
void ak_vbi_extract (AkVbiExtractor *extractor, const AkVbiSource *source,
    const AkVbiWords *chip, guint n_chip, AkVbiResult *result);

/* Whether the video has settled on anamorphic 16:9. The first frame's word
 * counts at once, because most muxers accept no change of shape later. */
gboolean ak_vbi_extractor_is_anamorphic (const AkVbiExtractor *extractor);

void ak_vbi_result_clear (AkVbiResult *result);

/* Leaves in @result what still holds for a repeat of its frame. */
void ak_vbi_result_repeat (AkVbiResult *result);

/* The next frame does not follow the last. What has settled stands until other
 * words replace it. */
void ak_vbi_extractor_break (AkVbiExtractor *extractor);

/* The next frame is of another source: only the statistics are kept. */
void ak_vbi_extractor_restart (AkVbiExtractor *extractor);

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Turns a run of frames into their data: joins sliced words with those that a
 * chip decoded, lets the signalling settle, and keeps count. */

#pragma once

#include "common/vbi/locate.h"
#include "common/vbi/interval.h"

/* The most sets of a chip's words that one frame may bring. */
#define AK_VBI_MAX_CHIP_WORDS 4

typedef struct
{
  guint64 received; /* words passed on, from either source */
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
  gboolean owed; /* ...and the chip's copy is still to come */
  guint16 pair;
} AkVbiEcho;

typedef struct
{
  guint16 word;
  guint repeats;
  guint absent; /* frames since the word came */
} AkVbiRun;

/* Starts as all zero. */
typedef struct
{
  AkVbiLocator locator;
  AkVbiInterval interval;
  AkVbiEcho echo[2];
  AkVbiRun run[AK_VBI_N_SERVICES];
  AkVbiWords settled; /* WSS and VBID */
  AkVbiWords opening; /* the first frame's, until others settle */
  guint age; /* frames from the first, counted only at the start */
  AkVbiStats stats[AK_VBI_N_SERVICES];
} AkVbiExtractor;

/* @source is NULL for a frame that has nothing to slice. */
void ak_vbi_extract (AkVbiExtractor *extractor, const AkVbiSource *source,
    const AkVbiWords *chip, guint n_chip, AkVbiResult *result);

/* Whether the video has settled on anamorphic 16:9. The first frame is taken at
 * its word: there is no earlier shape to flicker from, and most muxers accept
 * no change later. */
gboolean ak_vbi_extractor_is_anamorphic (const AkVbiExtractor *extractor);

/* The next frame does not follow the last. What has settled stands until other
 * words replace it. */
void ak_vbi_extractor_break (AkVbiExtractor *extractor);

/* The next frame is of another source: only the statistics are kept. */
void ak_vbi_extractor_restart (AkVbiExtractor *extractor);

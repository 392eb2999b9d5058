/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Acquisition: finds lines in bytes of unknown form, width and phase.
 *
 * Step through the bytes with ak_acquire_next_anchor(). At each anchor, ask
 * ak_acquire_line() for a line like the last, or ak_acquire_lock() for the
 * start of any stream. ak_acquire_probe() does the latter for a whole block. */

#pragma once

#include "common/bt656/form.h"

/* A line that has both its SAV and the EAV after it. */
typedef struct
{
  const AkForm *form;
  const guint8 *sav;
  guint width;
  gint pitch; /* bytes to the next line; set only by ak_acquire_lock() */
} AkMatch;

/* A logic analyser's samples take 1, 2 or 4 bytes. */
#define AK_N_SAMPLE_SIZES 3

/* Timing codes whose words may each be held for several samples. */
typedef struct
{
  guint64 codes;
  guint64 samples; /* that their first three words took */
} AkOversampling;

/* What acquisition met on its way, to explain why it failed. */
typedef struct
{
  guint64 candidates; /* anchors that were tried */
  guint64 savs, eavs; /* plain 8-bit codes */
  guint last_width; /* samples from such a SAV to the next EAV */
  AkOversampling oversampling[AK_N_SAMPLE_SIZES];
  guint64 refused; /* lines of a regular stream that cannot be read */
  guint refused_words; /* two for each sample, if the width is the reason */
  guint16 channels; /* a bit for each number, if the channel is the reason */
} AkSurvey;

/* Which channel of a multi-channel decoder to read. */
typedef struct
{
  gboolean chosen; /* otherwise the only one */
  guint number;
} AkChannelChoice;

typedef struct
{
  const guint8 *start, *end; /* all that may be read */
  AkLayout layout;
  AkChannelChoice channel;
  AkSurvey survey; /* added to */
  gboolean truncated; /* set when an answer needed bytes beyond @end */
} AkAcquisition;

/* The first byte in [@from, @to) that may be the ones of a code, or @to. */
const guint8 *ak_acquire_next_anchor (const guint8 *from, const guint8 *to);

/* Whether a line of @like's family and width has its SAV's anchor at @anchor.
 * One bit of each code may be wrong. */
gboolean ak_acquire_line (AkAcquisition *acquisition, const guint8 *anchor,
    const AkMatch *like, AkMatch *match);

/* Whether three readable lines of one family and width start at @anchor. */
gboolean ak_acquire_lock (
    AkAcquisition *acquisition, const guint8 *anchor, AkMatch *match);

/* Whether @data holds a stream with timing codes, even one that the parser will
 * refuse. Three lines must fit, which 64 KiB assures for all the standards. */
gboolean ak_acquire_probe (
    const guint8 *data, gsize size, AkLayout layout, AkMatch *match);
#define ak_search_probe ak_acquire_probe

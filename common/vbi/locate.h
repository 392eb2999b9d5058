/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds captions, WSS and VBID in a frame: on numbered lines, or on the rows of
 * ordinary video. It remembers where each was, so that a frame like the last
 * costs one slicing for each service. */

#pragma once

#include "common/vbi/fields.h"
#include "common/vbi/slicer.h"
#include "common/vbi/source.h"

typedef struct
{
  AkVbiReading reading;
  gint place; /* see source.h */
} AkVbiFind;

/* Where a service was last read. All zero before that. */
typedef struct
{
  gint place;
  gfloat level;
  guint hold; /* frames until it is looked for elsewhere */
  guint trust; /* frames for which a likely reading there is believed */
} AkVbiTrack;

/* Starts as all zero. */
typedef struct
{
  AkVbiTrack track[AK_VBI_N_SERVICES];
  guint frames;
  AkVbiFields fields;
  gboolean doubled; /* each caption line filled two rows */
  gboolean distinct; /* two adjacent rows have carried different pairs */
} AkVbiLocator;

/* A find may be clear but not usable: an error on a line with the service. */
void ak_vbi_locate (AkVbiLocator *locator, const AkVbiSource *source,
    AkVbiFind finds[AK_VBI_N_SERVICES]);

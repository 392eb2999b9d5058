/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds the services in a frame: on numbered lines, or on the rows of ordinary
 * video, whose line numbers nobody knows. */

#pragma once

#include "common/vbi/slicer.h"
#include "common/vbi/source.h"

typedef struct
{
  AkVbiReading reading;
  gint place;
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
  guint paired; /* frames of the first field alone until the second is forgotten
                 */
} AkVbiLocator;

/* A find may be clear but not usable: an error on a line with the service. */
void ak_vbi_locate (AkVbiLocator *locator, const AkVbiSource *source,
    AkVbiFind finds[AK_VBI_N_SERVICES]);

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds the services in a frame: on numbered lines, or on the rows of ordinary
 * video, whose line numbers nobody knows. */

#pragma once

#include "common/vbi/slicer.h"

/* A taller frame is not standard definition. */
#define AK_VBI_MAX_HEIGHT 640

typedef struct
{
  /* AK_WIDTH samples that last until the next call, or NULL when the frame has
   * no such line or row. */
  const guint8 *(*get) (gpointer data, guint place);
  gpointer data;
  AkScan scan;
  guint height; /* of a frame of rows; 0 when places are line numbers */
  gboolean interlaced; /* for certain */
} AkVbiSource;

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
} AkVbiSearch;

/* A find may be clear but not usable: an error on a line with the service. */
void ak_vbi_search_frame (AkVbiSearch *search, const AkVbiSource *source,
    AkVbiFind finds[AK_VBI_N_SERVICES]);

/* The interlaced system that a frame of @height rows is likeliest to be of. */
AkScan ak_vbi_scan_of_height (guint height);

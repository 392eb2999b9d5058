/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Tells the user why no video was found, in the names of cvbsdec's properties.
 */

#pragma once

#include "common/cvbs/reader.h"
#include "common/raster/raster.h"

/* Why a search failed, in order of how far it got. */
typedef enum
{
  AK_FAILURE_NO_LINE_SYNC,
  AK_FAILURE_NO_FIELD_SYNC,
  AK_FAILURE_UNLIKELY_FORMAT,
  AK_FAILURE_WRAPPED,
  AK_FAILURE_INTERLEAVED,
  AK_FAILURE_WRONG_RATE,
  AK_FAILURE_WRONG_NORM,
  AK_FAILURE_NONE,
} AkFailure;

typedef struct
{
  AkFailure failure;
  gdouble rate; /* that the lines imply, once there has been field sync */
  AkScan scan; /* likewise */
} AkSearchResult;

/* Returns NULL for AK_FAILURE_NONE. */
gchar *ak_diagnose_failure (
    const AkSearchResult *result, const AkReader *reader);

/* With video found: a warning if another sample format is at least as likely as
 * the one in use and would give another result, or NULL. */
gchar *ak_diagnose_doubt (const AkReader *reader);

/* With video found: a note if another format would give the same picture. */
gchar *ak_diagnose_tie (const AkReader *reader);

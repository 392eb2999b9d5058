/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads the Extended Data Services of CTA-608-E from field 2's caption pairs.
 */

#pragma once

#include "common/text/info.h"

typedef struct AkXdsReader AkXdsReader;

/* It writes what it finds to @info. */
AkXdsReader *ak_xds_reader_new (AkProgramInfo *info);
void ak_xds_reader_free (AkXdsReader *reader);

/* Takes every pair of field 2, whether XDS or not. */
void ak_xds_reader_push (AkXdsReader *reader, guint16 pair, gint64 time);

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads teletext (system B) from one line at a time. */

#pragma once

#include "common/vbi/slicer.h"

/* Starts as all zero. */
typedef struct
{
  guint64 packets;
} AkTeletextReader;

AkVbiReading ak_teletext_read (
    AkTeletextReader *reader, const guint8 luma[AK_WIDTH]);

/* Whether @luma starts as a teletext line does, readable or not. */
gboolean ak_teletext_has_preamble (const guint8 luma[AK_WIDTH]);

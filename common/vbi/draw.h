/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Draws data as the waveforms that video lines carry. Words have fixed lines.
 * The longer services are first given lines with ak_vbi_place(). */

#pragma once

#include "common/vbi/service.h"
#include "common/vbi/timecode.h"

/* A frame's teletext, VPS and time code. Each may be NULL. */
typedef struct
{
  const guint8 *teletext; /* packets of AK_TELETEXT_SIZE bytes */
  guint n_packets;
  const guint8 *vps; /* AK_VPS_SIZE bytes */
  const AkTimeCode *time;
} AkVbiPayload;

/* Fills @records with @payload, on the usual lines of those services that @scan
 * has. Teletext takes the lines that the others and @words leave free. Returns
 * the number of packets that found none. */
guint ak_vbi_place (AkScan scan, const AkVbiPayload *payload,
    const AkVbiWords *words, AkVbiRecords *records);

/* If one of @records is for @line, draws it over all of @luma and returns
 * AK_WIDTH. Otherwise returns 0 and writes nothing. */
guint ak_vbi_draw_records (AkScan scan, guint line, const AkVbiRecords *records,
    guint8 luma[AK_WIDTH]);

/* If @line of @scan carries a service that @words has, draws it over the start
 * of @luma and returns how many samples that took: the whole line, except for
 * WSS on 625i, which leaves the second half to the picture. Otherwise returns 0
 * and writes nothing. */
guint ak_vbi_draw_line (
    AkScan scan, guint line, const AkVbiWords *words, guint8 luma[AK_WIDTH]);

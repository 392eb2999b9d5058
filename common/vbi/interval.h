/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads the services that may be on any line of the vertical interval:
 * teletext, VPS and VITC. Every line of every frame is looked at, since a
 * subtitle may be a single packet, but most need only their first samples. */

#pragma once

#include "common/vbi/source.h"
#include "common/vbi/teletext.h"

/* Starts as all zero. */
typedef struct
{
  AkTeletextReader teletext;
} AkVbiInterval;

/* Fills @records with the frame's teletext packets in line order, and at most
 * one record each of VPS and VITC. */
void ak_vbi_read_interval (
    AkVbiInterval *interval, const AkVbiSource *source, AkVbiRecords *records);

/* Whether @luma has the waveform of @service, readable or not. */
gboolean ak_vbi_line_carries (
    AkScan scan, AkVbiService service, const guint8 luma[AK_WIDTH]);

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads the services that may be on any line of the vertical interval:
 * teletext, VPS and VITC. Every line of every frame is looked at, since a
 * subtitle may be a single packet, but most need only their first samples. */

#pragma once

#include "common/vbi/locate.h"
#include "common/vbi/teletext.h"
#include "common/vbi/vps.h"

/* The last reading of VPS or VITC. */
typedef struct
{
  AkVbiFind find;
  guint trust; /* frames for which its place is tried first */
  /* By place: the effort that was spent in vain on lines that looked right. */
  guint8 failures[AK_VBI_MAX_HEIGHT];
} AkVbiLastFind;

/* Starts as all zero. */
typedef struct
{
  AkTeletextReader teletext;
  AkVbiLastFind vps, vitc;
  AkVpsReader worn_vps;
  gint depth; /* the top rows in which data has been found */
  gboolean
      stacked; /* field 2 has been found below field 1, not between its rows */
  guint frames;
} AkVbiInterval;

typedef struct
{
  AkVbiService service;
  AkVbiFind find;
} AkVbiServiceFind;

/* The readings of one frame: the teletext packets in line order, and at most
 * one each of VPS and VITC. */
typedef struct
{
  guint n;
  AkVbiServiceFind of[AK_VBI_MAX_RECORDS];
} AkVbiIntervalFinds;

/* @words is what ak_vbi_locate() found in the same frame. Those places are
 * skipped, and so are the rows below them, which are picture. */
void ak_vbi_read_interval (AkVbiInterval *interval, const AkVbiSource *source,
    const AkVbiFind words[AK_VBI_N_SERVICES], AkVbiIntervalFinds *finds);

/* Whether @luma has the waveform of @service, readable or not. */
gboolean ak_vbi_line_carries (
    AkScan scan, AkVbiService service, const guint8 luma[AK_WIDTH]);

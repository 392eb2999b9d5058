/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The data in the test card's vertical blanking interval:
 *
 *   every scan   4:3, in WSS or VBID
 *   525i, 625i   VITC, counting from 10:00:00:00
 *   525i         pop-on captions in both fields
 *   625i         teletext page 100, subtitles on page 888, and VPS
 *
 * Captions and subtitles repeat every AK_CARD_PERIOD frames. */

#pragma once

#include "common/raster/raster.h"
#include "common/vbi/record.h"

#define AK_CARD_PERIOD 80

/* Adds the data of frame @number to @words, and fills @records with the rest.
 */
void ak_card_data_get (
    AkScan scan, guint number, AkVbiWords *words, AkVbiRecords *records);

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kind of file that vbidec's subtitles end up in.
 *
 * The writers of these files all take text/x-raw, but each fails on some valid
 * input, and the caps that they accept do not say so. They are recognised by
 * the caps that they produce. */

#pragma once

#include "common/text/settings.h"

#include <gst/gst.h>

typedef enum
{
  GST_VBI_DEC_OTHER,
  /* matroskamux gives a block that comes over 32 seconds late a wrong time. */
  GST_VBI_DEC_MATROSKA,
  /* qtmux and mp4mux take no video from one text buffer until the next,
   * whatever gap events they get. They need empty buffers in their place. */
  GST_VBI_DEC_QUICKTIME,
  /* webvttenc does not escape plain text, so it needs markup. */
  GST_VBI_DEC_WEBVTT,
} GstVbiDecContainer;

/* Follows the links downstream of @srcpad, through queues, tees and bins. */
GstVbiDecContainer gst_vbi_dec_container_find (GstPad *srcpad);

/* Changes the timing in @settings to one that @container's writer can take. */
void gst_vbi_dec_container_adapt (
    GstVbiDecContainer container, AkTextSettings *settings);

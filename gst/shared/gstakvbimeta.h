/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads data words from the metas that applications see. */

#pragma once

#include "common/vbi/draw.h"

#include <gst/video/video.h>

#define GST_AK_VBI_META_NAME "AkVbiMeta"
/* Its field for the user bits of VITC. The others are the services' names. */
#define GST_AK_VBI_USER_BITS "vitc-user-bits"

/* In the first byte of a caption triplet. */
#define GST_AK_S334_FIELD_1 0x80
#define GST_AK_CC_DATA_MARKER 0xF8
#define GST_AK_CC_DATA_VALID 0x04

/* Registers AkVbiMeta when first called. */
const GstMetaInfo *gst_ak_vbi_meta_get_info (void);

typedef void (*GstAkPairFunc) (
    AkVbiService field, guint16 pair, gpointer user_data);

/* Calls @func with each CEA-608 pair in @meta, whatever its type. */
void gst_ak_caption_meta_foreach_pair (
    const GstVideoCaptionMeta *meta, GstAkPairFunc func, gpointer user_data);

/* Whether @info describes a 16:9 frame rather than a 4:3 one. */
gboolean gst_ak_video_info_is_wide (const GstVideoInfo *info);

/* Fills @words from the public metas of @buffer, a frame of @info. Captions
 * come from GstVideoCaptionMeta of any type, else from AkVbiMeta; WSS and VBID
 * from AkVbiMeta, else from GstVideoAFDMeta, as whichever of the two @scan
 * uses. A frame has room for one caption pair a field: returns how many more
 * were left out, padding aside. */
guint gst_ak_vbi_read_metas (GstBuffer *buffer, const GstVideoInfo *info,
    AkScan scan, AkVbiWords *words);

/* Fills @records with the teletext, VPS and VITC of @buffer's AkVbiMeta, on
 * lines of @scan that @words leave free. With @use_time_code_meta, a
 * GstVideoTimeCodeMeta takes the place of that VITC. A service that is already
 * on the VBI lines which ride on @buffer is left out, so that it is not sent
 * twice. Returns how many teletext packets found no line. */
guint gst_ak_vbi_read_records (GstBuffer *buffer, AkScan scan,
    const AkVbiWords *words, gboolean use_time_code_meta,
    AkVbiRecords *records);

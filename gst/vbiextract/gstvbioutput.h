/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What applications see of the data: metas, messages and statistics. */

#pragma once

#include "common/vbi/extractor.h"

#include <gst/video/video.h>

/* Each of these needs a writable @buffer. */
void gst_vbi_add_caption_meta (GstBuffer *buffer, GstVideoCaptionType type,
    AkScan scan, gboolean is_field, const AkVbiPairs captions[2]);
/* @field is as in AkVbiSource. */
void gst_vbi_add_time_code_meta (GstBuffer *buffer, const GstVideoInfo *info,
    AkScan scan, guint field, const AkVbiRecord *vitc);
void gst_vbi_set_afd_meta (GstBuffer *buffer, const AkVbiWords *words);
void gst_vbi_set_vbi_meta (
    GstBuffer *buffer, AkScan scan, const AkVbiResult *result);
void gst_vbi_remove_metas (GstBuffer *buffer, GType api);

/* Adds @words and their meaning to @fields. */
void gst_vbi_describe (GstStructure *fields, const AkVbiWords *words);

GstStructure *gst_vbi_stats_new (
    guint64 frames, const AkVbiStats stats[AK_VBI_N_ALL_SERVICES]);

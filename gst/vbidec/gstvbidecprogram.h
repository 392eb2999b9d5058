/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Presents what is known of the programme to applications and muxers. */

#pragma once

#include "common/text/info.h"

#include <gst/gst.h>

/* The structure of a "program" element message. */
GstStructure *gst_vbi_dec_program_to_structure (
    const AkProgramInfo *info, GstClockTime timestamp);

/* Tags of global scope. The list may be empty. */
GstTagList *gst_vbi_dec_program_to_tags (const AkProgramInfo *info);

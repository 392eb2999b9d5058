/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the parser counts. */

#pragma once

#include <glib.h>

typedef struct
{
  guint64 frames;
  guint64 concealed_frames, concealed_lines;
  guint64 corrected_codes;
  guint64 resyncs;
  guint64 skipped_bytes;
} AkParserStats;

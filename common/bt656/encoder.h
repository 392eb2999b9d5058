/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Writes whole frames: the picture, and the VBI data on its lines. */

#pragma once

#include "common/bt656/writer.h"
#include "common/vbi/words.h"

typedef struct
{
  AkWriter writer;
  AkRegion region; /* that the input's rows cover */
  gboolean rgb; /* otherwise UYVY */
  gboolean full_range; /* RGB of 0-255, where the bus has 16-235 */
} AkEncoder;

typedef struct
{
  const guint8 *pixels;
  gint stride;
  gboolean bottom_first;
  /* Words win over the pixels, and those over the luma given by line number. */
  AkVbiWords words;
  const guint8 *vbi_lines[AK_MAX_LINES + 1];
} AkEncoderInput;

/* Fills ak_writer_frame_size() bytes, from the EAV of line 1 on. */
void ak_encoder_write_frame (
    const AkEncoder *encoder, const AkEncoderInput *input, guint8 *out);

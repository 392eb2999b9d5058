/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Writes whole frames: the picture, and the VBI data on its lines. */

#pragma once

#include "common/bt656/writer.h"
#include "common/vbi/record.h"
#include "common/vbi/words.h"

typedef enum
{
  AK_ENCODER_UYVY,
  AK_ENCODER_RGB,
  AK_ENCODER_V210,
  AK_ENCODER_I422_10LE,
} AkEncoderFormat;

/* Which rows of the input are the earlier field. */
typedef enum
{
  AK_FIELD_ORDER_NONE, /* progressive, or unknown */
  AK_FIELD_ORDER_TOP_FIRST,
  AK_FIELD_ORDER_BOTTOM_FIRST,
} AkFieldOrder;

typedef struct
{
  AkWriter writer;
  AkRegion region; /* that the input's rows cover */
  AkEncoderFormat format;
  gboolean full_range; /* RGB of 0-255, where the bus has 16-235 */
} AkEncoder;

typedef struct
{
  const guint8 *planes[3];
  gint strides[3];
  AkFieldOrder field_order;
  /* Words and records win over the pixels, and those over the luma given by
   * line number, which is AK_WIDTH bytes at BT.601's sampling. */
  AkVbiWords words;
  AkVbiRecords records;
  const guint8 *vbi_lines[AK_MAX_LINES + 1];
} AkEncoderInput;

/* Fills ak_writer_frame_size() bytes, from the EAV of line 1 on. */
void ak_encoder_write_frame (
    const AkEncoder *encoder, const AkEncoderInput *input, guint8 *out);

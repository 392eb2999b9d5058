/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A frame of a .tbc file, as the reader hands it to the decoder. */

#pragma once

#include "common/tbc/layout.h"

/* So many samples may be read before and after a frame's own. */
#define AK_TBC_MARGIN 128

typedef struct
{
  const AkTbcLayout *layout;
  gint64 offset; /* of its first byte in the file */
  gboolean follows_break; /* a seek or lost bytes came before it */
  /* Both fields, with the middle of the range taken off each sample. */
  const gint16 *luma; /* or composite */
  const gint16 *chroma; /* NULL for composite */
  AkTbcFieldInfo fields[2];
} AkTbcFrame;

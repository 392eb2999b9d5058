/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Gathers the software decoder's lines into a chip's frames. */

#pragma once

#include "common/line/sink.h"
#include "common/sim/signal.h"

typedef struct
{
  AkSimFrame frame; /* only its scan and its lines are set */
  gboolean has_lines;
  gboolean from_top; /* no line of this field or frame has been missed */
  gboolean second_field; /* of a signal that is not interlaced */
} AkSimGather;

void ak_sim_gather_init (AkSimGather *gather);

/* Returns whether @line makes the frame whole. */
gboolean ak_sim_gather_add (AkSimGather *gather, const AkCvbsLine *line);

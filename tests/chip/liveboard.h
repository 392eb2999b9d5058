/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A simulated board in the place of hardware. It answers on the kernel's bus
 * and runs by the wall clock, so akdecsrc takes its path for real devices: a
 * polling thread, a FIFO, and times worked out from reads. */

#pragma once

#include "common/sim/board.h"

typedef struct
{
  AkSimBoard *board;
  gchar *folder;
  gchar *fifo; /* for akdecsrc's device */
  gboolean sends;
  AkBus kernel;
  GThread *thread;
  gint stopping; /* atomic, as is the next */
  gint stalls; /* how often the machine left it a field behind */
} LiveBoard;

/* Unless it @sends the chip's bytes, the FIFO is left to the caller. Only one
 * may exist at a time. */
LiveBoard *live_board_new (AkChipId chip, AkNorm norm, gboolean sends);
void live_board_free (LiveBoard *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (LiveBoard, live_board_free)

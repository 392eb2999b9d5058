/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The board's state, which board.c shares with bus.c. */

#pragma once

#include "common/sim/board.h"
#include "common/sim/model.h"
#include "common/sim/output.h"
#include "common/sim/switch.h"

typedef enum
{
  PIN_RESET,
  PIN_POWER_DOWN,
  N_PINS
} Pin;

struct AkSimBoard
{
  AkBus bus;
  const AkChip *chip;
  guint address;
  gchar *pin_names[N_PINS];
  AkSimSwitch *video_switch;
  guint switch_output;

  GMutex lock;
  AkSimSignal *signal;
  AkSimModel model;
  AkNorm card_norm;
  guint faults;
  gboolean pin_is_low[N_PINS];
  gdouble awake_at;
  guint n_transfers;
  gboolean capturing; /* since ak_sim_board_start_capture() */
  gboolean has_port; /* without one, no bytes need to be made */
  gboolean ended; /* the signal has ended, perhaps with @error */
  GError *error;

  /* The frame that is going out. */
  guint number;
  gdouble start_time, duration;
  gsize size, position;
  guint lines, next_line;
  AkSimFrame frame;
  guint8 bytes[AK_SIM_MAX_FRAME_SIZE];
};

#define LOCK(board) \
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = \
      g_mutex_locker_new (&(board)->lock)

extern const AkBus ak_sim_bus;

/* The functions below need the lock held. This one gives microseconds. */
gdouble ak_sim_board_now (const AkSimBoard *self);

/* Whether the decoder is in reset or powered down. */
gboolean ak_sim_board_is_off (const AkSimBoard *self);

/* The bytes left in the frame. If there are none, it begins the next frame. */
gsize ak_sim_board_bytes_left (AkSimBoard *self);

/* Lets the time of @count of those bytes pass. */
void ak_sim_board_advance (AkSimBoard *self, gsize count);

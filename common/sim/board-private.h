/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the board shares with the leads that connect it to a bus. */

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
  gboolean watched, has_port;
  gboolean ended; /* the signal has, perhaps with @error */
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

extern const AkBus ak_sim_leads;

/* The rest want the lock held. */
gdouble ak_sim_board_now (const AkSimBoard *self);

/* In reset, or powered down. */
gboolean ak_sim_board_is_held (const AkSimBoard *self);

/* How much of the frame is left. It begins the next rather than return 0. */
gsize ak_sim_board_bytes_left (AkSimBoard *self);

/* Lets the time of @count of those bytes pass. */
void ak_sim_board_pass (AkSimBoard *self, gsize count);

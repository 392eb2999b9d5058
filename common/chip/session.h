/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs a board's decoder and video switch, from power-up to power-down.
 *
 * Open a session, have it polled, and read its state and its words. Changes of
 * status, warnings and the loss of the chip come as events. Any thread may call
 * in, and only polling and ak_session_dump() ever wait for the bus. Times are
 * in microseconds. */

#pragma once

#include "common/chip/driver.h"
#include "common/chip/wiring.h"
#include "common/chip/wordqueue.h"

/* Called by whoever polls, with no lock held. */
typedef struct
{
  void (*status) (const AkStatus *status, gpointer data);
  /* Something was refused or has been repaired, and capture goes on. */
  void (*warning) (const GError *error, gpointer data);
  /* The chip is lost, and there will be no further call. */
  void (*failure) (const GError *error, gpointer data);
} AkSessionEvents;

typedef struct
{
  AkChipFormat format;
  gboolean settled; /* the first status is in */
  gboolean signal;
  gboolean locked; /* to a known norm, which @format follows */
  gboolean lost; /* the chip has stopped answering, for good */
} AkSessionState;

typedef struct AkSession AkSession;

AkSession *ak_session_open (AkBus *bus, const AkWiring *wiring,
    const AkChipConfig *config, guint switch_input,
    const AkSessionEvents *events, gpointer data, GError **error);

/* Stops the polling, leaves the chips in their low-power states and frees
 * @self. Not to be called from an event. */
void ak_session_close (AkSession *self);

/* The next poll applies this. If the chip refuses it, there is a warning and
 * only the picture controls, AGC, ACC and the colour killer change. */
void ak_session_configure (
    AkSession *self, const AkChipConfig *config, guint switch_input);

/* Call the first every AK_POLL_INTERVAL, or the second once, to have a thread
 * do so by the monotonic clock. */
void ak_session_poll (AkSession *self, gint64 now);
void ak_session_poll_in_background (AkSession *self);

AkSessionState ak_session_get_state (AkSession *self);

/* As ak_word_queue_pop() and ak_word_queue_pop_frame(). */
gboolean ak_session_pop_word (AkSession *self, gint64 end, AkTimedWord *word);
AkVbiWords ak_session_pop_frame (AkSession *self, gint64 end);

gboolean ak_session_dump (
    AkSession *self, AkRegisters *registers, GError **error);

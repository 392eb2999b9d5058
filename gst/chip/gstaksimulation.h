/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs the simulated board for an element. Real hardware is polled by a thread;
 * the board has no time of its own, so whoever moves it on polls it as well. */

#pragma once

#include "gst/chip/gstakchip.h"

/* These two want the chip's lock held. The first sets the chip's board. */
gboolean gst_ak_simulation_build (GstAkChip *chip, const AkWiring *wiring,
    const AkSettings *settings, GError **error);
void gst_ak_simulation_update (GstAkChip *chip, const AkSettings *settings);

/* Runs the board until the driver has its first status, then starts capture. */
void gst_ak_simulation_settle (GstAkChip *chip);

void gst_ak_simulation_poll (GstAkChip *chip);

/* As ak_port_read(), for about a frame of bytes. */
AkPortResult gst_ak_simulation_read (GstAkChip *chip, AkPort *port,
    guint8 *data, gsize size, AkPortChunk *chunk, GError **error);

/* Lets a frame go by unread. */
gboolean gst_ak_simulation_skip_frame (GstAkChip *chip, GError **error);

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* All that akdecsrc and akdeccontrol have in common: a chip's properties, and
 * the session that keeps the board in step with them.
 *
 * An element holds a GstAkChip, passes its property calls on to it, and starts
 * and stops it. The chip posts the status, warnings and errors on the element.
 */

#pragma once

#include "common/chip/session.h"
#include "common/sim/board.h"
#include "gst/chip/gstakchipproperties.h"

typedef struct
{
  GstAkDecoder decoder;
  /* Called from the polling thread when the chip is lost; may be NULL. */
  void (*on_failure) (GstElement *element);
  gint lost; /* atomic; the error has been posted */

  /* Guards the next three. The last two are constant while data flows. */
  GMutex lock;
  GstAkChipProperties properties;
  AkSession *session;
  AkSimBoard *board; /* NULL on real hardware */
} GstAkChip;

void gst_ak_chip_class_init (GObjectClass *klass);
void gst_ak_chip_init (GstAkChip *chip, GstElement *element);
void gst_ak_chip_clear (GstAkChip *chip);

/* Both return FALSE when @id is not one of the shared properties. */
gboolean gst_ak_chip_set_property (
    GstAkChip *chip, guint id, const GValue *value);
gboolean gst_ak_chip_get_property (GstAkChip *chip, guint id, GValue *value);

/* Posts an error when it fails. The simulated board is run until it is locked.
 */
gboolean gst_ak_chip_start (GstAkChip *chip);
void gst_ak_chip_stop (GstAkChip *chip);

AkBus *gst_ak_chip_get_bus (GstAkChip *chip);

/* Lets a frame of the simulated board go by unread, and polls the chip. */
gboolean gst_ak_chip_skip_frame (GstAkChip *chip, GError **error);

static inline gboolean
gst_ak_chip_is_lost (GstAkChip *chip)
{
  return g_atomic_int_get (&chip->lost);
}

/* The pipeline's running time less the monotonic time, in nanoseconds. FALSE
 * when there is no clock, or when the two could not be read together. */
gboolean gst_ak_chip_get_clock_offset (
    GstAkChip *chip, GstClockTimeDiff *offset);

/* Posts @error, from a bus or a chip, as the matching resource error. */
void gst_ak_chip_post_error (GstAkChip *chip, const GError *error);

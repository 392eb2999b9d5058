/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A decoder's registers, behaving as its datasheet says. A write that the
 * datasheet forbids is a bug in the driver, and logs a critical message. */

#pragma once

#include "common/decoder/picture.h"
#include "common/sim/signal.h"

typedef struct
{
  AkRegisters registers;
  guint requested; /* a bit for each AkVbiService that is waited for */
  gint agc_code;
  AkNorm detected; /* the last norm that was */
} AkSimModel;

void ak_sim_model_reset (AkSimModel *model, const AkChip *chip);

guint8 ak_sim_model_read (const AkSimModel *model, guint8 reg);
void ak_sim_model_write (AkSimModel *model, guint8 reg, guint8 value);

/* Fills in the part of @tuning that the registers decide, and returns the scan
 * that the chip runs at until it detects another. */
AkScan ak_sim_model_get_tuning (const AkSimModel *model, AkSimTuning *tuning);

/* The effect on the picture of the manual gain, and of the removal of setup
 * from a signal that may or may not have it. */
AkPicture ak_sim_model_get_levels (const AkSimModel *model, gboolean has_setup);

void ak_sim_model_set_status (AkSimModel *model, const AkStatus *status);

/* Stores the word that @line of @frame carries, if it is waited for. */
void ak_sim_model_receive_line (
    AkSimModel *model, const AkSimFrame *frame, guint line);

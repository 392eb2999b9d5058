/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A file of ADC samples as the simulated board's signal. It has a channel for
 * each pin of the selected input. It plays once, from the start of capture;
 * until then it repeats, for the chip to lock to. */

#pragma once

#include "common/line/settings.h"
#include "common/sim/signal.h"

AkSimSignal *ak_sim_recording_new (
    const gchar *path, AkSampleFormat format, GError **error);

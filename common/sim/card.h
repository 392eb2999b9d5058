/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The test card: 75 % bars, a ramp, and a box that moves right by AK_CARD_STEP
 * samples a frame. Below them, white squares count the input's first pin from
 * the left and the switch's input from the right. The box starts over every
 * AK_CARD_PERIOD frames. carddata.h describes the data that the card carries.
 */

#pragma once

#include "common/sim/carddata.h"
#include "common/sim/signal.h"

#define AK_CARD_STEP 8

AkSimSignal *ak_sim_card_new (void);

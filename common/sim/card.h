/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The test card: 75 % bars, a ramp, and a box that moves right by AK_CARD_STEP
 * samples a frame. Below them, white squares count the input's first pin from
 * the left and the switch's input from the right. It says 4:3 in WSS or VBID,
 * and on 525i it has pop-on captions in both fields. */

#pragma once

#include "common/sim/signal.h"

#define AK_CARD_STEP 8
/* Frames until the box and the captions start over. */
#define AK_CARD_PERIOD 80

AkSimSignal *ak_sim_card_new (void);

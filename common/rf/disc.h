/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The receiver for the RF of a LaserDisc, NTSC or PAL. */

#pragma once

#include "common/rf/rfreceiver.h"

/* The rate at which discs are usually captured. */
#define AK_RF_DISC_RATE 40e6

extern const AkRfReceiverClass ak_rf_disc_class;

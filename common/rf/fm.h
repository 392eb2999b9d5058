/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The receiver for FM links: drones, amateur television and satellites. */

#pragma once

#include "common/rf/rfreceiver.h"

extern const AkRfReceiverClass ak_rf_fm_class;

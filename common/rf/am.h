/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The receiver for broadcast television: amplitude modulation of either
 * polarity, with a vestigial sideband or with both. */

#pragma once

#include "common/rf/rfreceiver.h"

extern const AkRfReceiverClass ak_rf_am_class;

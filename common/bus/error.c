/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The error domain. */

#include "common/bus/error.h"

G_DEFINE_QUARK (akdec_bus_error, ak_bus_error)

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The driver logs to the debug category that akdecsrc and akdeccontrol share.
 */

#pragma once

#include "common/log/log.h"

#define AK_LOG_CATEGORY "akdecchip"

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What every suite starts from. */

#pragma once

#include <gst/check/gstcheck.h>
#include <gst/check/gstharness.h>

/* Each suite defines this, to add its tests. */
void add_tests (TCase *tcase);

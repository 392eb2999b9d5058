/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Samples read in the wrong format can still have sync. These tell them from
 * the lines after a lock, so that they give an error and not a false picture.
 */

#pragma once

#include "common/cvbs/sync.h"

/* The samples pass from one end of the range to the other rather than through
 * its middle, as with the wrong signedness. */
gboolean ak_misread_wraps (const AkSync *sync);

/* Only every second or third sample belongs to the signal; the others are
 * further channels, or the low bytes of wider samples. */
gboolean ak_misread_is_interleaved (const AkSync *sync);

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The allocation query of the elements that write video/x-bt656. */

#include "gst/shared/gstakpad.h"

void
gst_ak_query_use_own_pool (GstQuery *allocation, guint size)
{
  while (gst_query_get_n_allocation_pools (allocation) > 0)
    gst_query_remove_nth_allocation_pool (allocation, 0);
  gst_query_add_allocation_pool (allocation, NULL, size, 0, 0);
}

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The pad work that the elements have in common. */

#pragma once

#include <gst/gst.h>

/* Makes a base class decide on a plain pool with buffers of @size. */
void gst_ak_query_use_own_pool (GstQuery *allocation, guint size);

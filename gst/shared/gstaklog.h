/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Sends the log messages of common/ to GStreamer's debug categories. */

#pragma once

void gst_ak_log_init (void);

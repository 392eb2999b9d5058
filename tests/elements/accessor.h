/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A thread that keeps reading and writing every property of an element, and
 * querying it. */

#pragma once

#include <gst/gst.h>

typedef struct Accessor Accessor;

/* It writes back the values that it reads. With @changes, properties that may
 * change while playing get random values instead. */
Accessor *accessor_start (GstElement *element, gboolean changes);

/* Puts back the values that it found. Returns how often it went through all the
 * properties. */
guint accessor_stop (Accessor *accessor);

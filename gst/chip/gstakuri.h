/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* URIs that name a board: akdec://[DEVICE][?PROPERTY=VALUE&...]
 *
 * DEVICE is the absolute path of the port's node. The query sets properties of
 * the element that controls the chip, with values as gst-launch-1.0 takes them.
 * A boolean without a value is true. */

#pragma once

#include <gst/gst.h>

/* For a GstURIHandlerInterface. */
GstURIType gst_ak_uri_get_type (GType type);
const gchar *const *gst_ak_uri_get_protocols (GType type);

/* Fails unless @text has the form above, @element is stopped, and it can take
 * every setting in the query. */
GstUri *gst_ak_uri_parse (
    const gchar *text, GstElement *element, GError **error);

/* Sets the properties of @element that the query names, and resets its other
 * ones. @uri has come from gst_ak_uri_parse(). */
void gst_ak_uri_apply (const GstUri *uri, GstElement *element);

/* The URI of @device, which may be NULL, with each property of @element that is
 * not at its default. */
gchar *gst_ak_uri_describe (const gchar *device, GstElement *element);

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How ten bits are negotiated on video/x-bt656 without a property.
 *
 * An element asks for ten bits by putting bit-depth=10 in the first structure
 * of its answer to a caps query. bt656parse does so when a raw format of more
 * than eight bits is asked of it, and a capsfilter can do it by hand. Queues
 * and tees pass the answer on. Any other answer, such as filesink's, leaves the
 * stream at eight bits, and its caps without the field.
 *
 * A source calls gst_ak_pad_choose_bit_depth() before it sets its caps, and
 * again after a reconfigure event. Its pad template leaves the field out. */

#pragma once

#include <gst/gst.h>

/* Whether the answer to a caps query asks for ten bits. */
gboolean gst_ak_caps_ask_for_10_bits (const GstCaps *caps);

/* Asks downstream of @srcpad, and returns 8 or 10 for AkWriter's bit_depth.
 * RGB, which is a @bus_width of 24, always has 8. */
guint gst_ak_pad_choose_bit_depth (GstPad *srcpad, guint bus_width);

/* States @bit_depth in the writable video/x-bt656 @caps. */
void gst_ak_caps_set_bit_depth (GstCaps *caps, guint bit_depth);

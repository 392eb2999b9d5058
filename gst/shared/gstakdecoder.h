/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The properties and messages of every element that is, or controls, a
 * decoder. The element embeds a GstAkDecoder and hands it those properties. */

#pragma once

#include "common/decoder/settings.h"
#include "common/decoder/status.h"

#include <gst/gst.h>

/* An element numbers its own properties from here. */
#define GST_AK_DECODER_PROP_LAST 16

/* Flags for properties. */
#define GST_AK_READABLE (G_PARAM_READABLE | G_PARAM_STATIC_STRINGS)
#define GST_AK_WRITABLE (GST_AK_READABLE | G_PARAM_WRITABLE)
#define GST_AK_WHILE_STOPPED (GST_AK_WRITABLE | GST_PARAM_MUTABLE_READY)
#define GST_AK_ANY_TIME (GST_AK_WRITABLE | GST_PARAM_MUTABLE_PLAYING)

/* The element's object lock guards the members. */
typedef struct
{
  GstElement *element;
  AkSettings settings;
  AkStatus status;
  gboolean has_status;
} GstAkDecoder;

void gst_ak_decoder_install_properties (GObjectClass *klass);
void gst_ak_decoder_init (GstAkDecoder *decoder, GstElement *element);

/* Both return FALSE when @id is not one of the shared properties. */
gboolean gst_ak_decoder_set_property (
    GstAkDecoder *decoder, guint id, const GValue *value);
gboolean gst_ak_decoder_get_property (
    GstAkDecoder *decoder, guint id, GValue *value);

/* To follow control sources, call gst_object_sync_values() before this. */
AkSettings gst_ak_decoder_get_settings (GstAkDecoder *decoder);

GstStructure *gst_ak_describe_status (const AkStatus *status);

/* Notifies and posts messages about whatever has changed. A status without
 * signal gives a warning, so hold it back while the decoder is still locking.
 */
void gst_ak_decoder_set_status (GstAkDecoder *decoder, const AkStatus *status);

/* Forgets the status without a message, when the element stops. */
void gst_ak_decoder_reset_status (GstAkDecoder *decoder);

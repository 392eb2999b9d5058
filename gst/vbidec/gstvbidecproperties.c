/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* vbidec's properties. */

#include "gst/vbidec/gstvbidecprivate.h"

enum
{
  PROP_CHANNEL = 1,
  PROP_PAGE,
  PROP_REGION,
  PROP_IMMEDIATE,
  PROP_INTERLEAVE,
};

static void
set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  GstVbiDec *self = GST_VBI_DEC (object);
  AkTextSettings before;

  GST_OBJECT_LOCK (self);
  before = self->settings;
  switch (id) {
    case PROP_CHANNEL:
      self->settings.channel = g_value_get_enum (value);
      break;
    case PROP_PAGE:
      self->settings.page = g_value_get_uint (value);
      break;
    case PROP_REGION:
      self->settings.region = g_value_get_uint (value);
      break;
    case PROP_IMMEDIATE:
      self->settings.immediate = g_value_get_boolean (value);
      break;
    case PROP_INTERLEAVE:
      self->settings.interleave = g_value_get_boolean (value);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
  }
  self->settings_changed |=
      memcmp (&before, &self->settings, sizeof before) != 0;
  GST_OBJECT_UNLOCK (self);
}

static void
get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  GstVbiDec *self = GST_VBI_DEC (object);

  GST_OBJECT_LOCK (self);
  switch (id) {
    case PROP_CHANNEL:
      g_value_set_enum (value, (gint) self->settings.channel);
      break;
    case PROP_PAGE:
      g_value_set_uint (value, self->settings.page);
      break;
    case PROP_REGION:
      g_value_set_uint (value, self->settings.region);
      break;
    case PROP_IMMEDIATE:
      g_value_set_boolean (value, self->settings.immediate);
      break;
    case PROP_INTERLEAVE:
      g_value_set_boolean (value, self->settings.interleave);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
  }
  GST_OBJECT_UNLOCK (self);
}

void
gst_vbi_dec_install_properties (GObjectClass *klass)
{
  static const GEnumValue channels[] = {
    { 0, "The first that shows text", "auto" },
    { 1, "CC1, the main channel of field 1", "cc1" },
    { 2, "CC2, the second channel of field 1", "cc2" },
    { 3, "CC3, the main channel of field 2", "cc3" },
    { 4, "CC4, the second channel of field 2", "cc4" },
    { 0 },
  };
  const GParamFlags flags =
      G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS | GST_PARAM_MUTABLE_PLAYING;

  klass->set_property = set_property;
  klass->get_property = get_property;
  g_object_class_install_property (klass, PROP_CHANNEL,
      g_param_spec_enum ("channel", "Channel",
          "The caption channel; for an SCC file, it chooses the field",
          g_enum_register_static ("GstVbiDecChannel", channels), 0, flags));
  g_object_class_install_property (klass, PROP_PAGE,
      g_param_spec_uint ("page", "Page",
          "The teletext page, from 100 to 899; 0 for the first subtitle page",
          0, AK_LAST_PAGE, 0, flags));
  g_object_class_install_property (klass, PROP_REGION,
      g_param_spec_uint ("region", "Region",
          "The character sets of teletext pages that name none: 0 Western "
          "Europe, 1 Polish, 2 Turkish, 3 Balkan, 4 Cyrillic and Baltic, "
          "6 Greek, 8 Arabic (its Latin text only), 10 Hebrew",
          0, AK_LAST_TEXT_REGION, 0, flags));
  g_object_class_install_property (klass, PROP_IMMEDIATE,
      g_param_spec_boolean ("immediate", "Immediate",
          "Send the text on the screen with every frame, as textoverlay needs, "
          "rather than each subtitle once when it ends",
          FALSE, flags));
  g_object_class_install_property (klass, PROP_INTERLEAVE,
      g_param_spec_boolean ("interleave", "Interleave",
          "Make a muxer wait for each subtitle, so that it is stored beside "
          "its "
          "first frame. Give the muxer's other inputs queues without limits",
          FALSE, flags));
}

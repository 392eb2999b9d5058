/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* GstColorBalance as another view of the picture properties. */

#include "gst/shared/gstakbalance.h"

#include <math.h>

/* A channel spans its property's range, so 0 is always neutral. */
#define CHANNEL_MAX 1000
#define CHANNELS "gst-ak-balance-channels"

static const GList *
list_channels (GstColorBalance *balance)
{
  return g_object_get_data (G_OBJECT (balance), CHANNELS);
}

static GParamSpec *
find_property (GstColorBalance *balance, const GstColorBalanceChannel *channel)
{
  g_autofree gchar *name = g_ascii_strdown (channel->label, -1);

  return g_object_class_find_property (G_OBJECT_GET_CLASS (balance), name);
}

static gint
get_value (GstColorBalance *balance, GstColorBalanceChannel *channel)
{
  GParamSpec *spec = find_property (balance, channel);
  gdouble value;

  g_return_val_if_fail (G_IS_PARAM_SPEC_DOUBLE (spec), 0);
  g_object_get (balance, spec->name, &value, NULL);
  return lround (
      (value - G_PARAM_SPEC_DOUBLE (spec)->default_value) * CHANNEL_MAX);
}

static void
set_value (
    GstColorBalance *balance, GstColorBalanceChannel *channel, gint value)
{
  GParamSpec *spec = find_property (balance, channel);

  g_return_if_fail (G_IS_PARAM_SPEC_DOUBLE (spec));
  g_object_set (balance, spec->name,
      G_PARAM_SPEC_DOUBLE (spec)->default_value +
          CLAMP (value, -CHANNEL_MAX, CHANNEL_MAX) / (gdouble) CHANNEL_MAX,
      NULL);
}

static void
on_property_changed (
    GstColorBalance *balance, GParamSpec *spec, GstColorBalanceChannel *channel)
{
  if (spec == find_property (balance, channel))
    gst_color_balance_value_changed (
        balance, channel, get_value (balance, channel));
}

static void
free_channels (gpointer channels)
{
  g_list_free_full (channels, g_object_unref);
}

void
gst_ak_balance_add_channels (GstElement *element)
{
  static const gchar *const labels[] = { "BRIGHTNESS", "CONTRAST", "SATURATION",
    "HUE" };
  GList *channels = NULL;

  for (gsize i = 0; i < G_N_ELEMENTS (labels); i++) {
    GstColorBalanceChannel *channel =
        g_object_new (GST_TYPE_COLOR_BALANCE_CHANNEL, NULL);

    channel->label = g_strdup (labels[i]);
    channel->min_value = -CHANNEL_MAX;
    channel->max_value = CHANNEL_MAX;
    channels = g_list_append (channels, channel);
    g_signal_connect (
        element, "notify", G_CALLBACK (on_property_changed), channel);
  }
  g_object_set_data_full (
      G_OBJECT (element), CHANNELS, channels, free_channels);
}

static GstColorBalanceType
in_hardware (GstColorBalance *balance)
{
  return GST_COLOR_BALANCE_HARDWARE;
}

static GstColorBalanceType
in_software (GstColorBalance *balance)
{
  return GST_COLOR_BALANCE_SOFTWARE;
}

void
gst_ak_software_balance_init (GstColorBalanceInterface *iface)
{
  iface->list_channels = list_channels;
  iface->get_value = get_value;
  iface->set_value = set_value;
  iface->get_balance_type = in_software;
}

void
gst_ak_hardware_balance_init (GstColorBalanceInterface *iface)
{
  gst_ak_software_balance_init (iface);
  iface->get_balance_type = in_hardware;
}

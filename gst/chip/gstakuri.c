/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Translates between akdec:// URIs and an element's properties. */

#include "gst/chip/gstakuri.h"

#define SCHEME "akdec"
/* These are legal in a query, and common in values. */
#define UNESCAPED "/+,=:()"

GstURIType
gst_ak_uri_get_type (GType type)
{
  return GST_URI_SRC;
}

const gchar *const *
gst_ak_uri_get_protocols (GType type)
{
  static const gchar *const protocols[] = { SCHEME, NULL };

  return protocols;
}

/* A URI leaves the element's name and parent alone. */
static gboolean
is_settable (const GParamSpec *spec)
{
  return spec && (spec->flags & G_PARAM_READWRITE) == G_PARAM_READWRITE &&
      spec->owner_type != GST_TYPE_OBJECT;
}

/* Adds the value that @text gives to the property @name to @values. */
static gboolean
parse_setting (GstElement *element, const gchar *name, const gchar *text,
    GstStructure *values, GError **error)
{
  GParamSpec *spec =
      g_object_class_find_property (G_OBJECT_GET_CLASS (element), name);
  const gchar *factory = GST_OBJECT_NAME (gst_element_get_factory (element));
  g_auto (GValue) value = G_VALUE_INIT;

  if (!is_settable (spec)) {
    g_set_error (error, GST_URI_ERROR, GST_URI_ERROR_BAD_URI,
        "The URI sets '%s', which is no setting of %s. 'gst-inspect-1.0 %s' "
        "lists them",
        name, factory, factory);
    return FALSE;
  }
  if (!text)
    text = spec->value_type == G_TYPE_BOOLEAN ? "true" : "";
  g_value_init (&value, spec->value_type);
  if ((!*text && !G_VALUE_HOLDS_STRING (&value)) ||
      !gst_value_deserialize_with_pspec (&value, text, spec) ||
      g_param_value_validate (spec, &value)) {
    g_set_error (error, GST_URI_ERROR, GST_URI_ERROR_BAD_URI,
        "The URI sets %s to '%s', which it cannot be. 'gst-inspect-1.0 %s' "
        "lists the values",
        name, text, factory);
    return FALSE;
  }
  gst_structure_set_value (values, spec->name, &value);
  return TRUE;
}

static gboolean
parse_query (const GstUri *uri, GstElement *element, GstStructure *values,
    GError **error)
{
  g_autoptr (GList) names = gst_uri_get_query_keys (uri);

  for (GList *name = names; name; name = name->next) {
    const gchar *text = gst_uri_get_query_value (uri, name->data);

    if (*(gchar *) name->data &&
        !parse_setting (element, name->data, text, values, error))
      return FALSE;
  }
  return TRUE;
}

GstUri *
gst_ak_uri_parse (const gchar *text, GstElement *element, GError **error)
{
  g_autoptr (GstUri) uri = gst_uri_from_string (text);
  g_autoptr (GstStructure) values = gst_structure_new_empty ("values");
  const gchar *host = uri ? gst_uri_get_host (uri) : NULL;

  if (GST_STATE (element) > GST_STATE_READY) {
    g_set_error (error, GST_URI_ERROR, GST_URI_ERROR_BAD_STATE,
        "The URI cannot change while the board is running. Stop it first");
    return NULL;
  }
  if (!uri || !gst_uri_has_protocol (text, SCHEME) || (host && *host)) {
    g_set_error (error, GST_URI_ERROR, GST_URI_ERROR_BAD_URI,
        "'%s' names no board. Write 'akdec:///dev/PORT?i2c-device=/dev/i2c-N', "
        "or 'akdec://?simulate=true'",
        text);
    return NULL;
  }
  return parse_query (uri, element, values, error) ? g_steal_pointer (&uri)
                                                   : NULL;
}

static GParamSpec **
list_properties (GstElement *element, guint *n_specs)
{
  return g_object_class_list_properties (G_OBJECT_GET_CLASS (element), n_specs);
}

void
gst_ak_uri_apply (const GstUri *uri, GstElement *element)
{
  g_autoptr (GstStructure) values = gst_structure_new_empty ("values");
  guint n_specs;
  g_autofree GParamSpec **specs = list_properties (element, &n_specs);

  parse_query (uri, element, values, NULL);
  for (guint i = 0; i < n_specs; i++) {
    const GValue *value = gst_structure_get_value (values, specs[i]->name);

    /* The base class's properties are not part of the board. */
    if (!value && specs[i]->owner_type == G_OBJECT_TYPE (element))
      value = g_param_spec_get_default_value (specs[i]);
    if (value && is_settable (specs[i]))
      g_object_set_property (G_OBJECT (element), specs[i]->name, value);
  }
}

/* gst_value_serialize() would put strings and structures in quotes. */
static gchar *
value_to_text (const GValue *value)
{
  if (G_VALUE_HOLDS_STRING (value))
    return g_value_dup_string (value);
  if (GST_VALUE_HOLDS_STRUCTURE (value))
    return gst_structure_to_string (gst_value_get_structure (value));
  return gst_value_serialize (value);
}

/* NULL if the property is at its default, or has no place in the query. */
static gchar *
describe_property (GstElement *element, GParamSpec *spec)
{
  g_auto (GValue) value = G_VALUE_INIT;

  if (!is_settable (spec) || g_str_equal (spec->name, "device"))
    return NULL;
  g_object_get_property (G_OBJECT (element), spec->name, &value);
  return g_param_value_defaults (spec, &value) ? NULL : value_to_text (&value);
}

gchar *
gst_ak_uri_describe (const gchar *device, GstElement *element)
{
  GString *uri = g_string_new (SCHEME "://");
  guint n_specs;
  g_autofree GParamSpec **specs = list_properties (element, &n_specs);
  gchar separator = '?';

  if (device && *device) {
    g_autofree gchar *path = g_canonicalize_filename (device, NULL);

    g_string_append_uri_escaped (uri, path, UNESCAPED, FALSE);
  }
  for (guint i = 0; i < n_specs; i++) {
    g_autofree gchar *text = describe_property (element, specs[i]);

    if (!text)
      continue;
    g_string_append_printf (uri, "%c%s=", separator, specs[i]->name);
    g_string_append_uri_escaped (uri, text, UNESCAPED, FALSE);
    separator = '&';
  }
  return g_string_free (uri, FALSE);
}

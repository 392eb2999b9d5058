/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds the properties by introspection, so that no new one is left out. */

#include "tests/elements/accessor.h"

#include <gst/base/gstbasetransform.h>

/* Microseconds between rounds, which leave the processor to the pipeline. */
#define REST 2000

struct Accessor
{
  GstElement *element;
  gboolean changes;
  GRand *rand;
  GThread *thread;
  gint stopping; /* atomic */
};

static gboolean
is_live (GParamSpec *spec)
{
  return (spec->flags & (GST_PARAM_MUTABLE_PLAYING | GST_PARAM_CONTROLLABLE)) !=
      0;
}

/* A value of a type that is not handled here stays as it is. */
static void
randomize (GRand *rand, GParamSpec *spec, GValue *value)
{
  if (G_IS_PARAM_SPEC_BOOLEAN (spec)) {
    g_value_set_boolean (value, g_rand_boolean (rand));
  } else if (G_IS_PARAM_SPEC_DOUBLE (spec)) {
    GParamSpecDouble *range = G_PARAM_SPEC_DOUBLE (spec);

    g_value_set_double (
        value, g_rand_double_range (rand, range->minimum, range->maximum));
  } else if (G_IS_PARAM_SPEC_INT (spec)) {
    GParamSpecInt *range = G_PARAM_SPEC_INT (spec);

    g_value_set_int (value,
        g_rand_double_range (rand, range->minimum, range->maximum + 1.0));
  } else if (G_IS_PARAM_SPEC_UINT (spec)) {
    GParamSpecUInt *range = G_PARAM_SPEC_UINT (spec);

    g_value_set_uint (value,
        g_rand_double_range (rand, range->minimum, range->maximum + 1.0));
  } else if (G_IS_PARAM_SPEC_ENUM (spec)) {
    GEnumClass *choices = G_PARAM_SPEC_ENUM (spec)->enum_class;

    g_value_set_enum (value,
        choices->values[g_rand_int_range (rand, 0, choices->n_values)].value);
  }
}

static void
meddle_with (Accessor *self, GParamSpec *spec)
{
  g_auto (GValue) value = G_VALUE_INIT;

  g_object_get_property (G_OBJECT (self->element), spec->name, &value);
  if (self->changes && is_live (spec))
    randomize (self->rand, spec, &value);
  if (spec->flags & G_PARAM_WRITABLE)
    g_object_set_property (G_OBJECT (self->element), spec->name, &value);
}

static void
query (GstElement *element)
{
  g_autoptr (GstPad) pad = gst_element_get_static_pad (element, "src");
  g_autoptr (GstQuery) latency = gst_query_new_latency ();

  gst_pad_query (pad, latency);
  /* GstBaseTransform answers this from a segment that a flush may be clearing.
   */
  if (!GST_IS_BASE_TRANSFORM (element))
    gst_pad_query_position (pad, GST_FORMAT_TIME, NULL);
  gst_pad_query_duration (pad, GST_FORMAT_TIME, NULL);
  gst_caps_unref (gst_pad_query_caps (pad, NULL));
}

static gpointer
meddle (gpointer data)
{
  Accessor *self = data;
  GObject *object = G_OBJECT (self->element);
  guint n, rounds = 0;
  g_autofree GParamSpec **specs =
      g_object_class_list_properties (G_OBJECT_GET_CLASS (object), &n);
  g_autofree GValue *found = g_new0 (GValue, n);

  for (guint i = 0; i < n; i++)
    g_object_get_property (object, specs[i]->name, &found[i]);
  for (; !g_atomic_int_get (&self->stopping); rounds++) {
    for (guint i = 0; i < n; i++)
      if (specs[i]->owner_type == G_OBJECT_TYPE (object))
        meddle_with (self, specs[i]);
    query (self->element);
    g_usleep (REST);
  }
  for (guint i = 0; i < n; i++) {
    if (is_live (specs[i]))
      g_object_set_property (object, specs[i]->name, &found[i]);
    g_value_unset (&found[i]);
  }
  return GUINT_TO_POINTER (rounds);
}

Accessor *
accessor_start (GstElement *element, gboolean changes)
{
  Accessor *self = g_new (Accessor, 1);

  *self =
      (Accessor){ element, changes, g_rand_new_with_seed (g_random_int ()) };
  self->thread = g_thread_new ("accessor", meddle, self);
  return self;
}

guint
accessor_stop (Accessor *accessor)
{
  guint rounds;

  g_atomic_int_set (&accessor->stopping, TRUE);
  rounds = GPOINTER_TO_UINT (g_thread_join (accessor->thread));
  g_rand_free (accessor->rand);
  g_free (accessor);
  return rounds;
}

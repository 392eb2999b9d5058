/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Starts, watches and stops the element. */

#include "tests/chip/umockdev-rig.h"

#define TIMEOUT_S 60

GstElement *pipeline, *element;
static Chip fitted;

GArray *
rig_list_fields (Chip chip)
{
  GArray *fields = g_array_new (FALSE, FALSE, sizeof (Field));

  for (const Register *reg = datasheets[chip].registers; reg->bits; reg++) {
    g_auto (GStrv) items = g_strsplit (reg->bits, " ", -1);
    Field field = { .reg = reg, .shift = 8 };

    for (gchar **item = items; *item; item++) {
      const gchar *colon = strchr (*item, ':');

      field.width = colon ? colon[1] - '0' : 1;
      field.shift -= field.width;
      g_strlcpy (field.name, *item, strcspn (*item, ":") + 1);
      if (**item != '-')
        g_array_append_val (fields, field);
    }
    fail_unless_equals_int (field.shift, 0);
  }
  return fields;
}

static void
assign (guint8 *registers, const gchar *values)
{
  for (gchar *rest = (gchar *) values; *rest;) {
    guint address = strtoul (rest, &rest, 16);

    registers[address] = strtoul (rest + 1, &rest, 16);
  }
}

static void
fill_from_reset (guint8 *registers)
{
  for (const Register *reg = datasheets[fitted].registers; reg->bits; reg++)
    registers[reg->address] = reg->reset;
}

void
rig_fit (Chip chip)
{
  guint8 registers[256] = { 0 };

  fitted = chip;
  fill_from_reset (registers);
  mock_i2c_set_chip (DECODER, registers, sizeof registers);
}

void
rig_poke (const gchar *values)
{
  MOCK_LOCKED;
  guint8 registers[256];

  for (guint reg = 0; reg < sizeof registers; reg++)
    registers[reg] = mock_i2c_peek (DECODER, reg);
  assign (registers, values);
  mock_i2c_set_chip (DECODER, registers, sizeof registers);
}

gboolean
rig_start (const gchar *format, ...)
{
  const gchar *name = g_getenv ("RIG_ELEMENT");
  g_autofree gchar *properties = NULL;
  g_autofree gchar *description = NULL;
  g_autoptr (GError) error = NULL;
  va_list args;

  va_start (args, format);
  properties = g_strdup_vprintf (format, args);
  va_end (args);
  description =
      g_strdup_printf ("pipeline.( %s name=element i2c-device=%s %s )",
          name ? name : "akdecsrc device=/dev/null", MOCK_I2C, properties);
  pipeline = gst_parse_launch (description, &error);
  fail_if (error, "%s", description);
  element = gst_bin_get_by_name (GST_BIN (pipeline), "element");
  return gst_element_set_state (pipeline, GST_STATE_PAUSED) !=
      GST_STATE_CHANGE_FAILURE;
}

static void
assert_writes_are_allowed (void)
{
  g_autoptr (GArray) fields = rig_list_fields (fitted);
  g_autofree gchar *log = mock_events ("44:*=*");
  g_auto (GStrv) writes = g_strsplit (log, " ", -1);
  guint8 allowed[256] = { 0 };

  for (guint i = 0; i < fields->len; i++) {
    const Field *field = &g_array_index (fields, Field, i);

    if (field->reg->access != 'r')
      allowed[field->reg->address] |= ((1 << field->width) - 1) << field->shift;
  }
  for (gchar **write = writes; *write; write++) {
    guint8 mask = allowed[strtoul (*write + 3, NULL, 16)];

    fail_if (!mask || strtoul (*write + 6, NULL, 16) & ~mask,
        "%s is reserved on the %s", *write, datasheets[fitted].nick);
  }
}

void
rig_stop (void)
{
  gst_element_set_state (pipeline, GST_STATE_NULL);
  gst_clear_object (&element);
  gst_clear_object (&pipeline);
  assert_writes_are_allowed ();
}

static gboolean
has_field (GQuark name, const GValue *value, gpointer whole)
{
  const GValue *found = gst_structure_id_get_value (whole, name);

  return found && gst_value_compare (found, value) == GST_VALUE_EQUAL;
}

gboolean
rig_has_fields (const GstStructure *whole, const GstStructure *part)
{
  return whole && gst_structure_foreach (part, has_field, (gpointer) whole);
}

gboolean
rig_wait (gint64 *deadline)
{
  if (!*deadline)
    *deadline = g_get_monotonic_time () + TIMEOUT_S * G_TIME_SPAN_SECOND;
  g_usleep (1000);
  return g_get_monotonic_time () < *deadline;
}

static const Register *
find_difference (const guint8 *expected)
{
  MOCK_LOCKED;

  for (const Register *reg = datasheets[fitted].registers; reg->bits; reg++)
    if (reg->access == 'w' &&
        mock_i2c_peek (DECODER, reg->address) != expected[reg->address])
      return reg;
  return NULL;
}

void
rig_await_registers (const gchar *changes)
{
  guint8 expected[256] = { 0 };
  const Register *wrong;
  gint64 deadline = 0;

  fill_from_reset (expected);
  assign (expected, datasheets[fitted].running);
  assign (expected, changes);
  while ((wrong = find_difference (expected)) && rig_wait (&deadline))
    ;
  if (wrong)
    fail ("%s, '%s': register %02X is %02X, not %02X", datasheets[fitted].nick,
        changes, wrong->address, mock_i2c_peek (DECODER, wrong->address),
        expected[wrong->address]);
}

void
rig_await_message (GstMessageType type, const gchar *pattern)
{
  g_autoptr (GstMessage) message = gst_bus_timed_pop_filtered (
      GST_ELEMENT_BUS (pipeline), TIMEOUT_S * GST_SECOND, type);
  g_autoptr (GError) error = NULL;

  fail_unless (message, "no message, but expected '%s'", pattern);
  gst_structure_get (gst_message_get_structure (message), "gerror",
      G_TYPE_ERROR, &error, NULL);
  fail_unless (g_pattern_match_simple (pattern, error->message),
      "got '%s', but expected '%s'", error->message, pattern);
}

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Looks up the fields and checks the values. */

#include "common/chip/assign.h"

#include "common/chip/refuse.h"

static gboolean
is_setting (const AkField *field)
{
  return field->access == AK_ACCESS_SETTING || field->access == AK_ACCESS_GAIN;
}

static gboolean
refuse_field (const AkChip *chip, const gchar *name, GError **error)
{
  g_autoptr (GString) known = g_string_new (NULL);

  for (gsize i = 0; i < chip->n_fields; i++)
    if (chip->fields[i].name && is_setting (&chip->fields[i]))
      ak_list_append (known, chip->fields[i].name);
  return ak_refuse (error,
      "The %s has no field '%s' that can be set. It has %s", chip->name, name,
      known->str);
}

static gboolean
parse_value (const AkField *field, const gchar *text, gint *value)
{
  gint span = 1 << ak_field_width (field);
  gchar *end;
  gint64 number = g_ascii_strtoll (text, &end, 0);

  if (g_str_equal (text, "true") || g_str_equal (text, "false"))
    number = text[0] == 't';
  else if (end == text || *end)
    return FALSE;
  /* The datasheets give negative values as their bit patterns. */
  if (field->min < 0 && number >= span / 2 && number < span)
    number -= span;
  *value = CLAMP (number, G_MININT, G_MAXINT);
  return *value >= field->min && *value <= ak_field_max (field);
}

gboolean
ak_registers_assign (
    AkRegisters *registers, const GArray *assignments, GError **error)
{
  const AkChip *chip = registers->chip;

  for (guint i = 0; assignments && i < assignments->len; i++) {
    const AkAssignment *each = &g_array_index (assignments, AkAssignment, i);
    const AkField *field = ak_chip_field_named (chip, each->field);
    gint value;

    if (!field || !is_setting (field))
      return refuse_field (chip, each->field, error);
    if (!parse_value (field, each->value, &value))
      return ak_refuse (error, "The %s's %s cannot be %s. It takes %d to %d",
          chip->name, field->name, each->value, field->min,
          ak_field_max (field));
    ak_registers_set_field (registers, field, value);
  }
  return TRUE;
}

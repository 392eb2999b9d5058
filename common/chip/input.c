/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Between pin names and the codes that select them. */

#include "common/chip/input.h"

#include "common/chip/refuse.h"

static guint
count_pins (const AkChipInput *input)
{
  guint n = 0;

  while (n < AK_COMPONENT_PINS && input->pins[n].first)
    n++;
  return n;
}

/* Leaves no pins when @name is malformed. */
static AkPins
parse_pins (const gchar *name)
{
  g_auto (GStrv) names = g_strsplit (name, "+", -1);
  AkPins pins = { 0 };

  for (gchar **each = names; *each; each++) {
    guint64 number;

    if (pins.n_pins == AK_COMPONENT_PINS ||
        g_ascii_strncasecmp (*each, "ain", 3) != 0 ||
        !g_ascii_string_to_unsigned (*each + 3, 10, 1, 99, &number, NULL))
      return (AkPins){ 0 };
    pins.pin[pins.n_pins++] = number;
  }
  return pins;
}

/* The code that selects @pins as @input, or -1. */
static gint
encode (const AkChipInput *input, const AkPins *pins)
{
  gint code = input->code;

  if (pins->n_pins != count_pins (input))
    return -1;
  for (guint i = 0; i < pins->n_pins; i++) {
    if (pins->pin[i] < input->pins[i].first ||
        pins->pin[i] > input->pins[i].last)
      return -1;
    code += (pins->pin[i] - input->pins[i].first) << input->pins[i].shift;
  }
  return code;
}

static void
append_input (GString *text, const AkChipInput *input)
{
  static const gchar *const kinds[] = { NULL, "composite", "S-Video",
    "component" };
  guint n_pins = count_pins (input);

  for (guint i = 0; i < n_pins; i++) {
    guint first = input->pins[i].first, last = input->pins[i].last;
    gboolean bracket = n_pins > 1 && last > first;

    g_string_append_printf (text, "%s%s", i ? "+" : "", bracket ? "(" : "");
    for (guint pin = first; pin <= last; pin++)
      g_string_append_printf (text, "%sain%u", pin > first ? ", " : "", pin);
    g_string_append (text, bracket ? ")" : "");
  }
  g_string_append_printf (text, " for %s", kinds[n_pins]);
}

gboolean
ak_registers_set_input (
    AkRegisters *registers, const gchar *name, GError **error)
{
  const AkChip *chip = registers->chip;
  AkPins pins = parse_pins (name);
  g_autoptr (GString) known = g_string_new (NULL);

  for (gsize i = 0; i < chip->n_inputs; i++) {
    gint code = encode (&chip->inputs[i], &pins);

    if (code >= 0) {
      ak_registers_set (registers, AK_ROLE_INPUT, code);
      return TRUE;
    }
    g_string_append (known, i ? "; " : "");
    append_input (known, &chip->inputs[i]);
  }
  return ak_refuse (error, "The %s has no input '%s'. It has %s", chip->name,
      name, known->str);
}

AkPins
ak_registers_get_input (const AkRegisters *registers)
{
  const AkChip *chip = registers->chip;
  guint code = ak_registers_get (registers, AK_ROLE_INPUT);
  const AkChipInput *input = chip->inputs;
  AkPins pins;

  if (chip->input_off && code >= chip->input_off)
    return (AkPins){ 0 };
  while (input + 1 < chip->inputs + chip->n_inputs && input[1].code <= code)
    input++;

  pins = (AkPins){ count_pins (input) };
  for (guint i = 0; i < pins.n_pins; i++) {
    guint range = input->pins[i].last - input->pins[i].first;
    guint mask = (1u << g_bit_storage (range)) - 1;

    pins.pin[i] = input->pins[i].first +
        ((code - input->code) >> input->pins[i].shift & mask);
  }
  return pins;
}

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fields within registers. */

#include "common/chip/registers.h"

#include <math.h>

#define VBID_BITS 14

void
ak_registers_init (AkRegisters *registers, const AkChip *chip)
{
  *registers = (AkRegisters){ chip };
  for (gsize i = 0; i < chip->n_fields; i++)
    if (chip->fields[i].name)
      ak_registers_set_field (
          registers, &chip->fields[i], chip->fields[i].reset);
}

gint
ak_registers_get_field (const AkRegisters *registers, const AkField *field)
{
  gint span = 1 << ak_field_width (field);
  gint value =
      (registers->value[field->reg] & ak_field_mask (field)) >> field->low_bit;

  return field->min < 0 && value >= span / 2 ? value - span : value;
}

void
ak_registers_set_field (
    AkRegisters *registers, const AkField *field, gint value)
{
  guint8 *byte = &registers->value[field->reg], mask = ak_field_mask (field);

  *byte = (*byte & ~mask) | ((guint) value << field->low_bit & mask);
}

gint
ak_registers_get (const AkRegisters *registers, AkRole role)
{
  const AkField *field = ak_chip_field (registers->chip, role);

  return field ? ak_registers_get_field (registers, field) : 0;
}

void
ak_registers_set (AkRegisters *registers, AkRole role, gint value)
{
  for (gsize i = 0; i < registers->chip->n_fields; i++) {
    const AkField *field = &registers->chip->fields[i];

    if (field->role == role)
      ak_registers_set_field (
          registers, field, CLAMP (value, field->min, ak_field_max (field)));
  }
}

static gint
unity (const AkRegisters *registers, AkRole role)
{
  const AkField *field = ak_chip_field (registers->chip, role);

  return field ? 1 << (ak_field_width (field) - 1) : 1;
}

gdouble
ak_registers_get_level (const AkRegisters *registers, AkRole role)
{
  return (gdouble) ak_registers_get (registers, role) / unity (registers, role);
}

void
ak_registers_set_level (AkRegisters *registers, AkRole role, gdouble level)
{
  ak_registers_set (registers, role, lround (level * unity (registers, role)));
}

/* The registers hold VBID's first bit highest, and all other first bits
 * lowest. The conversion is its own inverse. */
static guint16
reorder (AkVbiService service, guint16 word)
{
  guint16 reversed = 0;

  if (service != AK_VBI_VBID)
    return word;
  for (guint bit = 0; bit < VBID_BITS; bit++)
    reversed = reversed << 1 | (word >> bit & 1);
  return reversed;
}

guint16
ak_registers_get_word (const AkRegisters *registers, AkVbiService service)
{
  return reorder (service,
      ak_registers_get (registers, AK_ROLE_WORD_HIGH + service) << 8 |
          ak_registers_get (registers, AK_ROLE_WORD_LOW + service));
}

void
ak_registers_set_word (
    AkRegisters *registers, AkVbiService service, guint16 word)
{
  word = reorder (service, word);
  ak_registers_set (registers, AK_ROLE_WORD_HIGH + service, word >> 8);
  ak_registers_set (registers, AK_ROLE_WORD_LOW + service, word & 0xFF);
}

guint
ak_chip_services (const AkChip *chip, AkScan scan)
{
  static const guint services[AK_N_SCANS] = {
    [AK_SCAN_525I] = 1 << AK_VBI_CC1 | 1 << AK_VBI_CC2 | 1 << AK_VBI_VBID,
    [AK_SCAN_625I] = 1 << AK_VBI_WSS | 1 << AK_VBI_VBID,
    [AK_SCAN_525P] = 1 << AK_VBI_VBID,
    [AK_SCAN_625P] = 1 << AK_VBI_WSS,
  };
  gboolean shared = ak_chip_field (chip, AK_ROLE_WORD_LOW + AK_VBI_WSS)->reg ==
      ak_chip_field (chip, AK_ROLE_WORD_LOW + AK_VBI_VBID)->reg;

  return scan == AK_SCAN_625I && shared ? 1 << AK_VBI_WSS : services[scan];
}

const AkRule *
ak_registers_broken_rule (const AkRegisters *registers)
{
  for (gsize i = 0; i < registers->chip->n_rules; i++) {
    const AkRule *rule = &registers->chip->rules[i];
    gboolean broken = TRUE;

    for (gsize j = 0; j < G_N_ELEMENTS (rule->when); j++) {
      gint value = ak_registers_get (registers, rule->when[j].role);

      broken &= value >= rule->when[j].min && value <= rule->when[j].max;
    }
    if (broken)
      return rule;
  }
  return NULL;
}

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The list of chips, and look-ups in their tables. */

#include "common/chip/table.h"

G_DEFINE_QUARK (ak_chip_error, ak_chip_error)

const AkChip *
ak_chip_get (AkChipId id)
{
  static const AkChip *const chips[AK_N_CHIPS] = {
    [AK_CHIP_AK8851] = &ak_chip_ak8851,
    [AK_CHIP_AK8856] = &ak_chip_ak8856,
    [AK_CHIP_AK8858] = &ak_chip_ak8858,
    [AK_CHIP_AK8859] = &ak_chip_ak8859,
  };

  return chips[id];
}

const AkField *
ak_chip_field (const AkChip *chip, AkRole role)
{
  for (gsize i = 0; i < chip->n_fields; i++)
    if (chip->fields[i].role == role)
      return &chip->fields[i];
  return NULL;
}

static gboolean
matches (const gchar *known, const gchar *name)
{
  return known && g_ascii_strcasecmp (known, name) == 0;
}

const AkField *
ak_chip_field_named (const AkChip *chip, const gchar *name)
{
  for (gsize i = 0; i < chip->n_fields; i++)
    if (matches (chip->fields[i].name, name) ||
        matches (chip->fields[i].alias, name))
      return &chip->fields[i];
  return NULL;
}

gboolean
ak_chip_allows (const AkChip *chip, AkRole role, gint value)
{
  const AkField *field = ak_chip_field (chip, role);

  if (!field)
    return value == 0;
  return value >= field->min && value <= ak_field_max (field);
}

const AkRaster *
ak_chip_raster (const AkChip *chip, AkScan scan, AkVBits v_bits)
{
  return chip->early_picture && scan == AK_SCAN_525I
      ? ak_raster_get_early (v_bits)
      : ak_raster_get (scan, v_bits);
}

guint8
ak_chip_bits (const AkChip *chip, guint reg, AkAccess access)
{
  guint8 bits = 0;

  for (gsize i = 0; i < chip->n_fields; i++)
    if (chip->fields[i].reg == reg && chip->fields[i].access == access)
      bits |= ak_field_mask (&chip->fields[i]);
  return bits;
}

guint8
ak_field_mask (const AkField *field)
{
  return ((1u << ak_field_width (field)) - 1) << field->low_bit;
}

gint
ak_field_max (const AkField *field)
{
  if (field->max)
    return field->max;
  return (1 << (ak_field_width (field) - (field->min < 0))) - 1;
}

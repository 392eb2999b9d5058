/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The codes for size, bus width and timing codes. */

#include "common/chip/format.h"

static const struct
{
  const gchar *nick;
  gint code;
} sizes[AK_N_SIZES] = {
  [AK_SIZE_601] = { "601", 6 },
  [AK_SIZE_VGA] = { "vga", 1 },
  [AK_SIZE_QVGA] = { "qvga", 0 },
  [AK_SIZE_CIF] = { "cif", 2 },
  [AK_SIZE_QCIF] = { "qcif", 3 },
  [AK_SIZE_ROTATED_QVGA] = { "rotated-qvga", 4 },
  [AK_SIZE_ROTATED_CIF] = { "rotated-cif", 5 },
};

const gchar *
ak_size_nick (AkSize size)
{
  return sizes[size].nick;
}

gboolean
ak_chip_has_size (const AkChip *chip, AkSize size)
{
  return size == AK_SIZE_601 || ak_chip_field (chip, AK_ROLE_SIZE);
}

gboolean
ak_chip_has_bus_width (const AkChip *chip, guint bus_width)
{
  return ak_chip_allows (chip, AK_ROLE_16_BITS, bus_width == 16) &&
      ak_chip_allows (chip, AK_ROLE_RGB, bus_width == 24);
}

static AkSize
get_size (const AkRegisters *registers)
{
  for (AkSize size = 0; size < AK_N_SIZES; size++)
    if (ak_chip_has_size (registers->chip, size) &&
        sizes[size].code == ak_registers_get (registers, AK_ROLE_SIZE))
      return size;
  return AK_SIZE_601;
}

AkChipFormat
ak_registers_get_format (const AkRegisters *registers, AkScan scan)
{
  AkSize size = get_size (registers);
  AkChipFormat format = { .rate_divisor = 1u
        << ak_registers_get (registers, AK_ROLE_RATE) };

  format.writer.raster = size == AK_SIZE_601
      ? ak_chip_raster (
            registers->chip, scan, ak_registers_get (registers, AK_ROLE_V_BITS))
      : ak_raster_get_scaled (scan, size);

  if (ak_registers_get (registers, AK_ROLE_RGB))
    format.writer.bus_width = 24;
  else if (ak_registers_get (registers, AK_ROLE_16_BITS))
    format.writer.bus_width = 16;
  else
    format.writer.bus_width = 8;

  if (ak_chip_field (registers->chip, AK_ROLE_INTERFACE))
    format.writer.omit_codes =
        !(ak_registers_get (registers, AK_ROLE_INTERFACE) & AK_INTERFACE_CODES);
  else
    format.writer.omit_codes = ak_registers_get (registers, AK_ROLE_NO_CODES);
  return format;
}

void
ak_registers_set_format (AkRegisters *registers, AkSize size, guint bus_width)
{
  gboolean interlaced = ak_raster_get_scaled (AK_SCAN_525I, size)->n_fields > 1;

  ak_registers_set (registers, AK_ROLE_SIZE, sizes[size].code);
  ak_registers_set (registers, AK_ROLE_INTERFACE,
      AK_INTERFACE_CODES | (interlaced ? AK_INTERFACE_FIELDS : 0));
  ak_registers_set (registers, AK_ROLE_V_BITS, AK_V_BITS_LONG);
  ak_registers_set (registers, AK_ROLE_16_BITS, bus_width == 16);
  ak_registers_set (registers, AK_ROLE_RGB, bus_width == 24);
}

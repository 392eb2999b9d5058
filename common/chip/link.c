/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Identification, ordered writes and read-back. */

#include "common/chip/link.h"

#include "common/chip/log.h"

/* A write that is acknowledged can still be garbled. */
#define WRITE_ATTEMPTS 2

typedef guint64 RegisterSet;

#define ONLY(reg) (G_GUINT64_CONSTANT (1) << (reg))

static RegisterSet
registers_with (const AkChip *chip, AkAccess access)
{
  RegisterSet set = 0;

  for (gsize i = 0; i < chip->n_fields; i++)
    if (chip->fields[i].access == access)
      set |= ONLY (chip->fields[i].reg);
  return set;
}

/* The datasheets do not promise what a reserved bit reads as. */
static guint8
setting_bits (const AkChip *chip, guint reg)
{
  return ak_chip_bits (chip, reg, AK_ACCESS_SETTING) |
      ak_chip_bits (chip, reg, AK_ACCESS_GAIN);
}

/* The registers out of @among in which some setting differs. */
static RegisterSet
differing (const AkRegisters *a, const AkRegisters *b, RegisterSet among)
{
  RegisterSet set = 0;

  for (guint reg = 0; reg < AK_N_REGISTERS; reg++)
    if (among & ONLY (reg) && a->value[reg] != b->value[reg] &&
        (a->value[reg] ^ b->value[reg]) & setting_bits (a->chip, reg))
      set |= ONLY (reg);
  return set;
}

static guint
lowest (RegisterSet set)
{
  return __builtin_ctzll (set);
}

static gboolean
read_set (AkI2c *i2c, RegisterSet set, AkRegisters *registers, GError **error)
{
  for (; set; set &= set - 1)
    if (!ak_i2c_read (
            i2c, lowest (set), &registers->value[lowest (set)], error))
      return FALSE;
  return TRUE;
}

static gint
by_falling_id_register (gconstpointer a, gconstpointer b)
{
  return ak_chip_field (b, AK_ROLE_ID)->reg -
      ak_chip_field (a, AK_ROLE_ID)->reg;
}

static gboolean
holds_id (const AkRegisters *registers)
{
  const AkField *id = ak_chip_field (registers->chip, AK_ROLE_ID);

  return ak_registers_get_field (registers, id) == id->reset;
}

/* A chip with many registers keeps live data where one with fewer has its ID,
 * so the highest ID register is tried first. A chip may refuse to read beyond
 * its own registers, so only a failure on the last and lowest one counts. */
static const AkChip *
identify (AkI2c *i2c, GError **error)
{
  g_autoptr (GString) found = g_string_new (NULL);
  g_autoptr (GSList) chips = NULL;

  for (AkChipId id = AK_CHIP_AUTO + 1; id < AK_N_CHIPS; id++)
    chips = g_slist_insert_sorted (
        chips, (gpointer) ak_chip_get (id), by_falling_id_register);

  for (GSList *each = chips; each; each = each->next) {
    const AkChip *chip = each->data;
    const AkField *id = ak_chip_field (chip, AK_ROLE_ID);
    AkRegisters read = { chip };

    if (!read_set (i2c, ONLY (id->reg), &read, each->next ? NULL : error)) {
      if (!each->next)
        return NULL;
    } else if (holds_id (&read)) {
      return chip;
    } else {
      g_string_append_printf (found, "; 0x%02X in register 0x%02X is not an %s",
          read.value[id->reg], id->reg, chip->name);
    }
  }
  g_set_error (error, AK_CHIP_ERROR, AK_CHIP_ERROR_IDENTITY,
      "The device at 0x%02x on %s is not a known decoder%s. Check i2c-device "
      "and i2c-address",
      i2c->address, i2c->device, found->str);
  return NULL;
}

/* Reads the ID register of @chip alone. Only when that is wrong are the others
 * read, to tell the user which chip is there. */
static const AkChip *
confirm (AkI2c *i2c, const AkChip *chip, GError **error)
{
  guint reg = ak_chip_field (chip, AK_ROLE_ID)->reg;
  AkRegisters read = { chip };
  const AkChip *found;

  if (read_set (i2c, ONLY (reg), &read, NULL) && holds_id (&read))
    return chip;
  found = identify (i2c, error);
  if (!found || found == chip)
    return found;
  g_set_error (error, AK_CHIP_ERROR, AK_CHIP_ERROR_IDENTITY,
      "The chip at 0x%02x on %s is an %s, not an %s. Correct the chip "
      "property, or leave it at auto",
      i2c->address, i2c->device, found->name, chip->name);
  return NULL;
}

gboolean
ak_link_init (AkLink *link, AkI2c *i2c, const AkChip *expected, GError **error)
{
  const AkChip *chip =
      expected ? confirm (i2c, expected, error) : identify (i2c, error);

  if (!chip)
    return FALSE;
  AK_DEBUG (
      "Found an %s at 0x%02x on %s", chip->name, i2c->address, i2c->device);
  *link = (AkLink){ i2c };
  ak_registers_init (&link->seen, chip);
  return TRUE;
}

static gboolean
write_one (AkLink *link, const AkRegisters *from, guint reg, GError **error)
{
  AK_LOG ("Register 0x%02X = 0x%02X", reg, from->value[reg]);
  link->seen.value[reg] = from->value[reg];
  return ak_i2c_write (link->i2c, reg, from->value[reg], error);
}

/* One of @pending whose new value forms no forbidden combination with what the
 * chip holds now. There is none only when the chip already holds one. */
static guint
next_to_write (const AkLink *link, const AkRegisters *to, RegisterSet pending)
{
  for (RegisterSet set = pending; set; set &= set - 1) {
    AkRegisters after = link->seen;

    after.value[lowest (set)] = to->value[lowest (set)];
    if (!ak_registers_broken_rule (&after))
      return lowest (set);
  }
  return lowest (pending);
}

static gboolean
write_set (
    AkLink *link, const AkRegisters *to, RegisterSet pending, GError **error)
{
  while (pending) {
    guint reg = next_to_write (link, to, pending);

    if (!write_one (link, to, reg, error))
      return FALSE;
    pending &= ~ONLY (reg);
  }
  return TRUE;
}

/* The candidates change only while detection is off and after the norm is one
 * of them. The gains come last, because the AGC overrides them until it is off.
 */
static gboolean
write_in_order (
    AkLink *link, const AkRegisters *to, RegisterSet pending, GError **error)
{
  const AkField *limits = ak_chip_field (to->chip, AK_ROLE_NOT_525_LINES);
  RegisterSet gains = pending & registers_with (to->chip, AK_ACCESS_GAIN);
  RegisterSet detect;
  AkRegisters manual = *to;

  pending &= ~gains;
  if (!limits || !(pending & ONLY (limits->reg)))
    return write_set (link, to, pending, error) &&
        write_set (link, to, gains, error);

  detect = ONLY (ak_chip_field (to->chip, AK_ROLE_DETECT)->reg);
  ak_registers_set (&manual, AK_ROLE_DETECT, FALSE);
  return write_set (
             link, &manual, (pending | detect) & ~ONLY (limits->reg), error) &&
      write_one (link, to, limits->reg, error) &&
      write_set (link, to, differing (to, &manual, detect) | gains, error);
}

static gboolean
verify (AkLink *link, const AkRegisters *to, RegisterSet set, GError **error)
{
  guint reg;

  if (ak_registers_get (to, AK_ROLE_AGC))
    set &= ~registers_with (to->chip, AK_ACCESS_GAIN);
  if (!read_set (link->i2c, set, &link->seen, error))
    return FALSE;
  set = differing (to, &link->seen, set);
  if (!set)
    return TRUE;

  reg = lowest (set);
  g_set_error (error, AK_CHIP_ERROR, AK_CHIP_ERROR_READBACK,
      "Register 0x%02X of the %s reads 0x%02X after 0x%02X was written. Check "
      "the chip's clock, its supplies and the I2C pull-ups",
      reg, to->chip->name, link->seen.value[reg], to->value[reg]);
  return FALSE;
}

static gboolean
try_to_apply (AkLink *link, const AkRegisters *target, GError **error)
{
  RegisterSet settings = registers_with (target->chip, AK_ACCESS_SETTING);
  RegisterSet gains = registers_with (target->chip, AK_ACCESS_GAIN);
  RegisterSet pending = settings | gains;

  if (link->trusted)
    pending = differing (target, &link->seen, pending);
  else if (!read_set (link->i2c, settings, &link->seen, error))
    return FALSE;
  if (ak_registers_get (&link->seen, AK_ROLE_AGC) &&
      !ak_registers_get (target, AK_ROLE_AGC))
    pending |= gains;

  return write_in_order (link, target, pending, error) &&
      verify (link, target, pending, error);
}

gboolean
ak_link_apply (AkLink *link, const AkRegisters *target, GError **error)
{
  for (guint attempt = 1; attempt <= WRITE_ATTEMPTS; attempt++) {
    link->trusted =
        try_to_apply (link, target, attempt == WRITE_ATTEMPTS ? error : NULL);
    if (link->trusted)
      break;
  }
  return link->trusted;
}

/* Each call reads one of the registers that a reset would change. They take
 * turns, since any one of them may have been written again after the reset. */
gboolean
ak_link_check (AkLink *link, GError **error)
{
  const AkChip *chip = link->seen.chip;
  AkRegisters read;
  RegisterSet changed, later;

  ak_registers_init (&read, chip);
  changed =
      differing (&read, &link->seen, registers_with (chip, AK_ACCESS_SETTING));
  if (!changed)
    return TRUE;
  later = changed & ~(2 * ONLY (link->checked) - 1);
  link->checked = lowest (later ? later : changed);
  if (!read_set (link->i2c, ONLY (link->checked), &read, error))
    return FALSE;
  if (differing (&read, &link->seen, ONLY (link->checked)))
    link->trusted = FALSE;
  return TRUE;
}

gboolean
ak_link_fetch (AkLink *link, const AkRole *roles, gsize n_roles, GError **error)
{
  RegisterSet set = 0;

  for (gsize i = 0; i < n_roles; i++) {
    const AkField *field = ak_chip_field (link->seen.chip, roles[i]);

    if (field)
      set |= ONLY (field->reg);
  }
  return read_set (link->i2c, set, &link->seen, error);
}

gboolean
ak_link_dump (AkLink *link, AkRegisters *registers, GError **error)
{
  const AkChip *chip = link->seen.chip;
  RegisterSet set = 0;

  for (AkAccess access = 0; access < AK_ACCESS_STROBE; access++)
    set |= registers_with (chip, access);
  *registers = (AkRegisters){ chip };
  return read_set (link->i2c, set, registers, error);
}

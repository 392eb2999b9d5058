/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Drives the AK4254 over I2C, over its 3-wire port or by its select pins. */

#include "common/chip/switch.h"

/* The one register that may be written has a nibble for each output. */
#define SELECTOR 0x00
#define SELECTOR_BITS 3
#define SELECTOR_MASK 0x07
#define SELECTOR_SHIFT(output) (4 * ((output) -1))

#define THREE_WIRE_WRITE 0x20
#define THREE_WIRE_ADDRESS(address) (((address) &3) << 6)
/* The limit is 5 MHz, which leaves the clock's pulses 20 ns to spare. */
#define THREE_WIRE_HZ 1000000

#define PDN_PULSE_US 1 /* tPD, 150 ns */
#define PDN_RECOVERY_US 2 /* tPDSD, 1.3 us; tPDCS is less */

struct AkSwitch
{
  AkBus *bus;
  AkI2c *i2c;
  AkSpi *spi;
  AkLine *select[SELECTOR_BITS];
  AkLine *pdn;
  guint address;
  guint output;
  gboolean keep_other;
  guint other_input;
};

/* Two decoders may each have one output of the same switch. */
G_LOCK_DEFINE_STATIC (selector);

static gboolean
is_given (const gchar *text)
{
  return text && *text;
}

gboolean
ak_switch_is_configured (const AkSwitchConfig *config)
{
  return config->address || is_given (config->spi_device) ||
      is_given (config->select_gpios) || is_given (config->powerdown_gpio);
}

static gboolean
require (gboolean condition, const gchar *message, GError **error)
{
  if (!condition)
    g_set_error_literal (error, AK_BUS_ERROR, AK_BUS_ERROR_SETTINGS, message);
  return condition;
}

static gboolean
check_input (guint input, GError **error)
{
  return require (input <= AK_SWITCH_N_INPUTS,
      "The AK4254's inputs are 1 to 7, or 0 for off.", error);
}

static gboolean
check_config (const AkSwitchConfig *config, GError **error)
{
  gboolean keeps = config->other_input == AK_SWITCH_KEEP;

  if (!require (config->output >= 1 && config->output <= AK_SWITCH_N_OUTPUTS,
          "The AK4254's outputs are 1 and 2.", error))
    return FALSE;

  if (is_given (config->select_gpios))
    return require (!config->address && !is_given (config->spi_device) && keeps,
        "Under parallel control the AK4254 has no address, no SPI device and "
        "no say over its other output. Give either those or the select lines.",
        error);

  return require (config->address >= AK_SWITCH_FIRST_ADDRESS &&
                 config->address <= AK_SWITCH_LAST_ADDRESS,
             "The AK4254 needs its address, 0x10 to 0x13 as CAD1 and CAD0 are "
             "strapped, or else its select lines.",
             error) &&
      (keeps || check_input (config->other_input, error));
}

static gboolean
open_select_lines (
    AkSwitch *self, const gchar *list, guint input, GError **error)
{
  g_auto (GStrv) names = g_strsplit (list, ",", -1);

  if (!require (g_strv_length (names) == SELECTOR_BITS,
          "The AK4254 needs three select lines with commas between, lowest "
          "bit first: SEL10,SEL11,SEL12 or SEL20,SEL21,SEL22.",
          error))
    return FALSE;

  for (guint bit = 0; bit < SELECTOR_BITS; bit++) {
    self->select[bit] = self->bus->open_line (
        self->bus, g_strstrip (names[bit]), input >> bit & 1, error);
    if (!self->select[bit])
      return FALSE;
  }
  return TRUE;
}

static gboolean
open_control (
    AkSwitch *self, const AkSwitchConfig *config, guint input, GError **error)
{
  AkBus *bus = self->bus;

  if (is_given (config->select_gpios))
    return open_select_lines (self, config->select_gpios, input, error);

  if (is_given (config->spi_device))
    self->spi = bus->open_spi (bus, config->spi_device, THREE_WIRE_HZ, error);
  else
    self->i2c = bus->open_i2c (bus, config->i2c_device, self->address, error);
  return self->spi || self->i2c;
}

static guint
other_shift (AkSwitch *self)
{
  return SELECTOR_SHIFT (AK_SWITCH_N_OUTPUTS + 1 - self->output);
}

static gboolean
read_other_input (AkSwitch *self, GError **error)
{
  guint8 value;

  if (!self->i2c || !self->keep_other)
    return TRUE;
  if (!ak_i2c_read (self->i2c, SELECTOR, &value, error))
    return FALSE;
  self->other_input = value >> other_shift (self) & SELECTOR_MASK;
  return TRUE;
}

static gboolean
write_i2c (AkSwitch *self, guint8 value, GError **error)
{
  guint8 found;

  if (!ak_i2c_write (self->i2c, SELECTOR, value, error) ||
      !ak_i2c_read (self->i2c, SELECTOR, &found, error))
    return FALSE;

  if (found != value)
    g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_IO,
        "The device at address 0x%02x on %s reads 0x%02x after 0x%02x was "
        "written. Check that it is an AK4254, and that its PDN pin is high.",
        self->address, self->i2c->device, found, value);
  return found == value;
}

static gboolean
write_selector (AkSwitch *self, guint input, GError **error)
{
  guint8 value = input << SELECTOR_SHIFT (self->output) |
      self->other_input << other_shift (self);
  const guint8 word[] = {
    THREE_WIRE_ADDRESS (self->address) | THREE_WIRE_WRITE | SELECTOR, value
  };

  return self->i2c ? write_i2c (self, value, error)
                   : ak_spi_write (self->spi, word, sizeof word, error);
}

/* Raises before it lowers: passing through "off" would stop the charge pump. */
static gboolean
set_select_lines (AkSwitch *self, guint input, GError **error)
{
  for (gint level = 1; level >= 0; level--)
    for (guint bit = 0; bit < SELECTOR_BITS; bit++)
      if ((gint) (input >> bit & 1) == level &&
          !ak_line_set (self->select[bit], level, error))
        return FALSE;
  return TRUE;
}

gboolean
ak_switch_select (AkSwitch *self, guint input, GError **error)
{
  gboolean ok;

  if (!check_input (input, error))
    return FALSE;
  if (self->select[0])
    return set_select_lines (self, input, error);

  G_LOCK (selector);
  ok = read_other_input (self, error) && write_selector (self, input, error);
  G_UNLOCK (selector);
  return ok;
}

static gboolean
set_pdn (AkSwitch *self, gboolean high, GError **error)
{
  if (!ak_line_set (self->pdn, high, error))
    return FALSE;
  self->bus->delay (self->bus, high ? PDN_RECOVERY_US : PDN_PULSE_US);
  return TRUE;
}

/* Under serial control the chip needs a reset after power comes on. That also
 * clears the other output, so PDN starts high for it to be read first. */
static gboolean
power_up (AkSwitch *self, const gchar *pdn, guint input, GError **error)
{
  self->pdn = self->bus->open_line (self->bus, pdn, TRUE, error);
  if (!self->pdn || self->select[0])
    return self->pdn != NULL;

  self->bus->delay (self->bus, PDN_RECOVERY_US);
  /* A chip that has had no reset may not answer, and has nothing to keep. */
  read_other_input (self, NULL);
  return set_pdn (self, FALSE, error) && set_pdn (self, TRUE, error) &&
      write_selector (self, input, error);
}

static void
release (AkSwitch *self)
{
  g_clear_pointer (&self->i2c, ak_i2c_free);
  g_clear_pointer (&self->spi, ak_spi_free);
  g_clear_pointer (&self->pdn, ak_line_free);
  for (guint bit = 0; bit < SELECTOR_BITS; bit++)
    g_clear_pointer (&self->select[bit], ak_line_free);
  g_free (self);
}

AkSwitch *
ak_switch_open (
    AkBus *bus, const AkSwitchConfig *config, guint input, GError **error)
{
  AkSwitch *self;

  if (!check_config (config, error) || !check_input (input, error))
    return NULL;

  self = g_new (AkSwitch, 1);
  *self = (AkSwitch){
    .bus = bus,
    .address = config->address,
    .output = config->output,
    .keep_other = config->other_input == AK_SWITCH_KEEP,
    .other_input = MAX (config->other_input, 0),
  };
  if (open_control (self, config, input, error) &&
      (is_given (config->powerdown_gpio)
              ? power_up (self, config->powerdown_gpio, input, error)
              : ak_switch_select (self, input, error)))
    return self;

  g_prefix_error (error, "Video switch: ");
  release (self);
  return NULL;
}

void
ak_switch_close (AkSwitch *self)
{
  ak_switch_select (self, 0, NULL);
  if (self->pdn && !self->other_input)
    set_pdn (self, FALSE, NULL);
  release (self);
}

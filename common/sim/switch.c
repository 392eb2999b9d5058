/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The AK4254 as its datasheet describes it. */

#include "common/sim/switch.h"

#include <errno.h>

enum
{
  PIN_SEL0,
  PIN_SEL1,
  PIN_SEL2,
  PIN_PDN,
  N_PINS
};

struct AkSimSwitch
{
  guint address;
  gchar *spi_device;
  gchar *pin_names[N_PINS];
  guint wired_output; /* the one whose select pins have names */

  GMutex lock;
  gboolean pins[N_PINS];
  guint8 selector;
};

/* One connection to the chip. */
typedef struct
{
  union
  {
    AkI2c i2c;
    AkSpi spi;
    AkLine line;
  };
  AkSimSwitch *chip;
  guint pin;
} Wire;

static gchar *
copy_name (const gchar *name)
{
  return name && *name ? g_strstrip (g_strdup (name)) : NULL;
}

AkSimSwitch *
ak_sim_switch_new (const AkSwitchConfig *config)
{
  AkSimSwitch *self = g_new0 (AkSimSwitch, 1);
  g_auto (GStrv) names =
      g_strsplit (config->select_gpios ? config->select_gpios : "", ",", -1);

  g_mutex_init (&self->lock);
  self->address = config->address;
  self->spi_device = copy_name (config->spi_device);
  self->wired_output = config->output;
  for (guint pin = PIN_SEL0; pin <= PIN_SEL2 && names[pin]; pin++)
    self->pin_names[pin] = copy_name (names[pin]);
  self->pin_names[PIN_PDN] = copy_name (config->powerdown_gpio);
  self->pins[PIN_PDN] = !self->pin_names[PIN_PDN];
  return self;
}

void
ak_sim_switch_free (AkSimSwitch *self)
{
  for (guint pin = 0; pin < N_PINS; pin++)
    g_free (self->pin_names[pin]);
  g_free (self->spi_device);
  g_mutex_clear (&self->lock);
  g_free (self);
}

static gboolean
is_parallel (AkSimSwitch *self)
{
  return self->pin_names[PIN_SEL0] != NULL;
}

guint
ak_sim_switch_routed_input (AkSimSwitch *self, guint output)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  const gboolean *pins = self->pins;

  if (!is_parallel (self))
    return output == 1 ? self->selector & 0x0f : self->selector >> 4;
  if (!pins[PIN_PDN] || output != self->wired_output)
    return 0;
  return pins[PIN_SEL2] << 2 | pins[PIN_SEL1] << 1 | pins[PIN_SEL0];
}

/* Returns whether the chip is awake to take the write. */
static gboolean
store (AkSimSwitch *self, guint8 reg, guint8 value)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  if (reg != 0x00 || value & 0x88)
    g_critical ("AK4254: forbidden write of 0x%02x to 0x%02x", value, reg);
  else if (self->pins[PIN_PDN])
    self->selector = value;
  return self->pins[PIN_PDN];
}

static Wire *
wire_new (AkSimSwitch *chip)
{
  Wire *wire = g_new0 (Wire, 1);

  wire->chip = chip;
  return wire;
}

static gint
i2c_read (AkI2c *i2c, guint8 reg)
{
  AkSimSwitch *self = ((Wire *) i2c)->chip;
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  if (!self->pins[PIN_PDN])
    return -ENXIO;
  return reg == 0x00 ? self->selector : 0;
}

static gint
i2c_write (AkI2c *i2c, guint8 reg, guint8 value)
{
  return store (((Wire *) i2c)->chip, reg, value) ? 0 : -ENXIO;
}

static void
i2c_free (AkI2c *i2c)
{
  g_free (i2c);
}

AkI2c *
ak_sim_switch_open_i2c (AkSimSwitch *self, guint address)
{
  static const AkI2cOps ops = { i2c_read, i2c_write, i2c_free };
  Wire *wire;

  if (is_parallel (self) || self->spi_device || address != self->address)
    return NULL;
  wire = wire_new (self);
  wire->i2c = (AkI2c){ &ops, "the simulated board", address };
  return &wire->i2c;
}

/* C1, C0, a 1 for writing, A4 to A0, then D7 to D0. Nothing is acknowledged. */
static gboolean
spi_write (AkSpi *spi, const guint8 *data, gsize size, GError **error)
{
  AkSimSwitch *self = ((Wire *) spi)->chip;

  if (size >= 2 && data[0] >> 6 == (self->address & 3) && data[0] & 0x20)
    store (self, data[0] & 0x1f, data[1]);
  return TRUE;
}

static void
spi_free (AkSpi *spi)
{
  g_free (spi);
}

AkSpi *
ak_sim_switch_open_spi (AkSimSwitch *self, const gchar *device)
{
  static const AkSpiOps ops = { spi_write, spi_free };
  Wire *wire;

  if (is_parallel (self) || g_strcmp0 (device, self->spi_device) != 0)
    return NULL;
  wire = wire_new (self);
  wire->spi.ops = &ops;
  return &wire->spi;
}

static gboolean
line_set (AkLine *line, gboolean high, GError **error)
{
  Wire *wire = (Wire *) line;
  AkSimSwitch *self = wire->chip;
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  self->pins[wire->pin] = high != FALSE;
  if (!self->pins[PIN_PDN])
    self->selector = 0;
  return TRUE;
}

static void
line_free (AkLine *line)
{
  g_free (line);
}

AkLine *
ak_sim_switch_open_line (AkSimSwitch *self, const gchar *name, gboolean high)
{
  static const AkLineOps ops = { line_set, line_free };

  for (guint pin = 0; pin < N_PINS; pin++) {
    if (g_strcmp0 (name, self->pin_names[pin]) == 0) {
      Wire *wire = wire_new (self);

      wire->line.ops = &ops;
      wire->pin = pin;
      line_set (&wire->line, high, NULL);
      return &wire->line;
    }
  }
  return NULL;
}

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The board's AkBus: its I2C target, its pins and its port. */

#include "common/sim/board-private.h"

#include <errno.h>
#include <math.h>
#include <string.h>

#define OVERRUN_SIZE 65536

/* One connection to the board. */
typedef struct
{
  union
  {
    AkI2c i2c;
    AkLine line;
    AkPort port;
  };
  AkSimBoard *board;
  Pin pin;
  gboolean cancelled;
} Connection;

static Connection *
connection_new (AkSimBoard *board)
{
  Connection *connection = g_new0 (Connection, 1);

  connection->board = board;
  return connection;
}

/* 0, or a negative errno. */
static gint
begin_transfer (AkSimBoard *self, guint address)
{
  if (address != self->address || ak_sim_board_is_off (self) ||
      ak_sim_board_now (self) < self->awake_at ||
      self->faults & AK_SIM_NO_ANSWER)
    return -ENXIO;
  if (self->faults & AK_SIM_BUS_ERRORS && ++self->n_transfers % 3 == 0)
    return -EIO;
  return 0;
}

static gint
read_register (AkI2c *i2c, guint8 reg)
{
  AkSimBoard *self = ((Connection *) i2c)->board;
  LOCK (self);
  gint failure = begin_transfer (self, i2c->address);

  return failure ? failure : ak_sim_model_read (&self->model, reg);
}

static gint
write_register (AkI2c *i2c, guint8 reg, guint8 value)
{
  AkSimBoard *self = ((Connection *) i2c)->board;
  LOCK (self);
  gint failure = begin_transfer (self, i2c->address);

  if (!failure)
    ak_sim_model_write (&self->model, reg, value);
  return failure;
}

static void
close_i2c (AkI2c *i2c)
{
  g_free (i2c);
}

static AkI2c *
open_i2c (AkBus *bus, const gchar *device, guint address, GError **error)
{
  static const AkI2cOps ops = { read_register, write_register, close_i2c };
  AkSimBoard *self = (AkSimBoard *) bus;
  AkI2c *i2c = self->video_switch
      ? ak_sim_switch_open_i2c (self->video_switch, address)
      : NULL;

  if (!i2c) {
    i2c = &connection_new (self)->i2c;
    *i2c = (AkI2c){ &ops, "the simulated board", address };
  }
  return i2c;
}

static gboolean
set_pin (AkLine *line, gboolean high, GError **error)
{
  Connection *connection = (Connection *) line;
  AkSimBoard *self = connection->board;
  LOCK (self);

  if (high && connection->pin == PIN_POWER_DOWN &&
      self->pin_is_low[connection->pin])
    self->awake_at = ak_sim_board_now (self) + self->chip->power.wake;
  self->pin_is_low[connection->pin] = !high;
  if (!high)
    ak_sim_model_reset (&self->model, self->chip);
  return TRUE;
}

static void
close_line (AkLine *line)
{
  g_free (line);
}

static gpointer
or_not_wired (gpointer found, const gchar *name, GError **error)
{
  if (!found)
    g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_NOT_FOUND,
        "Nothing on the simulated board is wired to '%s'", name);
  return found;
}

static AkLine *
open_line (AkBus *bus, const gchar *name, gboolean high, GError **error)
{
  static const AkLineOps ops = { set_pin, close_line };
  AkSimBoard *self = (AkSimBoard *) bus;

  for (Pin pin = 0; pin < N_PINS; pin++) {
    if (g_strcmp0 (name, self->pin_names[pin]) == 0) {
      Connection *connection = connection_new (self);

      connection->line.ops = &ops;
      connection->pin = pin;
      set_pin (&connection->line, high, NULL);
      return &connection->line;
    }
  }
  return or_not_wired (self->video_switch
          ? ak_sim_switch_open_line (self->video_switch, name, high)
          : NULL,
      name, error);
}

static AkSpi *
open_spi (AkBus *bus, const gchar *device, guint max_hz, GError **error)
{
  AkSimBoard *self = (AkSimBoard *) bus;

  return or_not_wired (self->video_switch
          ? ak_sim_switch_open_spi (self->video_switch, device)
          : NULL,
      device, error);
}

static AkPortResult
read_port (
    AkPort *port, guint8 *data, gsize size, AkPortChunk *chunk, GError **error)
{
  Connection *connection = (Connection *) port;
  AkSimBoard *self = connection->board;
  LOCK (self);

  if (connection->cancelled)
    return AK_PORT_CANCELLED;
  *chunk = (AkPortChunk){ 0 };
  while (chunk->size < size) {
    gsize count = ak_sim_board_bytes_left (self);

    if (self->ended)
      break;
    if (self->faults & AK_SIM_OVERRUN && self->number % 8 == 0 &&
        self->position == 0) {
      if (chunk->size)
        break;
      ak_sim_board_advance (self, OVERRUN_SIZE);
      chunk->overrun = TRUE;
      continue;
    }
    count = MIN (count, size - chunk->size);
    memcpy (data + chunk->size, self->bytes + self->position, count);
    chunk->size += count;
    ak_sim_board_advance (self, count);
  }
  if (chunk->size)
    return AK_PORT_OK;
  if (!self->error)
    return AK_PORT_END;
  g_propagate_error (error, g_error_copy (self->error));
  return AK_PORT_ERROR;
}

static void
cancel_port (AkPort *port, gboolean cancelled)
{
  LOCK (((Connection *) port)->board);

  ((Connection *) port)->cancelled = cancelled;
}

static void
close_port (AkPort *port)
{
  g_free (port);
}

static gboolean
check_port (AkBus *bus, const gchar *device, GError **error)
{
  return TRUE;
}

static AkPort *
open_port (AkBus *bus, const gchar *device, GError **error)
{
  static const AkPortOps ops = { read_port, cancel_port, close_port };
  AkSimBoard *self = (AkSimBoard *) bus;
  Connection *connection = connection_new (self);
  LOCK (self);

  self->has_port = TRUE;
  connection->port.ops = &ops;
  return &connection->port;
}

static void
delay (AkBus *bus, gulong microseconds)
{
  AkSimBoard *self = (AkSimBoard *) bus;
  LOCK (self);
  gdouble end = ak_sim_board_now (self) + microseconds;

  while (ak_sim_board_now (self) < end) {
    gsize left = ak_sim_board_bytes_left (self);
    gdouble needed =
        ceil ((end - ak_sim_board_now (self)) * self->size / self->duration);

    ak_sim_board_advance (self, MIN (left, needed));
  }
}

const AkBus ak_sim_bus = { open_i2c, open_line, open_spi, check_port, open_port,
  delay };

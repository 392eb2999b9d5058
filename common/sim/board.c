/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Wires the models to a bus, and moves them through time. */

#include "common/sim/board.h"

#include "common/sim/model.h"
#include "common/sim/output.h"
#include "common/sim/switch.h"

#include <errno.h>
#include <math.h>
#include <string.h>

#define OVERRUN_SIZE 65536
#define OVERLOAD_GAIN (-3.0)

typedef enum
{
  PIN_RESET,
  PIN_POWER_DOWN,
  N_PINS
} Pin;

struct AkSimBoard
{
  AkBus bus;
  const AkChip *chip;
  guint address;
  gchar *pin_names[N_PINS];
  AkSimSwitch *video_switch;
  guint switch_output;

  GMutex lock;
  AkSimSignal *signal;
  AkSimModel model;
  AkNorm card_norm;
  guint faults;
  gboolean pin_is_low[N_PINS];
  gdouble awake_at;
  guint n_transfers;
  gboolean watched, has_port;

  /* The frame that is going out. */
  guint number;
  gdouble start_time, duration;
  gsize size, position;
  guint lines, next_line;
  AkSimFrame frame;
  guint8 bytes[AK_SIM_MAX_FRAME_SIZE];
};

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
  gboolean cancelled, overrun;
} Lead;

#define LOCK(board) \
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = \
      g_mutex_locker_new (&(board)->lock)

static gdouble
now (const AkSimBoard *self)
{
  return self->start_time +
      (self->size ? self->duration * self->position / self->size : 0);
}

static gboolean
is_held (const AkSimBoard *self)
{
  return self->pin_is_low[PIN_RESET] || self->pin_is_low[PIN_POWER_DOWN] ||
      self->faults & AK_SIM_RESET;
}

static void
spoil (guint faults, gboolean color_killer, AkSimFrame *frame)
{
  AkStatus *status = &frame->status;

  if (faults & AK_SIM_NO_COLOR) {
    status->monochrome = color_killer;
    for (guint line = 0; line < AK_MAX_LINES; line++)
      for (guint x = 0; x < AK_WIDTH; x++)
        frame->lines[line][2 * x] = AK_NO_CHROMA;
  }
  if (faults & AK_SIM_OVERLOAD) {
    status->luma_overflow = status->chroma_overflow = status->peak_agc = TRUE;
    status->gain = OVERLOAD_GAIN;
  }
  if (faults & AK_SIM_MACROVISION) {
    status->macrovision_agc = TRUE;
    status->color_stripe = 3;
  }
  if (faults & AK_SIM_UNSTABLE)
    status->clock_mode = AK_CLOCK_FRAME_LOCKED;
}

static void
decode_frame (AkSimBoard *self)
{
  AkSimTuning tuning = { .card_norm = self->card_norm,
    .watched = self->watched };
  AkSimFrame *frame = &self->frame;

  frame->scan = ak_sim_model_get_tuning (&self->model, &tuning);
  frame->status = (AkStatus){ 0 };
  frame->words.present = 0;
  if (self->video_switch)
    tuning.switch_input =
        ak_sim_switch_routed_input (self->video_switch, self->switch_output);

  if (tuning.pins.n_pins && (tuning.switch_input || !self->video_switch) &&
      !(self->faults & AK_SIM_NO_SIGNAL) && !is_held (self))
    self->signal->next (self->signal, &tuning, frame);
  if (frame->status.signal)
    spoil (self->faults, tuning.color_killer, frame);
  ak_sim_model_set_status (&self->model, &frame->status);
}

static void
begin_frame (AkSimBoard *self)
{
  static const gint slips[] = { 0, 0, 0, -1, 0, 0, 0, 1 };
  AkWriter writer;

  self->start_time = now (self);
  decode_frame (self);
  writer =
      ak_registers_get_format (&self->model.registers, self->frame.scan).writer;
  self->duration = 1e6 * writer.raster->fps_d / writer.raster->fps_n;
  self->lines = writer.raster->lines;
  self->size = ak_writer_frame_size (&writer);
  self->position = 0;
  self->next_line = 1;

  if (self->has_port && is_held (self))
    memset (self->bytes, 0, self->size);
  else if (self->has_port && self->watched)
    self->size =
        ak_sim_output_write (&self->model.registers, &self->frame, self->number,
            self->faults & AK_SIM_UNSTABLE
                ? slips[self->number % G_N_ELEMENTS (slips)]
                : 0,
            self->bytes);
  self->number += self->watched;
}

/* How much of the frame is left, which is never nothing. */
static gsize
bytes_left (AkSimBoard *self)
{
  if (self->position == self->size)
    begin_frame (self);
  return self->size - self->position;
}

static void
pass_bytes (AkSimBoard *self, gsize count)
{
  self->position += count;
  while ((guint64) self->next_line * self->size <=
      (guint64) self->position * self->lines)
    ak_sim_model_receive_line (&self->model, &self->frame, self->next_line++);
}

static void
delay (AkBus *bus, gulong microseconds)
{
  AkSimBoard *self = (AkSimBoard *) bus;
  LOCK (self);
  gdouble end = now (self) + microseconds;

  while (now (self) < end) {
    gsize left = bytes_left (self);
    gdouble needed = ceil ((end - now (self)) * self->size / self->duration);

    pass_bytes (self, MIN (left, needed));
  }
}

static Lead *
lead_new (AkSimBoard *board)
{
  Lead *lead = g_new0 (Lead, 1);

  lead->board = board;
  return lead;
}

/* 0, or a negative errno. */
static gint
begin_transfer (AkSimBoard *self, guint address)
{
  if (address != self->address || is_held (self) ||
      now (self) < self->awake_at || self->faults & AK_SIM_NO_ANSWER)
    return -ENXIO;
  if (self->faults & AK_SIM_BUS_ERRORS && ++self->n_transfers % 3 == 0)
    return -EIO;
  return 0;
}

static gint
read_register (AkI2c *i2c, guint8 reg)
{
  AkSimBoard *self = ((Lead *) i2c)->board;
  LOCK (self);
  gint failure = begin_transfer (self, i2c->address);

  return failure ? failure : ak_sim_model_read (&self->model, reg);
}

static gint
write_register (AkI2c *i2c, guint8 reg, guint8 value)
{
  AkSimBoard *self = ((Lead *) i2c)->board;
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
    i2c = &lead_new (self)->i2c;
    *i2c = (AkI2c){ &ops, "the simulated board", address };
  }
  return i2c;
}

static gboolean
set_pin (AkLine *line, gboolean high, GError **error)
{
  Lead *lead = (Lead *) line;
  AkSimBoard *self = lead->board;
  LOCK (self);

  if (high && lead->pin == PIN_POWER_DOWN && self->pin_is_low[lead->pin])
    self->awake_at = now (self) + self->chip->power.wake;
  self->pin_is_low[lead->pin] = !high;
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
      Lead *lead = lead_new (self);

      lead->line.ops = &ops;
      lead->pin = pin;
      set_pin (&lead->line, high, NULL);
      return &lead->line;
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
  Lead *lead = (Lead *) port;
  AkSimBoard *self = lead->board;
  LOCK (self);

  if (lead->cancelled)
    return AK_PORT_CANCELLED;
  *chunk = (AkPortChunk){ 0 };
  while (chunk->size < size) {
    gsize count = bytes_left (self);

    if (self->faults & AK_SIM_OVERRUN && self->number % 8 == 0 &&
        self->position == 0) {
      if (chunk->size)
        break;
      pass_bytes (self, OVERRUN_SIZE);
      chunk->overrun = TRUE;
      continue;
    }
    count = MIN (count, size - chunk->size);
    memcpy (data + chunk->size, self->bytes + self->position, count);
    chunk->size += count;
    pass_bytes (self, count);
  }
  return AK_PORT_OK;
}

static void
cancel_port (AkPort *port, gboolean cancelled)
{
  LOCK (((Lead *) port)->board);

  ((Lead *) port)->cancelled = cancelled;
}

static void
close_port (AkPort *port)
{
  g_free (port);
}

static AkPort *
open_port (AkBus *bus, const gchar *device, GError **error)
{
  static const AkPortOps ops = { read_port, cancel_port, close_port };
  AkSimBoard *self = (AkSimBoard *) bus;
  Lead *lead = lead_new (self);
  LOCK (self);

  self->has_port = TRUE;
  lead->port.ops = &ops;
  return &lead->port;
}

AkSimBoard *
ak_sim_board_new (
    const AkChip *chip, const AkWiring *wiring, AkSimSignal *signal)
{
  AkSimBoard *self = g_new0 (AkSimBoard, 1);
  gboolean second = ak_wiring_address (wiring) != AK_CHIP_FIRST_ADDRESS;

  self->bus = (AkBus){ open_i2c, open_line, open_spi, open_port, delay };
  self->chip = chip;
  self->address = AK_CHIP_FIRST_ADDRESS + (second && chip->n_addresses > 1);
  self->pin_names[PIN_RESET] = g_strdup (wiring->reset_gpio);
  self->pin_names[PIN_POWER_DOWN] = g_strdup (wiring->powerdown_gpio);
  if (ak_switch_is_configured (&wiring->video_switch))
    self->video_switch = ak_sim_switch_new (&wiring->video_switch);
  self->switch_output = wiring->video_switch.output;

  g_mutex_init (&self->lock);
  self->signal = signal;
  self->card_norm = AK_NORM_NTSC;
  ak_sim_model_reset (&self->model, chip);
  return self;
}

void
ak_sim_board_free (AkSimBoard *self)
{
  self->signal->free (self->signal);
  g_clear_pointer (&self->video_switch, ak_sim_switch_free);
  for (Pin pin = 0; pin < N_PINS; pin++)
    g_free (self->pin_names[pin]);
  g_mutex_clear (&self->lock);
  g_free (self);
}

AkBus *
ak_sim_board_get_bus (AkSimBoard *self)
{
  return &self->bus;
}

void
ak_sim_board_set_conditions (AkSimBoard *self, AkNorm card_norm, guint faults)
{
  LOCK (self);

  self->card_norm = card_norm;
  self->faults = faults;
  if (faults & AK_SIM_RESET)
    ak_sim_model_reset (&self->model, self->chip);
}

void
ak_sim_board_start_capture (AkSimBoard *self)
{
  LOCK (self);

  self->position = self->size;
  self->watched = TRUE;
}

void
ak_sim_board_run_to (AkSimBoard *self, gdouble fraction)
{
  LOCK (self);
  gsize left = bytes_left (self), to_keep = (1 - fraction) * self->size;

  pass_bytes (self, left - MIN (left, to_keep));
}

gint64
ak_sim_board_get_time (AkSimBoard *self)
{
  LOCK (self);

  return llround (now (self));
}

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Moves the signal and the models through time. */

#include "common/sim/board-private.h"

#include "common/chip/format.h"

#include <math.h>
#include <string.h>

#define OVERLOAD_GAIN (-3.0)

gdouble
ak_sim_board_now (const AkSimBoard *self)
{
  return self->start_time +
      (self->size ? self->duration * self->position / self->size : 0);
}

gboolean
ak_sim_board_is_off (const AkSimBoard *self)
{
  return self->pin_is_low[PIN_RESET] || self->pin_is_low[PIN_POWER_DOWN] ||
      self->faults & AK_SIM_RESET;
}

static void
apply_faults (guint faults, gboolean color_killer, AkSimFrame *frame)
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

static gboolean
is_connected (const AkSimBoard *self, const AkSimTuning *tuning)
{
  return tuning->pins.n_pins && (tuning->switch_input || !self->video_switch) &&
      !(self->faults & AK_SIM_NO_SIGNAL) && !ak_sim_board_is_off (self);
}

static void
decode_frame (AkSimBoard *self)
{
  AkSimTuning tuning = { .card_norm = self->card_norm,
    .capturing = self->capturing };
  AkSimFrame *frame = &self->frame;

  frame->scan = ak_sim_model_get_tuning (&self->model, &tuning);
  frame->status = (AkStatus){ 0 };
  frame->words.present = 0;
  if (self->video_switch)
    tuning.switch_input =
        ak_sim_switch_routed_input (self->video_switch, self->switch_output);

  if (!self->ended && is_connected (self, &tuning))
    self->ended =
        !self->signal->next (self->signal, &tuning, frame, &self->error);
  if (frame->status.signal)
    apply_faults (self->faults, tuning.color_killer, frame);
  ak_sim_model_set_status (&self->model, &frame->status);
}

static void
begin_frame (AkSimBoard *self)
{
  static const gint slips[] = { 0, 0, 0, -1, 0, 0, 0, 1 };
  AkWriter writer;

  self->start_time = ak_sim_board_now (self);
  decode_frame (self);
  writer =
      ak_registers_get_format (&self->model.registers, self->frame.scan).writer;
  self->duration = 1e6 * writer.raster->fps_d / writer.raster->fps_n;
  self->lines = writer.raster->lines;
  self->size = ak_writer_frame_size (&writer);
  self->position = 0;
  self->next_line = 1;

  if (self->has_port && ak_sim_board_is_off (self))
    memset (self->bytes, 0, self->size);
  else if (self->has_port && self->capturing)
    self->size = ak_sim_output_write (&self->model, &self->frame, self->number,
        self->faults & AK_SIM_UNSTABLE
            ? slips[self->number % G_N_ELEMENTS (slips)]
            : 0,
        self->bytes);
  self->number += self->capturing;
}

gsize
ak_sim_board_bytes_left (AkSimBoard *self)
{
  if (self->position == self->size)
    begin_frame (self);
  return self->size - self->position;
}

void
ak_sim_board_advance (AkSimBoard *self, gsize count)
{
  self->position += count;
  while ((guint64) self->next_line * self->size <=
      (guint64) self->position * self->lines)
    ak_sim_model_receive_line (&self->model, &self->frame, self->next_line++);
}

AkSimBoard *
ak_sim_board_new (
    const AkChip *chip, const AkWiring *wiring, AkSimSignal *signal)
{
  AkSimBoard *self = g_new0 (AkSimBoard, 1);
  gboolean second = ak_wiring_address (wiring) != AK_CHIP_FIRST_ADDRESS;

  self->bus = ak_sim_bus;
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
  g_clear_error (&self->error);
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
  self->capturing = TRUE;
}

gboolean
ak_sim_board_run_to (AkSimBoard *self, gdouble fraction, GError **error)
{
  LOCK (self);
  gsize left = ak_sim_board_bytes_left (self),
        to_keep = (1 - fraction) * self->size;

  ak_sim_board_advance (self, left - MIN (left, to_keep));
  if (self->error)
    g_propagate_error (error, g_error_copy (self->error));
  return !self->error;
}

gint64
ak_sim_board_get_time (AkSimBoard *self)
{
  LOCK (self);

  return llround (ak_sim_board_now (self));
}

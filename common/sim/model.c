/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The register model. */

#include "common/sim/model.h"

#include "common/chip/standard.h"
#include "common/vbi/service.h"

#include <math.h>

void
ak_sim_model_reset (AkSimModel *model, const AkChip *chip)
{
  *model = (AkSimModel){ .detected = AK_NORM_NTSC };
  ak_registers_init (&model->registers, chip);
  ak_registers_set (&model->registers, AK_ROLE_IS_WITHOUT_SIGNAL, TRUE);
  model->agc_code = ak_registers_get (&model->registers, AK_ROLE_GAIN);
}

guint8
ak_sim_model_read (const AkSimModel *model, guint8 reg)
{
  const AkChip *chip = model->registers.chip;

  if (reg >= AK_N_REGISTERS || ak_chip_bits (chip, reg, AK_ACCESS_STROBE))
    return 0;
  if (ak_chip_bits (chip, reg, AK_ACCESS_GAIN) &&
      ak_registers_get (&model->registers, AK_ROLE_AGC))
    return model->agc_code;
  return model->registers.value[reg];
}

static gboolean
has_reserved_value (const AkRegisters *registers, guint8 reg)
{
  for (gsize i = 0; i < registers->chip->n_fields; i++) {
    const AkField *field = &registers->chip->fields[i];
    gint value = ak_registers_get_field (registers, field);

    if (field->reg == reg &&
        (value < field->min || value > ak_field_max (field)))
      return TRUE;
  }
  return FALSE;
}

/* What is wrong with a write, or NULL. */
static const gchar *
find_violation (const AkRegisters *before, guint8 reg, guint8 value)
{
  const AkChip *chip = before->chip;
  const AkField *limits = ak_chip_field (chip, AK_ROLE_NOT_525_LINES);
  AkRegisters after = *before;
  guint8 writable = 0;

  for (AkAccess access = 0; access <= AK_ACCESS_STROBE; access++)
    if (access != AK_ACCESS_STATUS)
      writable |= ak_chip_bits (chip, reg, access);
  if (!writable || value & ~writable)
    return "a reserved or read-only place";

  after.value[reg] = value;
  if (has_reserved_value (&after, reg))
    return "a reserved value";
  if (ak_registers_broken_rule (&after))
    return "a forbidden combination";
  if (!limits || !ak_registers_get (&after, AK_ROLE_DETECT))
    return NULL;
  if (reg == limits->reg)
    return "candidates while detection is on";
  if (reg == ak_chip_field (chip, AK_ROLE_DETECT)->reg &&
      !(ak_registers_get_candidates (&after) &
          1u << ak_registers_get_norm (&after)))
    return "detection from a norm that is no candidate";
  return NULL;
}

static void
take_requests (AkSimModel *model, AkAccess access)
{
  for (AkVbiService service = 0; service < AK_VBI_N_SERVICES; service++) {
    if (ak_registers_get (&model->registers, AK_ROLE_REQUEST + service)) {
      model->requested |= 1u << service;
      ak_registers_set (&model->registers, AK_ROLE_ARRIVED + service, FALSE);
    } else if (access == AK_ACCESS_REQUEST) {
      model->requested &= ~(1u << service);
    }
  }
}

void
ak_sim_model_write (AkSimModel *model, guint8 reg, guint8 value)
{
  const AkChip *chip = model->registers.chip;
  const AkField *request = ak_chip_field (chip, AK_ROLE_REQUEST);
  const gchar *violation = find_violation (&model->registers, reg, value);

  if (violation) {
    g_critical ("%s: 0x%02X written to register 0x%02X: %s", chip->name, value,
        reg, violation);
    return;
  }
  model->registers.value[reg] = value;
  if (reg == request->reg)
    take_requests (model, request->access);
}

static gboolean
removes_setup (const AkSimModel *model)
{
  const AkRegisters *registers = &model->registers;

  if (ak_registers_get (registers, AK_ROLE_SETUP))
    return TRUE;
  return ak_registers_get (registers, AK_ROLE_DETECT) &&
      ak_chip_field (registers->chip, AK_ROLE_NO_AUTO_SETUP) &&
      !ak_registers_get (registers, AK_ROLE_NO_AUTO_SETUP) &&
      (model->detected == AK_NORM_PAL_M || model->detected == AK_NORM_NTSC_443);
}

AkScan
ak_sim_model_get_tuning (const AkSimModel *model, AkSimTuning *tuning)
{
  const AkRegisters *registers = &model->registers;
  gboolean detect = ak_registers_get (registers, AK_ROLE_DETECT);

  tuning->registers = registers;
  tuning->norm = detect ? AK_NORM_AUTO : ak_registers_get_norm (registers);
  tuning->candidates = ak_registers_get_candidates (registers);
  tuning->agc = ak_registers_get (registers, AK_ROLE_AGC) != 0;
  tuning->acc = ak_registers_get (registers, AK_ROLE_ACC) != 0;
  tuning->color_killer = !ak_registers_get (registers, AK_ROLE_NO_COLOR_KILLER);
  tuning->pins = ak_registers_get_input (registers);

  return ak_norm_info (detect && tuning->candidates & 1u << model->detected
          ? model->detected
          : ak_registers_get_norm (registers))
      ->scan;
}

/* A signal that needs no correction gets the gain that follows a reset. */
static gint
nominal_gain_code (const AkChip *chip)
{
  AkRegisters reset;

  ak_registers_init (&reset, chip);
  return ak_registers_get (&reset, AK_ROLE_GAIN);
}

static gdouble
manual_gain (const AkRegisters *registers)
{
  const AkChip *chip = registers->chip;
  gdouble decibels = chip->gain (ak_registers_get (registers, AK_ROLE_GAIN)) -
      chip->gain (nominal_gain_code (chip));

  return ak_registers_get (registers, AK_ROLE_AGC) ? 1
                                                   : pow (10, decibels / 20);
}

AkPicture
ak_sim_model_get_levels (const AkSimModel *model, gboolean has_setup)
{
  gdouble present = has_setup ? AK_SETUP : 0;
  gdouble removed = removes_setup (model) ? AK_SETUP : 0;
  gdouble gain = manual_gain (&model->registers);
  gdouble slope = gain * (1 - present) / (1 - removed);
  gdouble black =
      AK_BLACK + AK_VBI_LUMA_RANGE * (gain * present - removed) / (1 - removed);

  return (AkPicture){ { (black - slope * AK_BLACK) / 128, slope, slope },
    .contrast_from_black = TRUE };
}

static gint
code_of_gain (const AkChip *chip, gdouble correction)
{
  const AkField *field = ak_chip_field (chip, AK_ROLE_GAIN);
  gint best = nominal_gain_code (chip);
  gdouble wanted = chip->gain (best) + correction;

  for (gint code = 0; code <= ak_field_max (field); code++)
    if (fabs (chip->gain (code) - wanted) < fabs (chip->gain (best) - wanted))
      best = code;
  return best;
}

static AkClockMode
clock_mode (const AkRegisters *registers, const AkStatus *status)
{
  static const AkClockMode forced[] = { 0, AK_CLOCK_LINE_LOCKED,
    AK_CLOCK_FRAME_LOCKED, AK_CLOCK_FIXED };
  gint choice = ak_registers_get (registers, AK_ROLE_CLOCK);

  if (!status->signal)
    return AK_CLOCK_FIXED;
  return choice ? forced[choice] : status->clock_mode;
}

void
ak_sim_model_set_status (AkSimModel *model, const AkStatus *status)
{
  AkRegisters *registers = &model->registers;
  gboolean detect = ak_registers_get (registers, AK_ROLE_DETECT);
  const struct
  {
    AkRole role;
    gint value;
  } flags[] = {
    { AK_ROLE_IS_WITHOUT_SIGNAL, !status->signal },
    { AK_ROLE_IS_UNLOCKED, !status->vertical_lock },
    { AK_ROLE_IS_NOT_INTERLACED, !status->interlaced },
    { AK_ROLE_IS_COLOR_KILLED, status->monochrome },
    { AK_ROLE_IS_MONOCHROME, detect && status->monochrome },
    { AK_ROLE_IS_CLOCK, clock_mode (registers, status) },
    { AK_ROLE_IS_LUMA_OVERFLOW, status->luma_overflow },
    { AK_ROLE_IS_CHROMA_OVERFLOW, status->chroma_overflow },
    { AK_ROLE_IS_PEAK_AGC, status->peak_agc },
    { AK_ROLE_IS_MACROVISION_AGC, status->macrovision_agc },
    { AK_ROLE_IS_STRIPED, status->color_stripe != 0 },
    { AK_ROLE_IS_STRIPE_TYPE_3, status->color_stripe == 3 },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (flags); i++)
    ak_registers_set (registers, flags[i].role, flags[i].value);
  ak_registers_set_detected (registers, detect ? status->norm : AK_NORM_AUTO);
  if (status->norm)
    model->detected = status->norm;
  model->agc_code = code_of_gain (registers->chip, status->gain);
}

void
ak_sim_model_receive_line (
    AkSimModel *model, const AkSimFrame *frame, guint line)
{
  const AkVbiSlot *slot = ak_vbi_slot_of_line (frame->scan, line);

  if (!slot ||
      !(1u << slot->service & model->requested & frame->words.present &
          ak_chip_services (model->registers.chip, frame->scan)))
    return;
  ak_registers_set_word (
      &model->registers, slot->service, frame->words.word[slot->service]);
  ak_registers_set (&model->registers, AK_ROLE_ARRIVED + slot->service, TRUE);
  model->requested &= ~(1u << slot->service);
}

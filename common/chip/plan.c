/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Checks a configuration against a chip's table, and spells it in fields. */

#include "common/chip/plan.h"

#include "common/chip/assign.h"
#include "common/chip/format.h"
#include "common/chip/input.h"
#include "common/chip/refuse.h"
#include "common/chip/standard.h"
#include "common/vbi/service.h"

#include <math.h>

/* The middle one of three time constants, or simply on. */
#define GAIN_CONTROL_ON 2
/* Reaches line 22, so that picture controls spare captions and VBID. */
#define VBI_EXTENSION_525I 3

static guint
wanted_norms (const AkSettings *settings)
{
  return ak_norms_allowed (settings->norm, settings->candidates);
}

static gboolean
plan_input (AkRegisters *registers, const AkChipConfig *config, GError **error)
{
  const AkChip *chip = registers->chip;

  if (config->input)
    return ak_registers_set_input (registers, config->input, error);
  for (gsize i = 0; i < chip->n_inputs; i++) {
    ak_registers_set (registers, AK_ROLE_INPUT, chip->inputs[i].code);
    if (ak_registers_norms (registers) & wanted_norms (&config->settings))
      return TRUE;
  }
  ak_registers_set (registers, AK_ROLE_INPUT, chip->inputs[0].code);
  return TRUE;
}

static gboolean
check_output (const AkChip *chip, const AkChipConfig *config, GError **error)
{
  const AkSettings *settings = &config->settings;
  g_autoptr (GString) widths = g_string_new ("8");

  for (guint width = 16; width <= 24; width += 8)
    if (ak_chip_has_bus_width (chip, width))
      g_string_append_printf (widths, ", %u", width);

  if (!ak_chip_has_bus_width (chip, settings->bus_width))
    return ak_refuse (error, "The %s has no bus-width %u%s. It has %s",
        chip->name, settings->bus_width,
        settings->bus_width == 24 ? " (RGB)" : "", widths->str);
  if (!ak_chip_has_size (chip, config->size))
    return ak_refuse (error, "The %s has no scaler for size %s. It has %s",
        chip->name, ak_size_nick (config->size), ak_size_nick (AK_SIZE_601));
  if (!ak_chip_allows (chip, AK_ROLE_NO_SIGNAL_PICTURE, settings->no_signal))
    return ak_refuse (error,
        "The %s has no no-signal picture noise. It has black, blue",
        chip->name);
  return TRUE;
}

static gboolean
refuse_norm (
    const AkRegisters *registers, const AkChipConfig *config, GError **error)
{
  AkNorm wanted = config->settings.norm;
  g_autoptr (GString) known = g_string_new (NULL);

  for (AkNorm norm = AK_NORM_NTSC; norm < AK_N_NORMS; norm++)
    if (ak_registers_norms (registers) & 1u << norm)
      ak_list_append (known, ak_norm_info (norm)->nick);
  return ak_refuse (error, "The %s cannot decode %s%s%s. It has %s",
      registers->chip->name,
      wanted ? ak_norm_info (wanted)->nick : "any of the norm-candidates",
      config->input ? " from " : "", config->input ? config->input : "",
      known->str);
}

guint
ak_plan_check (const AkChip *chip, const AkChipConfig *config, GError **error)
{
  guint norms = wanted_norms (&config->settings);
  AkRegisters registers;

  ak_registers_init (&registers, chip);
  if (!check_output (chip, config, error) ||
      !plan_input (&registers, config, error) ||
      !ak_registers_assign (&registers, config->assignments, error))
    return 0;
  norms &= ak_registers_norms (&registers);
  if (!norms)
    refuse_norm (&registers, config, error);
  return norms;
}

static void
plan_norm (AkRegisters *registers, const AkTuning *tuning)
{
  const AkNormInfo *info = ak_norm_info (tuning->norm);

  /* The result of detection is not written back, which might restart it. */
  ak_registers_set_norm (registers,
      tuning->candidates ? ak_norms_first (tuning->candidates) : tuning->norm);
  if (tuning->candidates) {
    ak_registers_set (registers, AK_ROLE_DETECT, TRUE);
    ak_registers_set_candidates (registers, tuning->candidates);
  }
  /* Both of these act on whatever is detected, so they have to follow it. */
  ak_registers_set (registers, AK_ROLE_SETUP,
      info->setup && (!tuning->candidates || tuning->detected));
  ak_registers_set (registers, AK_ROLE_VBI_LENGTH,
      info->scan == AK_SCAN_525I ? VBI_EXTENSION_525I : 0);
}

/* The picture controls that also remove setup, for a chip with no bit for it.
 * Contrast turns about code 128, which is brightness's unit too. */
static AkBalance
removing_setup (AkBalance balance)
{
  gdouble black = AK_BLACK + AK_SETUP * AK_VBI_LUMA_RANGE;
  gdouble gain = 1 / (1 - AK_SETUP);

  balance.brightness +=
      balance.contrast * (AK_BLACK - 128 - gain * (black - 128)) / 128;
  balance.contrast *= gain;
  balance.saturation *= gain;
  return balance;
}

static void
plan_balance (AkRegisters *registers, const AkBalance *balance)
{
  const AkChip *chip = registers->chip;

  ak_registers_set_level (registers, AK_ROLE_BRIGHTNESS, balance->brightness);
  ak_registers_set_level (registers, AK_ROLE_CONTRAST, balance->contrast);
  ak_registers_set_level (registers, AK_ROLE_HUE, balance->hue);
  ak_registers_set_level (registers, AK_ROLE_SATURATION, balance->saturation);
  if (ak_registers_is_component (registers)) {
    /* Past the end of V's range, U alone would rise and turn the hue. */
    gdouble saturation =
        MIN (balance->saturation, (gdouble) G_MAXUINT8 / chip->component_v);

    ak_registers_set (
        registers, AK_ROLE_SATURATION, lround (saturation * chip->component_u));
    ak_registers_set (registers, AK_ROLE_V_SATURATION,
        lround (saturation * chip->component_v));
  }
}

/* Detection must start from a norm that it may choose, and assignments may have
 * ruled out the planned one. */
static void
start_from_candidate (AkRegisters *registers)
{
  guint candidates = ak_registers_get_candidates (registers);

  if (candidates && !(candidates & 1u << ak_registers_get_norm (registers)))
    ak_registers_set_norm (registers, ak_norms_first (candidates));
}

static gboolean
check_rules (const AkRegisters *registers, GError **error)
{
  const AkChip *chip = registers->chip;
  const AkRule *rule = ak_registers_broken_rule (registers);

  return !rule ||
      ak_refuse (error, "The %s forbids %s=%d together with %s=%d", chip->name,
          ak_chip_field (chip, rule->when[0].role)->name,
          ak_registers_get (registers, rule->when[0].role),
          ak_chip_field (chip, rule->when[1].role)->name,
          ak_registers_get (registers, rule->when[1].role));
}

gboolean
ak_plan_registers (const AkChip *chip, const AkChipConfig *config,
    const AkTuning *tuning, AkRegisters *registers, GError **error)
{
  const AkSettings *settings = &config->settings;
  AkBalance balance = settings->balance;

  ak_registers_init (registers, chip);
  if (!plan_input (registers, config, error))
    return FALSE;
  plan_norm (registers, tuning);
  if (ak_norm_info (tuning->norm)->setup &&
      !ak_chip_field (chip, AK_ROLE_SETUP))
    balance = removing_setup (balance);
  plan_balance (registers, &balance);
  ak_registers_set (
      registers, AK_ROLE_AGC, settings->agc ? GAIN_CONTROL_ON : 0);
  ak_registers_set (
      registers, AK_ROLE_ACC, settings->acc ? GAIN_CONTROL_ON : 0);
  ak_registers_set (registers, AK_ROLE_NO_COLOR_KILLER,
      !settings->color_killer && !tuning->on_trial);
  ak_registers_set (registers, AK_ROLE_NO_SIGNAL_PICTURE, settings->no_signal);

  ak_registers_set_format (registers, config->size, settings->bus_width);
  ak_registers_set (registers, AK_ROLE_VBI_OUTPUT, AK_VBI_OUTPUT_LUMA);
  ak_registers_set (registers, AK_ROLE_DATA_LOW, FALSE);
  ak_registers_set (registers, AK_ROLE_SYNC_LOW, FALSE);

  if (!ak_registers_assign (registers, config->assignments, error))
    return FALSE;
  if (ak_registers_get (registers, AK_ROLE_DETECT))
    start_from_candidate (registers);
  return check_rules (registers, error);
}

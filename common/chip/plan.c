/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Checks a configuration against a chip's table, and works out each field. */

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

static guint
wanted_norms (const AkSettings *settings)
{
  return ak_norms_allowed (settings->norm, settings->candidates);
}

static gboolean
select_input (
    AkRegisters *registers, const AkChipConfig *config, GError **error)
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

/* Assignments can select another input, as SELSRC does on the AK8858. The norms
 * and the saturation depend on the input, so that much is applied first. */
static gboolean
plan_input (AkRegisters *registers, const AkChipConfig *config, GError **error)
{
  AkRegisters assigned;

  if (!select_input (registers, config, error))
    return FALSE;
  assigned = *registers;
  if (!ak_registers_assign (&assigned, config->assignments, error))
    return FALSE;
  ak_registers_set (
      registers, AK_ROLE_INPUT, ak_registers_get (&assigned, AK_ROLE_INPUT));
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
      !plan_input (&registers, config, error))
    return 0;
  norms &= ak_registers_norms (&registers);
  if (!norms)
    refuse_norm (&registers, config, error);
  return norms;
}

/* How many lines the chip's vertical blanking must grow by to cover all data.
 * There the signal passes as luma, untouched by the Y/C separation, the removal
 * of setup and the picture controls. */
static gint
vbi_extension (const AkChip *chip, AkScan scan)
{
  /* 525i has data up to line 22, and 625i has WSS in the first half of 23. */
  static const gint data_end[AK_N_SCANS] = {
    [AK_SCAN_525I] = AK_END_OF_LINE (22),
    [AK_SCAN_625I] = AK_MIDDLE_OF_LINE (23),
  };

  if (!chip->vbi_ends)
    return 0;
  return MAX (data_end[scan] - (*chip->vbi_ends)[scan][0] + 1, 0) / 2;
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
  /* The chip applies these to any norm, so they must follow the detected one.
   */
  ak_registers_set (registers, AK_ROLE_SETUP,
      info->setup && (!tuning->candidates || tuning->detected));
  ak_registers_set (registers, AK_ROLE_VBI_LENGTH,
      vbi_extension (registers->chip, info->scan));
  /* A comb needs a subcarrier that inverts from line to line, which NTSC-4.43
   * lacks. On PAL the same bit turns the phase correction on. */
  ak_registers_set (registers, AK_ROLE_COMB, tuning->norm != AK_NORM_NTSC_443);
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
    /* V's register is full first. Raising U beyond that would change the hue.
     */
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
  /* The scan for the norm, and the status, tell a wrong subcarrier by this. */
  ak_registers_set (registers, AK_ROLE_KILL_UNLOCKED_COLOR, TRUE);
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

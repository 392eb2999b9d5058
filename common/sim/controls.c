/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* From register fields to the decoder's stages. */

#include "common/sim/controls.h"

#include "common/chip/standard.h"

gboolean
ak_sim_tuning_allows (const AkSimTuning *tuning, AkScan scan)
{
  return (ak_norms_allowed (tuning->norm, tuning->candidates) &
             ak_norms_of_scan (scan)) != 0;
}

/* A chip that is set to the wrong number of lines still sees line sync. */
static guint
choose_candidates (const AkSimTuning *tuning)
{
  guint norms = ak_norms_allowed (tuning->norm, tuning->candidates);

  for (AkScan scan = 0; scan < AK_N_SCANS; scan++)
    if (!ak_sim_tuning_allows (tuning, scan))
      norms |= ak_registers_norms (tuning->registers) & ak_norms_of_scan (scan);
  if (norms & 1u << AK_NORM_NTSC)
    norms = (norms & ~(1u << AK_NORM_NTSC)) | 1u << AK_NORM_NTSC_J;
  return norms;
}

static AkSeparation
read_separation (const AkRegisters *registers)
{
  if (!ak_chip_field (registers->chip, AK_ROLE_COMB))
    return ak_registers_get (registers, AK_ROLE_SEPARATION);
  return ak_registers_get (registers, AK_ROLE_COMB) ? AK_SEPARATION_2D
                                                    : AK_SEPARATION_1D;
}

static AkCvbsControls
read_controls (const AkRegisters *registers)
{
  static const AkBandwidth luma[] = { AK_BANDWIDTH_FULL, AK_BANDWIDTH_NARROW,
    AK_BANDWIDTH_MEDIUM, AK_BANDWIDTH_WIDE };
  const AkField *sharpness = ak_chip_field (registers->chip, AK_ROLE_SHARPNESS);
  AkCvbsControls controls = {
    .separation = read_separation (registers),
    .phase_correction = ak_registers_get (registers, AK_ROLE_PHASE_CORRECTION),
    .luma_bandwidth = luma[ak_registers_get (registers, AK_ROLE_LUMA_FILTER)],
    .coring = ak_registers_get (registers, AK_ROLE_CORING),
    .yc_delay = -ak_registers_get (registers, AK_ROLE_LUMA_ADVANCE),
    .monochrome = ak_registers_get (registers, AK_ROLE_MONOCHROME),
  };

  if (sharpness)
    controls.sharpness =
        (gdouble) ak_registers_get_field (registers, sharpness) /
        ak_field_max (sharpness);
  if (ak_registers_get (registers, AK_ROLE_CHROMA_FILTER) % 2 &&
      !ak_registers_is_component (registers))
    controls.chroma_bandwidth = AK_BANDWIDTH_NARROW;
  return controls;
}

void
ak_sim_configure_decoder (AkCvbsDecoder *decoder, const AkSimTuning *tuning)
{
  AkCvbsControls controls = read_controls (tuning->registers);
  AkSettings settings = AK_SETTINGS_DEFAULT;

  settings.candidates = choose_candidates (tuning);
  settings.agc = tuning->agc;
  settings.acc = tuning->acc;
  settings.color_killer = tuning->color_killer;
  ak_cvbs_decoder_configure (decoder, &settings, &controls);
}

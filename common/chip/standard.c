/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The codes for subcarrier, colour system and line count. */

#include "common/chip/standard.h"

#include "common/chip/input.h"
#include "common/decoder/settings.h"

#define NORM(name) (1u << AK_NORM_##name)
#define PROGRESSIVE_NORMS (NORM (525P) | NORM (625P))
#define COMPONENT_NORMS \
  (NORM (NTSC) | NORM (NTSC_J) | NORM (PAL) | PROGRESSIVE_NORMS)

static const gint subcarriers[AK_N_NORMS] = {
  [AK_NORM_PAL_M] = 1,
  [AK_NORM_PAL_NC] = 2,
  [AK_NORM_NTSC_443] = 3,
  [AK_NORM_PAL] = 3,
  [AK_NORM_PAL_60] = 3,
  [AK_NORM_SECAM] = 3,
};

static const AkRole exclusions[AK_N_NORMS] = {
  [AK_NORM_PAL_M] = AK_ROLE_NOT_PAL_M,
  [AK_NORM_PAL_NC] = AK_ROLE_NOT_PAL_NC,
  [AK_NORM_NTSC_443] = AK_ROLE_NOT_NTSC_443,
  [AK_NORM_PAL_60] = AK_ROLE_NOT_PAL_60,
  [AK_NORM_SECAM] = AK_ROLE_NOT_SECAM,
};

guint
ak_norms_of_scan (AkScan scan)
{
  guint norms = 0;

  for (AkNorm norm = AK_NORM_NTSC; norm < AK_N_NORMS; norm++)
    if (ak_norm_info (norm)->scan == scan)
      norms |= 1u << norm;
  return norms;
}

static guint
norms_of_625_lines (void)
{
  return ak_norms_of_scan (AK_SCAN_625I) | NORM (625P);
}

static gboolean
has (guint norms, AkNorm norm)
{
  return (norms >> norm & 1) != 0;
}

guint
ak_registers_norms (const AkRegisters *registers)
{
  guint norms = AK_ALL_NORMS & ~PROGRESSIVE_NORMS;

  if (ak_registers_is_component (registers))
    return COMPONENT_NORMS;
  if (!ak_chip_allows (registers->chip, AK_ROLE_COLOR_SYSTEM, AK_COLOR_SECAM))
    norms &= ~NORM (SECAM);
  return norms;
}

/* Codes that name no norm, as for a monochrome signal, give the commonest one
 * with that many lines. SECAM has no one subcarrier, and only the AK8858's
 * datasheet says which code is reported for it, so that code is ignored. */
static AkNorm
decode (gint subcarrier, gint color, gboolean is_625, gboolean setup)
{
  guint norms = ak_norms_of_scan (is_625 ? AK_SCAN_625I : AK_SCAN_525I);

  if (is_625 && color == AK_COLOR_SECAM)
    return AK_NORM_SECAM;
  for (AkNorm norm = AK_NORM_NTSC_443; norm < AK_N_NORMS; norm++)
    if (has (norms, norm) && subcarriers[norm] == subcarrier &&
        (gint) ak_norm_info (norm)->color == color)
      return norm;
  if (is_625)
    return AK_NORM_PAL;
  return setup ? AK_NORM_NTSC : AK_NORM_NTSC_J;
}

static AkNorm
decode_component (gboolean progressive, gboolean is_625, gboolean setup)
{
  if (progressive)
    return is_625 ? AK_NORM_625P : AK_NORM_525P;
  return decode (0, AK_COLOR_COMPONENT, is_625, setup);
}

AkNorm
ak_registers_get_norm (const AkRegisters *registers)
{
  gboolean is_625 = ak_registers_get (registers, AK_ROLE_625_LINES);
  gboolean setup = ak_registers_get (registers, AK_ROLE_SETUP);

  if (ak_registers_is_component (registers))
    return decode_component (
        ak_registers_get (registers, AK_ROLE_PROGRESSIVE), is_625, setup);
  return decode (ak_registers_get (registers, AK_ROLE_SUBCARRIER),
      ak_registers_get (registers, AK_ROLE_COLOR_SYSTEM), is_625, setup);
}

void
ak_registers_set_norm (AkRegisters *registers, AkNorm norm)
{
  const AkNormInfo *info = ak_norm_info (norm);
  gboolean progressive = has (PROGRESSIVE_NORMS, norm);

  ak_registers_set (registers, AK_ROLE_SUBCARRIER, subcarriers[norm]);
  ak_registers_set (
      registers, AK_ROLE_COLOR_SYSTEM, progressive ? 0 : info->color);
  ak_registers_set (
      registers, AK_ROLE_625_LINES, has (norms_of_625_lines (), norm));
  ak_registers_set (registers, AK_ROLE_PROGRESSIVE, progressive);
}

AkNorm
ak_registers_get_detected (const AkRegisters *registers, guint candidates)
{
  gint subcarrier = ak_registers_get (registers, AK_ROLE_IS_SUBCARRIER);
  gboolean is_625 = ak_registers_get (registers, AK_ROLE_IS_625_LINES);

  if (!ak_registers_get (registers, AK_ROLE_IS_DETECTED) ||
      ak_registers_get (registers, AK_ROLE_IS_UNKNOWN_NORM))
    return AK_NORM_AUTO;
  /* Component signals seldom have setup, and NTSC mostly has. */
  if (ak_registers_is_component (registers))
    return decode_component (
        subcarrier == 1, is_625, !has (candidates, AK_NORM_NTSC_J));
  return decode (subcarrier,
      ak_registers_get (registers, AK_ROLE_IS_COLOR_SYSTEM), is_625,
      has (candidates, AK_NORM_NTSC) || !has (candidates, AK_NORM_NTSC_J));
}

void
ak_registers_set_detected (AkRegisters *registers, AkNorm norm)
{
  gboolean component = ak_registers_is_component (registers);

  ak_registers_set (registers, AK_ROLE_IS_DETECTED, norm != AK_NORM_AUTO);
  if (norm == AK_NORM_AUTO)
    return;
  ak_registers_set (registers, AK_ROLE_IS_SUBCARRIER,
      component ? has (PROGRESSIVE_NORMS, norm) : subcarriers[norm]);
  ak_registers_set (registers, AK_ROLE_IS_COLOR_SYSTEM,
      component ? AK_COLOR_COMPONENT : ak_norm_info (norm)->color);
  ak_registers_set (
      registers, AK_ROLE_IS_625_LINES, has (norms_of_625_lines (), norm));
}

guint
ak_registers_get_candidates (const AkRegisters *registers)
{
  guint candidates = ak_registers_norms (registers);

  for (AkNorm norm = AK_NORM_NTSC; norm < AK_N_NORMS; norm++)
    if (exclusions[norm] && ak_registers_get (registers, exclusions[norm]))
      candidates &= ~(1u << norm);
  if (ak_registers_get (registers, AK_ROLE_NOT_525_LINES))
    candidates &= norms_of_625_lines ();
  if (ak_registers_get (registers, AK_ROLE_NOT_625_LINES))
    candidates &= ~norms_of_625_lines ();
  return candidates;
}

static void
exclude_if_allowed (AkRegisters *registers, AkRole role)
{
  ak_registers_set (registers, role, TRUE);
  if (ak_registers_broken_rule (registers))
    ak_registers_set (registers, role, FALSE);
}

void
ak_registers_set_candidates (AkRegisters *registers, guint candidates)
{
  guint unwanted = ak_registers_norms (registers) & ~candidates;

  for (AkNorm norm = AK_NORM_NTSC; norm < AK_N_NORMS; norm++)
    if (exclusions[norm] && has (unwanted, norm))
      exclude_if_allowed (registers, exclusions[norm]);
  if (!(candidates & ~norms_of_625_lines ()))
    exclude_if_allowed (registers, AK_ROLE_NOT_525_LINES);
  if (!(candidates & norms_of_625_lines ()))
    exclude_if_allowed (registers, AK_ROLE_NOT_625_LINES);
}

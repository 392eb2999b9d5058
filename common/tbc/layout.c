/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reconciles what was measured with what the metadata states. */

#include "common/tbc/layout.h"

#include <math.h>

/* The programs scale to the standard levels, and a tape's own wander around
 * them. So measured levels count only when they are off by more than this share
 * of the depth of sync. */
#define LEVEL_TOLERANCE 0.2

/* White must be at least this far above black. */
#define LEAST_SPAN 4096

/* Stated levels contradict the measured sync beyond these: white as a multiple
 * of the height that sync implies, and black's distance from blanking as a
 * share of the depth of sync. Real tapes have white up to 1.2. */
#define LOWEST_WHITE 0.6
#define HIGHEST_WHITE 1.8
#define FURTHEST_BLACK 0.75

/* vhs-decode lowers its black level by a tenth, which leaves 2 IRE of setup. */
#define LEAST_SETUP 0.01

/* The furthest that a burst is from its usual column. */
#define MOST_BURST_SHIFT 24

/* These comparisons are false for NAN, which is a number that is not stated. */
static gboolean
is_level (gdouble level)
{
  return level >= 0 && level <= G_MAXUINT16;
}

static gboolean
differs (gdouble stated, gdouble actual)
{
  return fabs (stated - actual) > 0;
}

/* A name has only to agree in its line count: vhs-decode says PAL-M of other
 * Brazilian tapes too. */
gboolean
ak_tbc_parameters_fit (
    const AkTbcParameters *parameters, const AkTbcSystem *system)
{
  return !differs (parameters->width, system->width) &&
      !differs (parameters->height, system->height) &&
      (!parameters->system || parameters->system->scan == system->scan);
}

const AkTbcSystem *
ak_tbc_parameters_get_system (const AkTbcParameters *parameters)
{
  if (parameters->system &&
      ak_tbc_parameters_fit (parameters, parameters->system))
    return parameters->system;
  for (AkTbcSystemId id = 0; id < AK_TBC_N_SYSTEMS; id++) {
    if (parameters->width == ak_tbc_system (id)->width &&
        ak_tbc_parameters_fit (parameters, ak_tbc_system (id)))
      return ak_tbc_system (id);
  }
  return NULL;
}

static void
take_measurements (AkTbcLayout *layout, const AkTbcProbe *probe)
{
  gdouble standard_depth = layout->blanking - layout->sync_tip;
  gdouble scale = (probe->blanking - probe->sync_tip) / standard_depth;

  layout->edge = probe->edge;
  if (fabs (scale - 1) < LEVEL_TOLERANCE &&
      fabs (probe->blanking - layout->blanking) <
          LEVEL_TOLERANCE * standard_depth)
    return;
  layout->white = probe->blanking + (layout->white - layout->blanking) * scale;
  layout->blanking = probe->blanking;
  layout->sync_tip = probe->sync_tip;
}

/* Returns whether the stated levels can be used. They can if only white is too
 * high, since sync may have been crushed. */
static gboolean
compare_with_sync (AkTbcLayout *layout, const AkTbcProbe *probe,
    const AkTbcParameters *parameters)
{
  const AkTbcSystem *system = layout->system;
  gdouble depth = probe->blanking - probe->sync_tip;
  gdouble white = (parameters->white - probe->blanking) / depth *
      (system->blanking - system->sync_tip) /
      (system->white - system->blanking);
  gboolean are_usable = white > LOWEST_WHITE &&
      fabs (parameters->black - probe->blanking) < FURTHEST_BLACK * depth;

  layout->sync_contradicts_levels = !are_usable || white > HIGHEST_WHITE;
  return are_usable;
}

static void
take_stated_levels (AkTbcLayout *layout, const AkTbcProbe *probe,
    const AkTbcParameters *parameters)
{
  if (!is_level (parameters->black) || !is_level (parameters->white) ||
      parameters->white - parameters->black < LEAST_SPAN ||
      parameters->white - layout->blanking < LEAST_SPAN)
    return;
  if (probe && !compare_with_sync (layout, probe, parameters))
    return;
  layout->has_stated_levels = TRUE;
  layout->black = parameters->black;
  layout->white = parameters->white;
  if (parameters->blanking > layout->sync_tip &&
      parameters->white - parameters->blanking >= LEAST_SPAN)
    layout->blanking = parameters->blanking;
}

AkTbcLayout
ak_tbc_layout_make (const AkTbcProbe *probe, const AkTbcParameters *parameters)
{
  const AkTbcSystem *system =
      probe ? probe->system : ak_tbc_parameters_get_system (parameters);
  AkTbcLayout layout = { system, 0, system->width, system->sync_tip,
    system->blanking, 0, system->white };

  if (probe)
    take_measurements (&layout, probe);
  else if (fabs (parameters->burst_start - system->burst_start) <
      MOST_BURST_SHIFT)
    layout.edge = parameters->burst_start - system->burst_start;
  if (probe ? probe->is_subcarrier_locked : parameters->is_subcarrier_locked)
    layout.line_length += system->locked_drift;

  layout.black = layout.blanking;
  if (system->scan == AK_SCAN_525I)
    layout.black += AK_SETUP * (layout.white - layout.blanking);
  if (parameters)
    take_stated_levels (&layout, probe, parameters);
  return layout;
}

gboolean
ak_tbc_layout_has_setup (const AkTbcLayout *layout)
{
  return layout->black - layout->blanking >
      LEAST_SETUP * (layout->white - layout->blanking);
}

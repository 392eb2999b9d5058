/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What holds for a whole .tbc file: its system, the place of its lines, and its
 * levels. The samples and the metadata both have a say. The samples decide the
 * geometry, which they cannot be wrong about, and the metadata decides the
 * levels of black and white, which the samples do not show. */

#pragma once

#include "common/tbc/metadata.h"
#include "common/tbc/probe.h"

typedef struct
{
  const AkTbcSystem *system;
  gdouble edge; /* the column of line sync's leading edge on line 1 */
  gdouble line_length; /* in samples; a row's, unless they drift */
  gdouble sync_tip, blanking, black, white;
  gboolean has_stated_levels; /* black and white are the metadata's */
  gboolean sync_contradicts_levels; /* those that the metadata states */
} AkTbcLayout;

/* Whether @parameters could be those of a file in @system. */
gboolean ak_tbc_parameters_fit (
    const AkTbcParameters *parameters, const AkTbcSystem *system);

/* The system that @parameters describe by themselves, or NULL. */
const AkTbcSystem *ak_tbc_parameters_get_system (
    const AkTbcParameters *parameters);

/* One of @probe and @parameters may be NULL. The parameters must fit the
 * probe's system, or have one of their own. */
AkTbcLayout ak_tbc_layout_make (
    const AkTbcProbe *probe, const AkTbcParameters *parameters);

/* Whether black is above blanking. */
gboolean ak_tbc_layout_has_setup (const AkTbcLayout *layout);

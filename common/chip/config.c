/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The lifetime of a configuration. */

#include "common/chip/config.h"

static void
clear_assignment (gpointer data)
{
  AkAssignment *assignment = data;

  g_free (assignment->field);
  g_free (assignment->value);
}

GArray *
ak_assignments_new (void)
{
  GArray *array = g_array_new (FALSE, FALSE, sizeof (AkAssignment));

  g_array_set_clear_func (array, clear_assignment);
  return array;
}

void
ak_chip_config_copy (AkChipConfig *to, const AkChipConfig *from)
{
  ak_chip_config_clear (to);
  *to = *from;
  to->input = g_strdup (from->input);
  if (to->assignments)
    g_array_ref (to->assignments);
}

void
ak_chip_config_clear (AkChipConfig *config)
{
  g_clear_pointer (&config->input, g_free);
  g_clear_pointer (&config->assignments, g_array_unref);
}

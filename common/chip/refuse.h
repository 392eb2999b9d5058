/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Tells the user that a chip lacks something, and what it has instead. */

#pragma once

#include "common/chip/chip.h"

/* Sets @error, and is FALSE. */
#define ak_refuse(error, ...) \
  (g_set_error (error, AK_CHIP_ERROR, AK_CHIP_ERROR_SETTINGS, __VA_ARGS__), \
      FALSE)

static inline void
ak_list_append (GString *list, const gchar *item)
{
  g_string_append_printf (list, "%s%s", list->len ? ", " : "", item);
}

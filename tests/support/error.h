/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Checks what an error tells the user. */

#pragma once

#include "tests/support/check.h"

/* Clears @error, whose message must match the glob @pattern. */
static inline void
assert_error (GError **error, GQuark domain, gint code, const gchar *pattern)
{
  fail_unless (*error, "no error, but expected '%s'", pattern);
  fail_unless (g_error_matches (*error, domain, code) &&
          g_pattern_match_simple (pattern, (*error)->message),
      "got %d '%s', but expected %d '%s'", (*error)->code, (*error)->message,
      code, pattern);
  g_clear_error (error);
}

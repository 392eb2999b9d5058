/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Checks on ORC's kernels. */

#pragma once

#include "tests/support/check.h"

#include <orc/orc.h>

/* ORC falls back to C in silence when the target lacks a rule for an opcode. */
static inline void
assert_orc_compiles (const gchar *path)
{
  g_autofree gchar *source = NULL;
  OrcProgram **programs;
  gint count;

  orc_init ();
  fail_unless (g_file_get_contents (path, &source, NULL, NULL));
  count = orc_parse (source, &programs);
  fail_unless (count > 0);
  for (gint i = 0; i < count; i++) {
    fail_unless (
        ORC_COMPILE_RESULT_IS_SUCCESSFUL (orc_program_compile (programs[i])),
        "%s: %s", orc_program_get_name (programs[i]),
        orc_program_get_error (programs[i]));
    orc_program_free (programs[i]);
  }
  free (programs);
}

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A fuzzer's input, read as a row of choices. Past its end they are all 0. */

#pragma once

#include <glib.h>

typedef struct
{
  const guint8 *data;
  gsize size;
} Script;

int LLVMFuzzerTestOneInput (const guint8 *data, gsize size);

static inline guint
take (Script *script)
{
  if (!script->size)
    return 0;
  script->size--;
  return *script->data++;
}

static inline guint
take_word (Script *script)
{
  guint low = take (script);

  return low | take (script) << 8;
}

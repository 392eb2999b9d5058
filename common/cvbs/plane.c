/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Memory for planes. */

#include "common/cvbs/plane.h"

#include <stdlib.h>
#include <string.h>

gpointer
ak_alloc_aligned (gsize size)
{
  gpointer memory;

  if (posix_memalign (&memory, G_ALIGNOF (AkSamples), size) != 0)
    g_error ("Could not allocate %" G_GSIZE_FORMAT " bytes", size);
  return memset (memory, 0, size);
}

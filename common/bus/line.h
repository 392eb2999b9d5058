/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One GPIO output. Levels are those on the pin, whatever its polarity. */

#pragma once

#include <glib.h>

typedef struct AkLine AkLine;

typedef struct
{
  gboolean (*set) (AkLine *line, gboolean high, GError **error);
  void (*free) (AkLine *line);
} AkLineOps;

struct AkLine
{
  const AkLineOps *ops;
};

static inline gboolean
ak_line_set (AkLine *line, gboolean high, GError **error)
{
  return line->ops->set (line, high, error);
}

static inline void
ak_line_free (AkLine *line)
{
  line->ops->free (line);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AkLine, ak_line_free)

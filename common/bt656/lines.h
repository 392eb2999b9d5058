/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The lines that line sync has found, in a ring. A line's index counts from the
 * start of the stream; its number in a frame is decided later, by placement. */

#pragma once

#include "common/bt656/form.h"
#include "common/bt656/window.h"

typedef struct
{
  gint64 position; /* of its SAV */
  const AkForm *form; /* NULL: there is no such line */
  guint8 flags; /* F and V */
  guint8 known; /* a code gave the flags */
  guint8 doubtful; /* its EAV and its SAV disagree on them */
  guint8 intact; /* its samples can be used */
  guint8 odd_blanking; /* the blanking before it is far from the usual length */
  guint8 after_jump; /* the count of lines before it is a guess */
} AkLine;

/* More than the eight frames of 625 lines that show a quarter frame rate. */
#define AK_LINES_CAPACITY 8192

typedef struct
{
  AkLine ring[AK_LINES_CAPACITY];
  gint64 start, end; /* of the present lock, and so far */
  const AkForm *form; /* of the newest line */
  guint width;
  gint pitch; /* the usual bytes from one line to the next */
} AkLines;

/* A line that is not held reads as one without a form. */
static inline const AkLine *
ak_lines_get (const AkLines *lines, gint64 index)
{
  static const AkLine none;

  if (index < lines->start || index >= lines->end ||
      index < lines->end - AK_LINES_CAPACITY)
    return &none;
  return &lines->ring[(guint64) index % AK_LINES_CAPACITY];
}

/* The samples in a line, blanking included. */
static inline gint
ak_lines_samples (const AkLines *lines)
{
  return lines->pitch / ak_form_sample_size (lines->form);
}

/* Returns the new line, to be filled in. */
static inline AkLine *
ak_lines_append (AkLines *lines)
{
  return &lines->ring[(guint64) lines->end++ % AK_LINES_CAPACITY];
}

/* The bytes after the line's SAV, or NULL if they are damaged or gone. */
static inline const guint8 *
ak_line_samples (const AkLine *line, const AkWindow *window, guint width)
{
  if (!line->intact)
    return NULL;
  return ak_window_find (window,
      line->position + ak_form_code_size (line->form),
      width * ak_form_sample_size (line->form) - ak_form_overhang (line->form));
}

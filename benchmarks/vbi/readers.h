/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* vbiextract and its peers behind one interface. */

#pragma once

#include "tests/vbi/lines.h"

/* The two lines that carry @service in each of a run of frames. */
typedef struct
{
  AkVbiService service; /* AK_VBI_CC1 stands for both fields */
  guint n_frames;
  guint8 (*lines)[2][AK_WIDTH];
} Clip;

typedef struct
{
  const gchar *name;
  guint services; /* a bit for each that it reads */
  /* Plays @clip @rounds times. Sets each of @words to what it read from a
   * frame's first line or second, and leaves it alone where it read nothing.
   * Returns the CPU seconds that reading took. */
  gdouble (*read) (const Clip *clip, guint rounds, gint (*words)[2]);
} Reader;

extern const Reader readers[];
extern const guint n_readers;

gdouble thread_seconds (void);

/* Filters the grey frames of @size in a file. Returns the CPU seconds. */
gdouble run_ffmpeg (
    const gchar *path, const gchar *size, const gchar *filter, gchar **output);

/* CPU seconds for @element to pass @clip @rounds times, in the top rows of
 * frames whose other rows hold picture. */
gdouble time_element (const gchar *element, const gchar *format, guint width,
    const Clip *clip, guint rounds, gint (*words)[2]);

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Writes the numbered recordings. The analog ones are hacktv's colour bars with
 * the patch painted in. */

#include "tests/elements/numbered.h"

#include "tests/support/check.h"

#include <math.h>

#define N_LINES 525
#define FIELD_2 263 /* lines after field 1 */
#define PATCH_LINE 100
#define PATCH_LINES 20
#define PATCH_ROW (2 * (PATCH_LINE + PATCH_LINES / 2 - 22))

/* A frame's patch, as a share of the way from blanking to white. The decoders
 * may or may not take off a setup of 7.5 %, so the steps are wide. */
#define FIRST_LEVEL 0.2
#define LEVEL_STEP 0.065
#define SETUP 0.075

/* hacktv's levels. Blanking is at 0. */
#define WHITE (32767 * 100.0 / 140)

static gboolean
is_patch_line (guint line)
{
  guint in_field = line > FIELD_2 ? line - FIELD_2 : line;

  return in_field >= PATCH_LINE && in_field < PATCH_LINE + PATCH_LINES;
}

static gdouble
patch_level (guint frame)
{
  return FIRST_LEVEL + LEVEL_STEP * frame;
}

gint
read_frame_number (GstBuffer *frame)
{
  guint8 luma = 0;
  gdouble number;

  gst_buffer_extract (frame, PATCH_ROW * 1440 + 721, &luma, 1);
  number = ((luma - 16) / 219.0 - FIRST_LEVEL) / LEVEL_STEP;
  return fabs (number - round (number)) < 0.3 ? (gint) lround (number) : -1;
}

static void
save (const gchar *path, gconstpointer data, gsize size)
{
  fail_unless (g_file_set_contents_full (
      path, data, (gssize) size, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
}

/* The four bytes of a timing code, by table 2 of BT.656. */
static void
write_code (guint8 *at, guint line, guint h)
{
  guint f = line < 4 || line > 265;
  guint v = line < 20 || (line > 263 && line < 283);

  at[0] = 0xff;
  at[1] = at[2] = 0;
  at[3] = 0x80 | f << 6 | v << 5 | h << 4 | (v ^ h) << 3 | (f ^ h) << 2 |
      (f ^ v) << 1 | (f ^ v ^ h);
}

void
record_numbered_capture (const gchar *path)
{
  const gsize pitch = 1716, n_lines = (gsize) N_LINES * RECORDED_FRAMES;
  g_autofree guint8 *data = g_malloc (pitch * n_lines);

  for (guint i = 0; i < n_lines; i++) {
    guint8 *at = data + i * pitch;
    guint line = i % N_LINES + 1;

    for (guint x = 0; x < pitch; x++)
      at[x] = x % 2 ? 16 : 128;
    for (guint x = 277; x < pitch && is_patch_line (line); x += 2)
      at[x] = lround (16 + 219 * patch_level (i / N_LINES));
    write_code (at, line, 1);
    write_code (at + 272, line, 0);
  }
  save (path, data, pitch * n_lines);
}

/* hacktv's signal with @width samples to a line. */
static gint16 *
make_composite (const gchar *path, gsize width)
{
  gchar *bytes = NULL;
  gint16 *samples;

  record_hacktv (path, width);
  fail_unless (g_file_get_contents (path, &bytes, NULL, NULL));
  samples = (gpointer) bytes;
  for (guint i = 0; i < N_LINES * RECORDED_FRAMES; i++) {
    gdouble level = SETUP + (1 - SETUP) * patch_level (i / N_LINES);

    if (!is_patch_line (i % N_LINES + 1))
      continue;
    for (gsize x = width / 3; x < width * 3 / 4; x++)
      samples[i * width + x] = (gint16) (WHITE * level);
  }
  return samples;
}

#define N_SAMPLES ((gsize) 858 * N_LINES * RECORDED_FRAMES)

void
record_numbered_composite (const gchar *path)
{
  g_autofree gint16 *samples = make_composite (path, 858);

  save (path, samples, N_SAMPLES * sizeof *samples);
}

void
record_numbered_carrier (const gchar *path)
{
  g_autofree gint16 *samples = make_composite (path, 858);
  g_autofree gint16 *iq = g_new (gint16, 2 * N_SAMPLES);
  /* From sync to white is 4 MHz. */
  const gdouble radians_per_code = 2 * G_PI * 4e6 / 13.5e6 / 32767;
  gdouble phase = 0;

  for (gsize i = 0; i < N_SAMPLES; i++) {
    phase = fmod (phase + radians_per_code * (samples[i] - 7000), 2 * G_PI);
    iq[2 * i] = (gint16) (20000 * cosf ((gfloat) phase));
    iq[2 * i + 1] = (gint16) (20000 * sinf ((gfloat) phase));
  }
  save (path, iq, 2 * N_SAMPLES * sizeof *iq);
}

void
record_numbered_tbc (const gchar *path)
{
  const gsize width = 910, n_lines = (gsize) 2 * FIELD_2 * RECORDED_FRAMES;
  g_autofree gint16 *samples = make_composite (path, width);
  g_autofree guint16 *words = g_new (guint16, width * n_lines);

  for (gsize i = 0; i < n_lines; i++) {
    /* The last line of a frame is padding, and repeats the one before. */
    gsize frame = i / (N_LINES + 1);
    gsize line = frame * N_LINES + MIN (i % (N_LINES + 1), N_LINES - 1);

    for (gsize x = 0; x < width; x++) {
      gdouble word = 15360 + samples[line * width + x] / WHITE * 35840;

      words[i * width + x] = GUINT16_TO_LE (CLAMP (word, 0, 65535));
    }
  }
  save (path, words, width * n_lines * sizeof *words);
}

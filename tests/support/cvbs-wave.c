/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Sampled video signals. */

#include "tests/support/cvbs-wave.h"

#include "common/cvbs/samples.h"

#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>

Wave *
wave_new_like (const Wave *model, gsize length)
{
  Wave *wave = g_memdup2 (model, sizeof *model);

  wave->length = length;
  wave->volts = g_new0 (gfloat, length * wave->connection);
  return wave;
}

Wave *
wave_copy (const Wave *wave)
{
  Wave *copy = wave_new_like (wave, wave->length);

  memcpy (copy->volts, wave->volts,
      wave->length * wave->connection * sizeof (gfloat));
  return copy;
}

void
wave_free (Wave *wave)
{
  g_free (wave->volts);
  g_free (wave);
}

void
wave_append (Wave *wave, const Wave *other, gdouble from, gdouble to)
{
  gsize n = wave->connection, first = from * other->rate;
  gsize count = MIN (to * other->rate, other->length) - first;

  wave->volts = g_renew (gfloat, wave->volts, (wave->length + count) * n);
  memcpy (wave->volts + wave->length * n, other->volts + first * n,
      count * n * sizeof (gfloat));
  wave->length += count;
}

void
wave_join (Wave *wave, Wave *other)
{
  wave_append (wave, other, 0, G_MAXINT);
  wave_free (other);
}

Wave *
wave_cut (Wave *wave, gdouble from, gdouble to)
{
  Wave *part = wave_new_like (wave, 0);

  wave_append (part, wave, from, to);
  wave_free (wave);
  return part;
}

/* Returns a code from 0 to twice @half_range. */
static inline guint32
quantize (gfloat volts, gint64 half_range)
{
  gint64 code = (gint64) ((volts / 1.25 + 1) * (gdouble) half_range + 0.5);

  return CLAMP (code, 0, 2 * half_range - 1);
}

static void
write_integers (const Wave *wave, AkSampleFormat format, guint8 *out)
{
  gsize size = ak_sample_info (format)->size;
  gint64 half_range = (gint64) ak_sample_info (format)->half_range;
  gboolean is_unsigned = format == AK_SAMPLE_U8 || format == AK_SAMPLE_U16LE;

  for (gsize i = 0; i < wave->length * wave->connection; i++) {
    guint32 code =
        quantize (wave->volts[i], half_range) - (is_unsigned ? 0 : half_range);

    if (format == AK_SAMPLE_S16BE)
      code = GUINT16_SWAP_LE_BE (code);
    memcpy (out + i * size, &code, sizeof code);
  }
}

GBytes *
wave_to_bytes (const Wave *wave, AkSampleFormat format)
{
  gsize count = wave->length * wave->connection;
  gsize size = count * ak_sample_info (format)->size;
  gpointer data = g_malloc (size + sizeof (guint32));

  if (format == AK_SAMPLE_F32LE) {
    memcpy (data, wave->volts, size);
  } else if (format == AK_SAMPLE_F64LE) {
    for (gsize i = 0; i < count; i++)
      ((gdouble *) data)[i] = wave->volts[i];
  } else {
    write_integers (wave, format, data);
  }
  return g_bytes_new_take (data, size);
}

Wave *
wave_from_hacktv (
    const gchar *mode, guint rate, guint frames, const gchar *options)
{
  g_autofree gchar *command =
      g_strdup_printf ("hacktv -m %s -s %u -t float -o - %s test:colourbars",
          mode, rate, options);
  gboolean is_525 = g_str_equal (mode, "ntsc") || g_str_equal (mode, "525pal");
  gdouble line_time = round (rate / (is_525 ? 4.5e6 / 286 : 15625)) / rate;
  Wave model = { NULL, 0, AK_CONNECTION_COMPOSITE, rate, line_time,
    line_time * (is_525 ? 262.5 : 312.5) };
  Wave *wave =
      wave_new_like (&model, lround (2 * frames * model.field_time * rate));
  g_autoptr (GError) error = NULL;
  g_auto (GStrv) argv = NULL;
  FILE *output;
  GPid pid;
  gint fd;

  if (!g_shell_parse_argv (command, NULL, &argv, &error) ||
      !g_spawn_async_with_pipes (NULL, argv, NULL,
          G_SPAWN_SEARCH_PATH | G_SPAWN_STDERR_TO_DEV_NULL |
              G_SPAWN_DO_NOT_REAP_CHILD,
          NULL, NULL, &pid, NULL, &fd, NULL, &error))
    g_error ("%s", error->message);
  output = fdopen (fd, "r");
  if (fread (wave->volts, sizeof (gfloat), wave->length, output) < wave->length)
    g_error ("Too little output from '%s'", command);
  /* It has no end of its own. */
  kill (pid, SIGKILL);
  waitpid (pid, NULL, 0);
  fclose (output);
  return wave;
}

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The demodulator.
 *
 * Random bytes hold no carrier, so the input is a script that sends lines of a
 * crude signal, moves its carrier and levels, and puts garbage between them. */

#include "common/rf/demodulator.h"
#include "common/rf/rfformat.h"
#include "tests/fuzz/script.h"

#include <math.h>

#define MOST_SAMPLES 400000
#define LONGEST_LINE 2560

typedef struct
{
  Script script;
  AkRfSettings settings;
  AkRfDemodulator *demodulator;
  gsize sent; /* samples */
  gdouble phase, carrier, deviation; /* in cycles, and cycles a sample */
  gfloat level, depth;
} Source;

/* NOLINTBEGIN(*.Malloc): the analyzer does not know g_auto. */
static void
read_batches (Source *source)
{
  g_autofree gint16 *samples =
      g_new (gint16, AK_RF_BATCH * ak_rf_rates_of (&source->settings).up);

  while (ak_rf_demodulator_can_read (source->demodulator))
    ak_rf_demodulator_read (source->demodulator, samples);
  g_assert_false (
      isnan (ak_rf_demodulator_get_status (source->demodulator).level));
}
/* NOLINTEND(*.Malloc) */

static void
send_bytes (Source *source, const guint8 *bytes, gsize size)
{
  source->sent += size / sizeof (gfloat);
  for (gsize at = 0; at < size;) {
    at += ak_rf_demodulator_feed (source->demodulator, bytes + at, size - at);
    if (ak_rf_demodulator_can_read (source->demodulator))
      read_batches (source);
  }
}

/* The loop that makes the samples is no guide for the fuzzer. */
#ifdef __clang__
__attribute__ ((no_sanitize ("coverage", "address", "undefined")))
#endif
static gsize
draw_line (Source *source, gfloat *values)
{
  guint period = source->settings.rate / 15625;
  gsize count = 0;

  for (guint x = 0; x < period; x++) {
    gfloat video = x < period / 14 ? 0 : x < period / 6 ? 0.3f : 0.7f;
    gfloat size = source->level * (1 - source->depth * video);

    source->phase =
        fmod (source->phase + source->carrier + source->deviation * video, 1);
    values[count++] = size * cosf (2 * G_PI * source->phase);
    if (source->settings.format == AK_RF_FORMAT_CF32LE)
      values[count++] = size * sinf (2 * G_PI * source->phase);
  }
  return count;
}

static void
send_lines (Source *source)
{
  gfloat values[2 * LONGEST_LINE];

  for (guint n = take (&source->script); n > 0 && source->sent < MOST_SAMPLES;
       n--)
    send_bytes (
        source, (guint8 *) values, draw_line (source, values) * sizeof *values);
}

static void
send_garbage (Source *source)
{
  guint8 bytes[4096];
  gsize period = 1 + take (&source->script) % 16;

  for (gsize i = 0; i < sizeof bytes; i++)
    bytes[i] = i < period ? take (&source->script) : bytes[i - period];
  send_bytes (source, bytes, take_word (&source->script) % sizeof bytes);
}

static void
retune (Source *source)
{
  source->carrier += (gint8) take (&source->script) / 1024.0;
  source->deviation *= take (&source->script) / 128.0;
  source->level = ldexpf (0.5f, (gint8) take (&source->script) / 2);
}

static void
restart (Source *source)
{
  ak_rf_demodulator_restart (source->demodulator);
}

static AkRfSettings
take_settings (Script *script)
{
  static const gdouble rates[] = { 2e6, 2.4e6, 10e6, 20e6, 40e6 };
  guint a = take (script), b = take (script), c = take (script);
  AkRfSettings settings = { a % AK_RF_N_MODULATIONS,
    a & 4 ? AK_RF_FORMAT_CF32LE : (AkRfFormat) AK_SAMPLE_F32LE,
    rates[b % G_N_ELEMENTS (rates)], .sideband = c % 3, .emphasis = c / 3 % 4 };
  AkRfFormatInfo other;

  if (a & 8 && ak_rf_format_nth (a >> 4, &other))
    settings.format = other.format;
  if (c & 128) {
    settings.carrier_offset = (gint8) take (script) * 2e5;
    settings.bandwidth = take (script) * 2e5;
  }
  return settings;
}

int
LLVMFuzzerTestOneInput (const guint8 *data, gsize size)
{
  static void (*const steps[]) (
      Source *) = { send_lines, send_lines, send_garbage, retune, restart };
  Source source = { { data, size }, .level = 0.5f };
  gboolean is_am;

  source.settings = take_settings (&source.script);
  is_am = source.settings.modulation == AK_RF_AM;
  source.carrier = is_am ? 0.1 : 6.76e6 / source.settings.rate;
  source.deviation = is_am ? 0 : 1.14e6 / source.settings.rate;
  source.depth = is_am ? 0.8f : 0;
  source.demodulator = ak_rf_demodulator_new (&source.settings);
  while (source.script.size && source.sent < MOST_SAMPLES)
    steps[take (&source.script) % G_N_ELEMENTS (steps)](&source);
  ak_rf_demodulator_finish (source.demodulator);
  read_batches (&source);
  g_free (ak_rf_demodulator_explain_silence (source.demodulator));
  ak_rf_demodulator_free (source.demodulator);
  return 0;
}

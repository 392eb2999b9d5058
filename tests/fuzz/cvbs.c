/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The composite decoder.
 *
 * Random bytes never have sync, so the input is a script that sends lines and
 * fields of a crude signal, bends its timing and levels, and sets controls. */

#include "common/cvbs/decoder.h"
#include "common/cvbs/input.h"
#include "tests/fuzz/script.h"

#include <math.h>
#include <string.h>

#define MOST_SAMPLES 1000000
#define LONGEST_LINE 4400

typedef struct
{
  Script script;
  AkSampling sampling;
  AkCvbsDecoder *decoder;
  gsize sent; /* samples */
  guint last_number;
  guint lines_out;

  guint period, chunk;
  gfloat gain, offset, picture, chroma;
  gdouble cycles, phase, swing;
} Source;

static void
check_line (const AkCvbsLine *line, gpointer user_data)
{
  Source *source = user_data;
  AkWriter writer = { line->raster, 8 };
  guint8 out[4 * AK_WIDTH];

  if (!line->new_raster)
    g_assert_cmpuint (
        line->number, ==, source->last_number % line->raster->lines + 1);
  source->last_number = line->number;
  g_assert_true (
      line->position > -AK_MAX_PERIOD && line->position < source->sent);
  /* No line is that short, and a jump makes up less than a frame. */
  g_assert_cmpuint (++source->lines_out, <, source->sent / 100 + AK_MAX_LINES);
  g_assert_true (isfinite (ak_cvbs_decoder_get_status (source->decoder).gain));
  ak_writer_write_line (&writer, line->number, line->kind, line->pixels, out);
}

static void
send_bytes (Source *source, const guint8 *bytes, gsize size)
{
  source->sent += size / ak_sampling_stride (&source->sampling) + 1;
  for (gsize at = 0; at < size; at += source->chunk)
    ak_cvbs_decoder_push (
        source->decoder, bytes + at, MIN (source->chunk, size - at));
}

/* The loop that makes the samples is no guide for the fuzzer. */
#ifdef __clang__
__attribute__ ((no_sanitize ("coverage", "address", "undefined")))
#endif
static gsize
draw_line (const Source *source, const gdouble widths[2], guint8 *bytes)
{
  AkSampleFormat format = source->sampling.format;
  gsize size = ak_sample_info (format)->size, filled = 0;
  gfloat scale = format == AK_SAMPLE_F32LE ? 1 : size == 1 ? 100 : 25000;
  guint32 sign =
      format == AK_SAMPLE_U8 ? 0x80 : (format == AK_SAMPLE_U16LE) << 15;
  guint period = source->period;

  for (guint x = 0; x < period; x++) {
    gdouble way = (gdouble) x / period, volts = 0;
    gdouble cycles = source->phase + source->cycles * way;
    gdouble triangle = 4 * fabs (cycles - (gint) cycles - 0.5) - 1;
    union
    {
      gfloat real;
      guint32 bits;
    } sample;

    if (way < widths[0] || (way >= 0.5 && way < 0.5 + widths[1]))
      volts = -0.3;
    else if (widths[1] == 0 && way > 0.085 && way < 0.97)
      volts = source->chroma * triangle + (way > 0.16) * source->picture;
    sample.real = (volts * source->gain + source->offset) * scale;
    if (format != AK_SAMPLE_F32LE)
      sample.bits = (gint) CLAMP (sample.real, -1e6f, 1e6f) ^ sign;
    for (gsize i = 0; i < size * source->sampling.connection; i++)
      bytes[filled++] = sample.bits >> i % size * 8;
  }
  return filled;
}

/* Each half starts with a pulse of the given share of a line. */
static void
send_lines (Source *source, guint count, gdouble first, gdouble second)
{
  static guint8 bytes[LONGEST_LINE * AK_CONNECTION_COMPONENT * sizeof (gint64)];

  for (; count > 0 && source->sent < MOST_SAMPLES; count--) {
    send_bytes (
        source, bytes, draw_line (source, (gdouble[]){ first, second }, bytes));
    source->swing = -source->swing;
    source->phase =
        1 + fmod (source->phase + source->cycles + source->swing, 1);
  }
}

static void
send_plain_lines (Source *source, guint count)
{
  send_lines (source, count, 0.074, 0);
}

static void
send_frame (Source *source)
{
  guint kind = take (&source->script), lines = kind & 1 ? 625 : 525;

  send_plain_lines (source, 5);
  send_lines (source, kind & 2 ? 6 : 3, 0.43, 0.43);
  if (kind & 2) {
    send_plain_lines (source, lines - 11);
    return;
  }
  send_plain_lines (source, lines / 2 - 8 + (kind >> 3 & 3));
  if (kind & 4)
    return;
  send_plain_lines (source, 5);
  send_lines (source, 1, 0.074, 0.43);
  send_lines (source, 2, 0.43, 0.43);
  send_lines (source, 1, 0.43, 0.04);
  send_plain_lines (source, lines / 2 - 8);
}

static void
send_odd_lines (Source *source)
{
  guint count = take (&source->script);
  gdouble first = take (&source->script) / 256.0;

  send_lines (source, count, first, take (&source->script) / 512.0);
}

static void
send_garbage (Source *source)
{
  guint8 bytes[4096];
  gsize period = 1 + take (&source->script) % 16;
  gsize size = take_word (&source->script) % sizeof bytes;

  for (gsize i = 0; i < sizeof bytes; i++)
    bytes[i] = i < period ? take (&source->script) : bytes[i - period];
  for (guint n = 1 + take (&source->script) % 64; n > 0; n--)
    send_bytes (source, bytes, size);
}

static void
set_timing (Source *source)
{
  guint how = take (&source->script), period = take_word (&source->script);

  source->period = how & 1 ? period : source->period + period % 64 - 32;
  source->period = CLAMP (source->period % 8192, 200, LONGEST_LINE);
  source->chunk = 61 + 256 * (how >> 1);
}

static gfloat
take_level (Source *source)
{
  gfloat level = (gint8) take (&source->script) / 64.0f;
  guint scale = take (&source->script);

  return scale < 160 ? level : ldexpf (level, (gint) scale - 208);
}

static void
set_levels (Source *source)
{
  source->gain = take_level (source);
  source->offset = take_level (source);
  source->picture = take_level (source);
}

static void
set_color (Source *source)
{
  static const gdouble usual[] = { 227.5, 283.75, 227.25, 229.25, 281.8 };
  guint how = take (&source->script);

  source->cycles =
      usual[how % G_N_ELEMENTS (usual)] + (gint8) take (&source->script) / 32.0;
  source->swing = (how >> 6) / 8.0;
  source->chroma = take_level (source);
}

static void
set_controls (Source *source)
{
  guint norm = take (&source->script), a = take_word (&source->script);
  guint b = take_word (&source->script);
  AkSettings settings = { norm % AK_N_NORMS,
    norm & 128 ? take_word (&source->script) & AK_ALL_NORMS : AK_ALL_NORMS,
    { (a & 1) * -1.0, (a & 2) * 1.0, (a & 4) / 2.0, (a & 8) / 8.0 }, !(a & 16),
    !(a & 32), !(a & 64), (a >> 7) % 3, 8 };
  AkCvbsControls controls = { b % 4, b / 3 % 3, b >> 4 & 3, b >> 6 & 3,
    b >> 8 & 1, b >> 9 & 15, (gint) (a >> 9) % 7 - AK_MAX_YC_DELAY, b >> 13 & 1,
    b >> 14 & 1, b / 9 % 3, b >> 15, .ten_bits = a >> 15 };

  ak_cvbs_decoder_configure (source->decoder, &settings, &controls);
}

int
LLVMFuzzerTestOneInput (const guint8 *data, gsize size)
{
  static void (*const steps[]) (Source *) = { send_frame, send_frame,
    send_odd_lines, send_garbage, set_timing, set_levels, set_color,
    set_controls };
  static const gdouble rates[] = { 0, 0, 10e6, AK_MIN_SAMPLE_RATE,
    AK_MAX_SAMPLE_RATE };
  Source source = { { data, size }, .period = 640, .chunk = 4096, .gain = 1,
    .picture = 0.4f, .chroma = 0.15f, .cycles = 227.5 };
  guint form = take (&source.script);

  source.sampling = (AkSampling){ form % AK_N_SAMPLE_FORMATS,
    1 + form / AK_N_SAMPLE_FORMATS % 3,
    rates[take (&source.script) % G_N_ELEMENTS (rates)] };
  source.decoder = ak_cvbs_decoder_new (&source.sampling, check_line, &source);
  while (source.script.size && source.sent < MOST_SAMPLES)
    steps[take (&source.script) % G_N_ELEMENTS (steps)](&source);
  ak_cvbs_decoder_finish (source.decoder);
  g_free (ak_cvbs_decoder_explain_no_signal (source.decoder));
  ak_cvbs_decoder_free (source.decoder);
  return 0;
}

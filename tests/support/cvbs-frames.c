/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs the decoder, and measures what comes out. */

#include "tests/support/cvbs-frames.h"

#include <math.h>
#include <string.h>

#define BORDER 8

typedef struct
{
  AkCvbsDecoder *decoder;
  const Decoding *decoding;
  GPtrArray *frames;
  Frame *frame;
  guint n_lines, last_number;
} Collector;

typedef struct
{
  gdouble n, sum, squares;
} Moments;

static void
collect (const AkCvbsLine *line, gpointer user_data)
{
  Collector *collector = user_data;
  Frame *frame = collector->frame;

  if (line->new_raster)
    frame->n_lines = frame->n_with_signal = 0;
  else
    g_assert_cmpuint (
        line->number, ==, collector->last_number % line->raster->lines + 1);
  collector->last_number = line->number;
  collector->n_lines++;

  if (line->kind == AK_PIXELS_UYVY)
    memcpy (frame->lines[line->number], line->pixels, sizeof frame->lines[0]);
  frame->n_with_signal += line->has_signal;
  frame->n_lines++;
  if (line->number < line->raster->lines)
    return;

  frame->raster = *line->raster;
  frame->status = ak_cvbs_decoder_get_status (collector->decoder);
  if (frame->n_lines == line->raster->lines)
    g_ptr_array_add (collector->frames, frame);
  else
    g_free (frame);
  collector->frame = g_new0 (Frame, 1);
  if (collector->decoding->later_settings)
    ak_cvbs_decoder_configure (collector->decoder,
        collector->decoding->later_settings, &collector->decoding->controls);
}

Decoded *
decode_bytes (GBytes *bytes, AkConnection connection, Decoding decoding)
{
  Collector collector = { NULL, &decoding, g_ptr_array_new (),
    g_new0 (Frame, 1) };
  g_autoptr (AkCvbsDecoder) decoder = ak_cvbs_decoder_new (
      &(AkSampling){ decoding.format, connection, decoding.rate }, collect,
      &collector);
  gsize size, chunk = decoding.chunk_size ? decoding.chunk_size : G_MAXINT;
  const guint8 *data = g_bytes_get_data (bytes, &size);
  Decoded *decoded = g_new (Decoded, 1);

  collector.decoder = decoder;
  ak_cvbs_decoder_configure (decoder,
      decoding.settings ? decoding.settings : &AK_SETTINGS_DEFAULT,
      &decoding.controls);
  for (gsize at = 0; at < size; at += chunk)
    ak_cvbs_decoder_push (decoder, data + at, MIN (chunk, size - at));
  ak_cvbs_decoder_finish (decoder);

  g_free (collector.frame);
  decoded->n_frames = collector.frames->len;
  decoded->frames = (Frame **) g_ptr_array_free (collector.frames, FALSE);
  decoded->n_lines = collector.n_lines;
  decoded->rate = ak_cvbs_decoder_get_sample_rate (decoder);
  decoded->format = ak_cvbs_decoder_get_sampling (decoder).format;
  decoded->warning = ak_cvbs_decoder_take_warning (decoder);
  decoded->note = ak_cvbs_decoder_take_note (decoder);
  decoded->complaint = ak_cvbs_decoder_explain_no_signal (decoder);
  return decoded;
}

Decoded *
decode (const Wave *wave, Decoding decoding)
{
  g_autoptr (GBytes) bytes = wave_to_bytes (wave, decoding.format);

  return decode_bytes (bytes, wave->connection, decoding);
}

Decoded *
decode_once (Wave *wave, Decoding decoding)
{
  Decoded *decoded = decode (wave, decoding);

  wave_free (wave);
  return decoded;
}

void
decoded_free (Decoded *decoded)
{
  for (guint i = 0; i < decoded->n_frames; i++)
    g_free (decoded->frames[i]);
  g_free (decoded->frames);
  g_free (decoded->complaint);
  g_free (decoded->warning);
  g_free (decoded->note);
  g_free (decoded);
}

const Frame *
decoded_last (const Decoded *decoded)
{
  if (decoded->n_frames == 0)
    g_error ("No whole frame in %u lines: %s", decoded->n_lines,
        decoded->complaint ? decoded->complaint : "no complaint");
  return decoded->frames[decoded->n_frames - 1];
}

gboolean
frame_equal (const Frame *a, const Frame *b)
{
  return memcmp (a->lines, b->lines, sizeof a->lines) == 0;
}

guint
frame_code (const Frame *frame, guint plane, guint row, guint x)
{
  const guint8 *uyvy =
      frame->lines[ak_raster_line_of_row (&frame->raster, row)];

  return plane == IMAGE_Y ? uyvy[2 * x + 1]
                          : uyvy[x / 2 * 4 + 2 * (plane - IMAGE_CB)];
}

static void
moments_add (Moments *moments, gdouble value)
{
  moments->n++;
  moments->sum += value;
  moments->squares += value * value;
}

static gdouble
moments_deviation (Moments moments)
{
  gdouble mean = moments.sum / moments.n;

  return sqrt (MAX (moments.squares / moments.n - mean * mean, 0));
}

static Moments
measure_bar (const Frame *frame, guint bar, guint plane)
{
  guint height = frame->raster.height, centre = bar * BAR_WIDTH + BAR_WIDTH / 2;
  Moments moments = { 0 };

  for (guint row = height / 4; row < height * 2 / 3; row++) {
    for (guint x = centre - 12; x < centre + 12; x++)
      moments_add (&moments, frame_code (frame, plane, row, x));
  }
  return moments;
}

gdouble
frame_bar_mean (const Frame *frame, guint bar, guint plane)
{
  Moments moments = measure_bar (frame, bar, plane);

  return moments.sum / moments.n;
}

gdouble
frame_bar_error (const Frame *frame)
{
  gdouble worst = 0;

  for (guint i = 0; i < 3 * N_BARS; i++) {
    guint bar = i / 3, plane = i % 3;

    worst = fmax (worst,
        fabs (frame_bar_mean (frame, bar, plane) - bar_codes[bar][plane]));
  }
  return worst;
}

gdouble
frame_bar_noise (const Frame *frame)
{
  gdouble worst = 0;

  for (guint i = 0; i < 3 * N_BARS; i++)
    worst = fmax (worst, moments_deviation (measure_bar (frame, i / 3, i % 3)));
  return worst;
}

gdouble
frame_bar_edge (const Frame *frame, guint row)
{
  gdouble white = bar_codes[0][IMAGE_Y], yellow = bar_codes[1][IMAGE_Y];
  gdouble edge = BAR_WIDTH - 14;

  for (guint x = BAR_WIDTH - 14; x < BAR_WIDTH + 14; x++)
    edge += (frame_code (frame, IMAGE_Y, row, x) - yellow) / (white - yellow);
  return edge;
}

gdouble
frame_bar_wander (const Frame *frame)
{
  Moments moments = { 0 };

  for (guint row = BORDER; row < frame->raster.height * 2 / 3; row++)
    moments_add (&moments, frame_bar_edge (frame, row));
  return moments_deviation (moments);
}

gdouble
frame_psnr (const Frame *frame, const Image *image, guint plane)
{
  Moments errors = { 0 };

  for (guint row = BORDER; row < frame->raster.height - BORDER; row++) {
    for (guint x = BORDER; x < AK_WIDTH - BORDER; x += plane == IMAGE_Y ? 1 : 2)
      moments_add (&errors,
          (gint) frame_code (frame, plane, row, x) -
              image->planes[plane][row][x]);
  }
  return 10 * log10 (255 * 255 * errors.n / MAX (errors.squares, 1));
}

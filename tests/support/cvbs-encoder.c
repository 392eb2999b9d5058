/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The tests' encoder. Times are in samples of the wave, from line sync. */

#include "tests/support/cvbs-encoder.h"

#include "common/vbi/draw.h"

#include <complex.h>
#include <math.h>
#include <string.h>

#define RATE 27e6
#define US(time) ((time) *27.0)
#define MAX_SAMPLES 1728
#define REACH 24

typedef struct
{
  AkScan scan;
  guint samples, lines, n_fields;
  guint active_start, picture_start[2], rows;
  guint broad_start, n_broad; /* in half lines */
  gdouble burst_start;
} Scanning;

static const Scanning scannings[] = {
  { AK_SCAN_525I, 1716, 525, 2, 244, { 23, 286 }, 480, 6, 6, US (5.3) },
  { AK_SCAN_625I, 1728, 625, 2, 264, { 23, 336 }, 576, 0, 5, US (5.6) },
  { AK_SCAN_525P, 1716, 525, 1, 244, { 46 }, 480, 12, 12 },
  { AK_SCAN_625P, 1728, 625, 1, 264, { 45 }, 576, 0, 10 },
};

typedef struct
{
  AkScan scan;
  AkColorSystem system;
  gdouble subcarrier;
  gdouble setup;
  guint burst_cycles;
} Standard;

static const Standard standards[] = {
  [AK_NORM_NTSC] = { AK_SCAN_525I, AK_COLOR_NTSC, 3579545.45, 0.075, 9 },
  [AK_NORM_NTSC_J] = { AK_SCAN_525I, AK_COLOR_NTSC, 3579545.45, 0, 9 },
  [AK_NORM_NTSC_443] = { AK_SCAN_525I, AK_COLOR_NTSC, 4433618.75, 0.075, 11 },
  [AK_NORM_PAL] = { AK_SCAN_625I, AK_COLOR_PAL, 4433618.75, 0, 10 },
  [AK_NORM_PAL_M] = { AK_SCAN_525I, AK_COLOR_PAL, 3575611.89, 0.075, 9 },
  [AK_NORM_PAL_NC] = { AK_SCAN_625I, AK_COLOR_PAL, 3582056.25, 0, 9 },
  [AK_NORM_PAL_60] = { AK_SCAN_525I, AK_COLOR_PAL, 4433618.75, 0, 11 },
  [AK_NORM_SECAM] = { AK_SCAN_625I, AK_COLOR_SECAM },
  [AK_NORM_525P] = { AK_SCAN_525P, AK_COLOR_COMPONENT },
  [AK_NORM_625P] = { AK_SCAN_625P, AK_COLOR_COMPONENT },
};

typedef gfloat Line[MAX_SAMPLES];

typedef struct
{
  Encoding encoding;
  Standard standard;
  Scanning scanning;
  gdouble white, sync; /* volts */
  gfloat luma_taps[2 * REACH + 1], chroma_taps[2 * REACH + 1];
  float complex carrier[MAX_SAMPLES];

  guint count, number; /* of the line: in the wave, and in its frame */
  gdouble phase, cycles; /* of the subcarrier: at its start, and in it */
  Line y, pb, pr, chroma;
} Encoder;

/* Both filters double the rate. Chroma is 3 dB down at 1.3 MHz, unless it has
 * wires of its own. */
static void
design_filters (Encoder *encoder)
{
  gdouble sigma = encoder->encoding.connection == AK_CONNECTION_COMPONENT
      ? 1.4
      : 0.1325 * RATE / 1.3e6;

  for (gint t = -REACH; t <= REACH; t++) {
    gdouble angle = G_PI * t / 2, edge = G_PI * t / (REACH + 1);

    encoder->luma_taps[t + REACH] = (t ? sin (angle) / angle : 1) *
        (0.42 + 0.5 * cos (edge) + 0.08 * cos (2 * edge));
    encoder->chroma_taps[t + REACH] =
        2 * exp (-t * t / (2 * sigma * sigma)) / (sigma * sqrt (2 * G_PI));
  }
}

static void
add_pixels (const Encoder *encoder, const gfloat *taps, const guint8 *codes,
    gfloat gain, gfloat offset, gfloat *line)
{
  /* The last taps are beyond the line. */
  gfloat sums[MAX_SAMPLES + REACH] = { 0 };
  gfloat *first = sums + encoder->scanning.active_start - REACH;

  for (guint x = 0; x < AK_WIDTH; x++) {
    for (guint t = 0; t < 2 * REACH; t++)
      first[2 * x + t] += taps[t] * (codes[x] * gain + offset);
  }
  memcpy (line, sums, sizeof (Line));
}

/* Rises over 0.3 µs, and is half way at @time 0. */
static gdouble
rise (gdouble time)
{
  return fabs (time) < 4 ? 0.5 + 0.5 * sin (time * G_PI / 8) : time > 0;
}

static gdouble
gate (gdouble time, gdouble start, gdouble width)
{
  return rise (time - start) - rise (time - start - width);
}

static void
add_pulse (Encoder *encoder, gdouble start, gdouble width, gdouble volts)
{
  gint end = MIN (start + width + 5, encoder->scanning.samples);

  for (gint t = MAX (start - 4, 0); t < end; t++)
    encoder->y[t] += volts * gate (t, start, width);
}

/* The width of the pulse that starts @half half lines into the frame. */
static gdouble
pulse_width (const Encoder *encoder, guint half)
{
  const Scanning *scanning = &encoder->scanning;
  guint field = 2 * scanning->lines / scanning->n_fields;
  guint n = scanning->n_broad;
  /* From the first of the equalising pulses. */
  guint place = (half + field + n - scanning->broad_start) % field;
  gboolean is_broad = place >= n && place < 2 * n;

  if (scanning->scan >= AK_SCAN_525P)
    return half % 2 ? 0 : is_broad ? scanning->samples - US (4.7) : US (4.7);
  if (is_broad)
    return scanning->samples / 2.0 - US (4.7);
  return place < 3 * n ? US (2.3) : half % 2 ? 0 : US (4.7);
}

static gboolean
has_line_sync (const Encoder *encoder)
{
  return pulse_width (encoder, 2 * encoder->number - 2) == US (4.7);
}

static void
add_sync (Encoder *encoder)
{
  gdouble depth = encoder->sync * (1 - encoder->encoding.sync_loss);
  guint in_field = (encoder->number - 1) % ((encoder->scanning.lines + 1) / 2);

  /* The edge of the next line's pulse begins in this one. */
  for (guint half = 0; half < 3; half++)
    add_pulse (encoder, half * encoder->scanning.samples / 2.0,
        pulse_width (encoder, 2 * encoder->number - 2 + half), -depth);

  if (!encoder->encoding.false_syncs || in_field < 10 || in_field > 16)
    return;
  for (guint pair = 0; pair < 4; pair++) {
    add_pulse (encoder, US (10.4 + 8 * pair), US (2.3), -depth);
    add_pulse (encoder, US (12.7 + 8 * pair), US (3), 1.2 * encoder->white);
  }
}

static gint
row_of_line (const Encoder *encoder)
{
  const Scanning *scanning = &encoder->scanning;

  for (guint field = 0; field < scanning->n_fields; field++) {
    guint row = (encoder->number - scanning->picture_start[field]) *
            scanning->n_fields +
        field;

    if (row < scanning->rows)
      return row;
  }
  return -1;
}

/* Leaves Pb and Pr as shares of white. */
static void
add_content (Encoder *encoder)
{
  const Image *image = encoder->encoding.movie
      ? encoder->encoding.movie[encoder->count / encoder->scanning.lines]
      : encoder->encoding.image;
  gdouble black = encoder->standard.setup * encoder->white;
  gdouble gain = (encoder->white - black) / 219;
  gint row = row_of_line (encoder);
  guint8 data[AK_WIDTH];

  memset (data, 16, sizeof data);
  if (ak_vbi_draw_line (encoder->scanning.scan, encoder->number,
          &encoder->encoding.words, data)) {
    add_pixels (encoder, encoder->luma_taps, data, encoder->white / 219,
        -16 * encoder->white / 219, encoder->y);
  } else if (row >= 0) {
    add_pixels (encoder, encoder->luma_taps, image->planes[IMAGE_Y][row], gain,
        black - 16 * gain, encoder->y);
    add_pixels (encoder, encoder->chroma_taps, image->planes[IMAGE_CB][row],
        1.0 / 224, -128.0 / 224, encoder->pb);
    add_pixels (encoder, encoder->chroma_taps, image->planes[IMAGE_CR][row],
        1.0 / 224, -128.0 / 224, encoder->pr);
  }
}

static void
modulate_quadrature (Encoder *encoder)
{
  const Encoding *encoding = &encoder->encoding;
  gboolean is_pal = encoder->standard.system == AK_COLOR_PAL;
  gfloat v_sign = is_pal && encoder->count % 2 ? -1 : 1;
  gdouble start = encoder->scanning.burst_start;
  gdouble width = encoder->standard.burst_cycles * encoder->scanning.samples /
      encoding->cycles;
  gboolean striped = encoder->number % 20 < encoding->stripe_lines &&
      row_of_line (encoder) >= 0;
  float complex phase =
      (1 - encoding->chroma_loss) * cexp (2 * G_PI * I * encoder->phase);
  float complex burst = phase * encoder->sync / 2 *
      cexp (I * G_PI * (is_pal ? v_sign * 0.75 : 1));
  float complex picture = phase * encoder->white *
      (1 - encoder->standard.setup) *
      cexp (I * encoding->phase_error * G_PI / 180);

  /* U sin + V cos, as the imaginary part of (U + jV) times the carrier. */
  for (guint t = 0; t < encoder->scanning.samples; t++) {
    float complex value = picture *
        (0.493f * 1.772f * encoder->pb[t] +
            I * 0.877f * 1.402f * v_sign * encoder->pr[t]);

    if (t < US (9))
      value += burst *
          (gate (t, start, width) -
              (striped ? 2 * gate (t, start, width / 2) : 0));
    encoder->chroma[t] = cimagf (value * encoder->carrier[t]);
  }
}

static void
modulate_secam (Encoder *encoder)
{
  gboolean is_red = encoder->count % 2;
  const gfloat *difference = is_red ? encoder->pr : encoder->pb;
  gdouble rest = is_red ? 4406250 : 4250000;
  gdouble deviation = is_red ? 280e3 * -1.902 * 1.402 : 230e3 * 1.505 * 1.772;
  gdouble phase = encoder->count % 3 ? 0 : G_PI, slow = 0;
  double complex mean = 0;

  for (guint t = US (5.6); t < encoder->scanning.samples - US (0.5); t++) {
    gdouble frequency, centre = 2 * G_PI * 4286e3 / RATE;
    double complex carrier;

    /* Pre-emphasis, and the limiter. */
    slow += (difference[t] - slow) * (1 - exp (-2 * G_PI * 255e3 / RATE));
    frequency = rest + deviation * (3 * difference[t] - 2 * slow);
    phase += 2 * G_PI * CLAMP (frequency, 3900e3, 4756250) / RATE;

    /* The anti-bell, (1 + 16 jF) / (1 + 1.26 jF), around its centre. */
    carrier = cexp (I * (phase - centre * t));
    mean = t == (guint) US (5.6)
        ? carrier
        : mean + (carrier - mean) * centre / (2 * 1.26 + centre / 2);
    carrier = 16 / 1.26 * carrier -
        (16 / 1.26 - 1) *
            (mean - (carrier - mean) * centre / (4 * 1.26 - centre));
    encoder->chroma[t] = 0.115 * encoder->white *
        (1 - encoder->encoding.chroma_loss) *
        creal (carrier * cexp (I * centre * t));
  }
}

static void
encode_line (Encoder *encoder, gfloat *out)
{
  AkConnection connection = encoder->encoding.connection;

  memset (encoder->y, 0, sizeof (Line));
  memset (encoder->pb, 0, sizeof (Line));
  memset (encoder->pr, 0, sizeof (Line));
  memset (encoder->chroma, 0, sizeof (Line));
  add_content (encoder);
  add_sync (encoder);
  if (connection != AK_CONNECTION_COMPONENT && has_line_sync (encoder) &&
      !encoder->encoding.monochrome) {
    if (encoder->standard.system == AK_COLOR_SECAM)
      modulate_secam (encoder);
    else
      modulate_quadrature (encoder);
  }

  for (guint t = 0; t < encoder->scanning.samples; t++, out += connection) {
    out[0] = encoder->y[t];
    if (connection == AK_CONNECTION_COMPONENT) {
      out[1] = encoder->pb[t] * encoder->white;
      out[2] = encoder->pr[t] * encoder->white;
    } else {
      out[connection - 1] += encoder->chroma[t];
    }
  }
}

static void
prepare (Encoder *encoder)
{
  Encoding *encoding = &encoder->encoding;
  Scanning *scanning = &encoder->scanning;
  gboolean has_ire_levels;

  encoder->standard = standards[encoding->norm];
  *scanning = scannings[encoder->standard.scan];
  if (!encoding->connection)
    encoding->connection = scanning->n_fields == 1 ? AK_CONNECTION_COMPONENT
                                                   : AK_CONNECTION_COMPOSITE;
  if (encoding->connection == AK_CONNECTION_COMPONENT)
    encoder->standard.setup = 0;
  has_ire_levels = scanning->scan == AK_SCAN_525I &&
      encoding->connection != AK_CONNECTION_COMPONENT;
  encoder->white = has_ire_levels ? 100.0 / 140 : 0.7;
  encoder->sync = 1 - encoder->white;

  if (encoding->console_lines) {
    scanning->lines = encoding->console_lines;
    scanning->n_fields = 1;
    scanning->rows = MIN (scanning->rows / 2, scanning->lines - 25);
  }
  if (encoding->cycles == 0)
    encoding->cycles = encoder->standard.subcarrier * scanning->samples / RATE;
  design_filters (encoder);
}

/* The share by which the channel's wow is going to shorten the present line. */
static gdouble
shortening (const Encoder *encoder)
{
  gdouble line_time = encoder->scanning.samples / RATE;
  gdouble step = 2 * G_PI * encoder->encoding.wow_rate * line_time;

  return encoder->encoding.wow / line_time *
      (sin (step * (encoder->count + 1)) - sin (step * encoder->count));
}

static void
advance_carrier (Encoder *encoder)
{
  gdouble count = encoder->count;
  gdouble wobble = 0.7 * sin (count / 90) + 0.3 * sin (count * count);
  gdouble cycles = encoder->encoding.cycles * (1 - shortening (encoder)) +
      encoder->encoding.cycle_wobble * wobble;
  double complex value = 1;
  double complex turn =
      cexp (2 * G_PI * I * cycles / encoder->scanning.samples);

  encoder->phase += encoder->cycles;
  if (cycles == encoder->cycles)
    return;
  encoder->cycles = cycles;
  for (guint t = 0; t < encoder->scanning.samples; t++, value *= turn)
    encoder->carrier[t] = value;
}

Wave *
encode (Encoding encoding)
{
  g_autofree Image *bars = encoding.image ? NULL : image_new_bars ();
  g_autofree Encoder *encoder = g_new0 (Encoder, 1);
  const Scanning *scanning = &encoder->scanning;
  Wave model = { 0 }, *wave;

  encoder->encoding = encoding;
  if (bars)
    encoder->encoding.image = bars;
  prepare (encoder);

  model.connection = encoder->encoding.connection;
  model.rate = scanning->scan >= AK_SCAN_525P ? 2 * RATE : RATE;
  model.line_time = scanning->samples / model.rate;
  model.field_time = model.line_time * scanning->lines / scanning->n_fields;
  wave = wave_new_like (
      &model, (gsize) encoding.frames * scanning->lines * scanning->samples);
  for (; encoder->count < encoding.frames * scanning->lines; encoder->count++) {
    encoder->number = encoder->count % scanning->lines + 1;
    advance_carrier (encoder);
    encode_line (encoder,
        wave->volts +
            (gsize) encoder->count * scanning->samples * wave->connection);
  }
  return wave;
}

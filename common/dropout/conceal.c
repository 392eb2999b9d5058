/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fills a line's dropouts; conceal.h describes the method. */

#include "common/dropout/conceal.h"

#include <complex.h>
#include <math.h>

/* Codes by which the line below may differ from the one above and be used. */
#define MOST_DIFFERENCE 48
#define DIFFERENCE_REACH 4

/* SECAM's phase is measured this many elements outside the dropout. */
#define SEAM_DISTANCE 4

/* A dropout that starts before this element has hit the burst. */
#define BURST_END 22

typedef float complex Phasor;

/* These hold a value for each sample of a plane's span, even and odd in turn.
 * They are valid from FIRST to END. */
#define SAMPLES (2 * AK_PLANE_SIZE)
#define FIRST (2 * AK_PLANE_FIRST)
#define END (2 * AK_PLANE_END)
typedef Phasor Phasors[SAMPLES];

void
ak_kept_line_load (
    AkKeptLine *kept, const AkLine *line, AkConnection connection)
{
  kept->luma = line->luma;
  if (connection == AK_CONNECTION_SVIDEO)
    kept->subcarrier = line->subcarrier;
  else if (connection == AK_CONNECTION_COMPONENT)
    kept->chroma = line->chroma;
  kept->carrier = (AkLineCarrier){ line->has_color, line->phase, line->cycles,
    line->alternation };
}

void
ak_kept_line_store (
    const AkKeptLine *kept, AkLine *line, AkConnection connection)
{
  line->luma = kept->luma;
  if (connection == AK_CONNECTION_SVIDEO)
    line->subcarrier = kept->subcarrier;
  else if (connection == AK_CONNECTION_COMPONENT)
    line->chroma = kept->chroma;
  line->phase = kept->carrier.phase;
}

static gfloat *
sample_at (AkSamples *samples, gint n)
{
  return (n & 1 ? samples->odd : samples->even) + n / 2;
}

static gfloat
power_of (Phasor value)
{
  return crealf (value) * crealf (value) + cimagf (value) * cimagf (value);
}

static const AkSamples *
modulated_part (const AkKeptLine *line, const AkSurroundings *around)
{
  return around->connection == AK_CONNECTION_SVIDEO ? &line->subcarrier
                                                    : &line->luma;
}

static void
draw_carrier (Phasors out, const AkLineCarrier *carrier, guint samples)
{
  gdouble step = carrier->cycles / samples;
  Phasor turn = cexp (2 * G_PI * I * step);

  out[0] = cexp (2 * G_PI * I *
      (carrier->phase + (AK_PLANE_ORIGIN - AK_BURST_CENTRE) * step));
  for (gint n = 1; n < SAMPLES; n++)
    out[n] = out[n - 1] * turn;
}

/* A line's chroma band. The real part of the product of the two members is
 * that band of the signal. */
typedef struct
{
  Phasors carrier, baseband;
} Band;

static void
demodulate (Band *band, const AkKeptLine *line, const AkSurroundings *around)
{
  AkFilter filter = ak_filter_lowpass (AK_MAX_REACH, 1.9e6 / AK_PIXEL_RATE, 5);
  const AkSamples *in = modulated_part (line, around);
  AkSamples re, im;
  AkPhasors out;

  draw_carrier (band->carrier, &line->carrier, around->samples);
  for (gint n = 0; n < SAMPLES; n++) {
    gfloat sample = *ak_samples_shifted (in, n);

    *sample_at (&re, n) = sample * crealf (band->carrier[n]);
    *sample_at (&im, n) = -sample * cimagf (band->carrier[n]);
  }
  for (gint parity = 0; parity < 2; parity++) {
    ak_filter_samples (&filter, 2, &re, parity, out.re);
    ak_filter_samples (&filter, 2, &im, parity, out.im);
    for (gint i = AK_PLANE_FIRST; i < AK_PLANE_END; i++)
      band->baseband[2 * i + parity] = out.re[i] + I * out.im[i];
  }
}

static Phasor
band_at (const Band *band, gint n)
{
  return band->baseband[n] * band->carrier[n];
}

/* A line above with the same sign of V as @line, and its carrier inverted or
 * nearly so; or NULL. */
static const AkKeptLine *
find_comb_partner (const AkKeptLine *line, const AkSurroundings *around)
{
  for (guint i = 0; i < AK_LINES_ABOVE && around->above[i]; i++) {
    const AkLineCarrier *other = &around->above[i]->carrier;

    if (other->has_color && other->alternation == line->carrier.alternation &&
        cos (2 * G_PI * (other->phase - line->carrier.phase)) < -0.7)
      return around->above[i];
  }
  return NULL;
}

/* Takes out of @band the luma that it holds at vertical edges, which must keep
 * its phase. Where the comb gives more chroma than the band has, the two lines
 * differ and the band is left as it is. */
static void
comb (Band *band, const AkKeptLine *partner, const AkSurroundings *around)
{
  Band other;

  demodulate (&other, partner, around);
  for (gint n = FIRST; n < END; n++) {
    Phasor apart = band->carrier[n] - other.carrier[n];
    Phasor chroma = (band_at (band, n) - band_at (&other, n)) * conjf (apart) /
        MAX (power_of (apart), 1);

    if (power_of (chroma) < 1.2f * power_of (band->baseband[n]) + 100)
      band->baseband[n] = chroma;
  }
}

/* Moves the chroma in @moved, a copy of @source's, to @carrier. */
static void
move_quadrature_chroma (AkSamples *moved, const AkKeptLine *source,
    const AkLineCarrier *carrier, const AkSurroundings *around)
{
  const AkKeptLine *partner = find_comb_partner (source, around);
  gboolean flips_v = source->carrier.alternation != carrier->alternation;
  Phasors wanted;
  Band band;

  demodulate (&band, source, around);
  if (partner && around->connection == AK_CONNECTION_COMPOSITE)
    comb (&band, partner, around);
  draw_carrier (wanted, carrier, around->samples);
  for (gint n = FIRST; n < END; n++) {
    Phasor chroma = flips_v ? conjf (band.baseband[n]) : band.baseband[n];

    *sample_at (moved, n) += crealf (chroma * wanted[n] - band_at (&band, n));
  }
}

static void
remove_chroma (
    AkSamples *samples, const AkKeptLine *source, const AkSurroundings *around)
{
  Band band;

  demodulate (&band, source, around);
  for (gint n = FIRST; n < END; n++)
    *sample_at (samples, n) -= crealf (band_at (&band, n));
}

/* The line whose subcarrier a SECAM line takes, or NULL. */
static const AkKeptLine *
find_secam_source (const AkKeptLine *line, const AkSurroundings *around)
{
  const AkKeptLine *source = around->above[1];

  return around->system == AK_COLOR_SECAM && line->carrier.has_color &&
          source && source->carrier.has_color
      ? source
      : NULL;
}

/* What @line would be if it showed the picture of @source. SECAM's subcarrier
 * is left out. */
static void
predict (AkKeptLine *out, const AkKeptLine *line, const AkKeptLine *source,
    const AkSurroundings *around)
{
  AkSamples *samples = around->connection == AK_CONNECTION_SVIDEO
      ? &out->subcarrier
      : &out->luma;

  *out = *source;
  if (around->connection == AK_CONNECTION_COMPONENT ||
      !source->carrier.has_color || !line->carrier.has_color)
    return;
  if (around->system != AK_COLOR_SECAM)
    move_quadrature_chroma (samples, source, &line->carrier, around);
  else if (find_secam_source (line, around))
    remove_chroma (samples, source, around);
}

/* The turn that takes @source to @own at the element @i, or 0 off the line. */
static Phasor
turn_at (const Band *own, const Band *source, gint i)
{
  Phasor sum = 0;

  for (gint n = 2 * i - 1; n <= 2 * i + 1; n++) {
    if (n >= FIRST + 2 * SEAM_DISTANCE && n < END - 6 * SEAM_DISTANCE)
      sum += band_at (own, n) * conjf (band_at (source, n));
  }
  return sum;
}

/* A step in phase would decode as a flash of colour. What the two ends differ
 * by is spread over the dropout, where it is the mean difference in colour. */
static void
add_secam_chroma (
    AkSamples *samples, AkDropout dropout, const Band *own, const Band *source)
{
  gint from = dropout.first - SEAM_DISTANCE, to = dropout.end + SEAM_DISTANCE;
  Phasor left = turn_at (own, source, from), right = turn_at (own, source, to);
  gfloat start = cargf (left != 0 ? left : right);
  gfloat slope = left != 0 && right != 0
      ? cargf (right * conjf (left)) / (gfloat) (2 * (to - from))
      : 0;

  for (gint n = MAX (2 * dropout.first, FIRST); n < MIN (2 * dropout.end, END);
       n++)
    *sample_at (samples, n) += crealf (
        band_at (source, n) * cexpf (I * (start + slope * (n - 2 * from))));
}

static void
exclude (gfloat *shares, gint first, gint end)
{
  for (gint i = MAX (first, 0); i < MIN (end, AK_PLANE_SIZE); i++)
    shares[i] = 0;
}

static gfloat
distance_at (const AkProfile *a, const AkProfile *b, gint i)
{
  return fabsf (a->low[i] - b->low[i]) + fabsf (a->high[i] - b->high[i]);
}

/* The share that the line below has in each element. Where it is more like the
 * spoilt @line than like the one above, it has the same dropout. */
static void
weigh_below (
    gfloat *shares, const AkKeptLine *line, const AkSurroundings *around)
{
  const AkProfileKernels *kernels = ak_profile_kernels ();
  const AkDropoutList *spoilt = around->spoilt_below;
  AkProfile above, own, below;
  AkPlane departure;

  kernels->profile (&above, &around->above[0]->luma);
  kernels->profile (&own, &line->luma);
  kernels->profile (&below, &around->below->luma);
  kernels->departure (departure, &below, &above, &above);
  for (gint i = 0; i < AK_PLANE_SIZE; i++)
    shares[i] = i >= AK_PLANE_FIRST && i < AK_PLANE_END ? 0.5f : 0;
  for (gint i = AK_PLANE_FIRST; i < AK_PLANE_END; i++) {
    if (departure[i] > MOST_DIFFERENCE ||
        2 * distance_at (&below, &own, i) < distance_at (&below, &above, i))
      exclude (shares, i - DIFFERENCE_REACH, i + DIFFERENCE_REACH + 1);
  }
  for (guint k = 0; k < spoilt->length; k++)
    exclude (shares, spoilt->items[k].first - DIFFERENCE_REACH,
        spoilt->items[k].end + DIFFERENCE_REACH);
}

/* Moves @out towards @other by @shares of the way. */
static void
blend_samples (AkSamples *out, const AkSamples *other, const gfloat *shares)
{
  for (gint i = 0; i < AK_PLANE_SIZE; i++) {
    out->even[i] += shares[i] * (other->even[i] - out->even[i]);
    out->odd[i] += shares[i] * (other->odd[i] - out->odd[i]);
  }
}

/* The union makes this serve component video's chroma too. */
static void
blend (AkKeptLine *out, const AkKeptLine *other, const gfloat *shares,
    AkConnection connection)
{
  blend_samples (&out->luma, &other->luma, shares);
  if (connection != AK_CONNECTION_COMPOSITE)
    blend_samples (&out->subcarrier, &other->subcarrier, shares);
}

static void
predict_from_both (
    AkKeptLine *out, const AkKeptLine *line, const AkSurroundings *around)
{
  AkKeptLine from_below;
  AkPlane shares;

  predict (
      out, line, around->above[0] ? around->above[0] : around->below, around);
  if (!around->above[0] || !around->below)
    return;
  predict (&from_below, line, around->below, around);
  weigh_below (shares, line, around);
  blend (out, &from_below, shares, around->connection);
}

static void
restore_secam_chroma (AkKeptLine *predicted, const AkKeptLine *line,
    const AkDropoutList *dropouts, const AkSurroundings *around)
{
  const AkKeptLine *source = find_secam_source (line, around);
  Band own, other;

  if (!source)
    return;
  demodulate (&own, line, around);
  demodulate (&other, source, around);
  for (guint k = 0; k < dropouts->length; k++)
    add_secam_chroma (around->connection == AK_CONNECTION_SVIDEO
            ? &predicted->subcarrier
            : &predicted->luma,
        dropouts->items[k], &own, &other);
}

void
ak_dropout_conceal (AkKeptLine *line, const AkDropoutList *dropouts,
    const AkSurroundings *around)
{
  const AkKeptLine *above = around->above[0];
  AkKeptLine predicted;
  AkPlane shares = { 0 };
  gboolean spoils_porch = dropouts->items[0].first < BURST_END;

  if (!above && !around->below)
    return;

  /* A spoilt burst would give the rest of the line a wrong hue. */
  if (spoils_porch && above && above->carrier.has_color)
    line->carrier.phase =
        fmod (above->carrier.phase + above->carrier.cycles, 1);

  predict_from_both (&predicted, line, around);
  restore_secam_chroma (&predicted, line, dropouts, around);
  for (guint k = 0; k < dropouts->length; k++) {
    for (gint i = dropouts->items[k].first; i < dropouts->items[k].end; i++)
      shares[i] = 1;
  }
  blend (line, &predicted, shares, around->connection);

  /* Component chroma is clamped on each line's own porch. */
  if (spoils_porch && around->connection == AK_CONNECTION_COMPONENT)
    line->chroma = predicted.chroma;
}

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* FM detection. */

#include "common/rf/discriminator.h"

#include <math.h>

/* The steps that are discriminated on each side of a batch, for the video
 * filter to read. The rest of the margin is for the band-pass. */
#define OVERLAP (AK_RF_MARGIN / 2)

/* Below this rate, harmonics of the colour subcarrier alias into the video. */
#define LOWEST_RATE 18e6

/* The largest angle that is believed, and the largest step between two. */
#define WRAP_LIMIT ((gfloat) (1.25 * G_PI))

static gsize
samples_in (const AkRfDiscriminator *self, gsize steps)
{
  return steps * self->rates.down / self->band_down;
}

void
ak_rf_discriminator_init (
    AkRfDiscriminator *self, const AkRfRates *rates, gdouble band_width)
{
  *self = (AkRfDiscriminator){ .rates = *rates, .band_down = 1 };
  if (band_width > 0) {
    while (rates->input / (2 * self->band_down) >=
        MAX (LOWEST_RATE, 1.2 * band_width))
      self->band_down *= 2;
    self->band_filter = ak_rf_filter_new (
        (AkRfLayout){ rates->input, self->band_down, 1, rates->is_iq, TRUE });
    self->band = ak_rf_planes_new (
        samples_in (self, AK_RF_BATCH), samples_in (self, AK_RF_MARGIN));
  }
  self->rate = rates->input / self->band_down;
  self->video_filter = ak_rf_filter_new (
      (AkRfLayout){ self->rate, rates->down / self->band_down, rates->up });
  self->angles = g_new (gfloat, samples_in (self, AK_RF_BATCH + 2 * OVERLAP));
}

void
ak_rf_discriminator_clear (AkRfDiscriminator *self)
{
  g_clear_pointer (&self->band_filter, ak_rf_filter_free);
  ak_rf_filter_free (self->video_filter);
  ak_rf_planes_clear (&self->band);
  g_free (self->angles);
}

static double complex
band_response (gdouble frequency, gconstpointer data)
{
  const AkRfBand *band = data;
  gdouble gain = ak_rf_edge (frequency - band->low, band->edge_width) *
      ak_rf_edge (band->high - frequency, band->edge_width);
  gdouble from_middle = (frequency - (band->low + band->high) / 2) / 1e6;

  return gain > 0 ? gain * pow (10, band->tilt * from_middle / 20) : 0;
}

void
ak_rf_discriminator_set_band (AkRfDiscriminator *self, const AkRfBand *band)
{
  ak_rf_filter_design (self->band_filter, band_response, band);
}

typedef struct
{
  AkRfVideoShape shape;
  gdouble rate;
} VideoDesign;

/* A phase change is the mean frequency over one sample. That is half a sample
 * late and droops towards high frequencies, and both are undone here. */
static double complex
video_response (gdouble frequency, gconstpointer data)
{
  const VideoDesign *design = data;
  const AkRfVideoShape *shape = &design->shape;
  gdouble gain =
      ak_rf_edge (shape->cutoff - fabs (frequency), shape->edge_width);
  gdouble half_sample = G_PI * frequency / design->rate;
  double complex s = 2 * G_PI * frequency * I;

  if (gain == 0 || fabs (half_sample) > G_PI_2)
    return 0;
  if (frequency != 0)
    gain *= half_sample / sin (half_sample);
  return gain * design->rate / (2 * G_PI) * cexp (half_sample * I) *
      (1 + s * shape->zero) / (1 + s * shape->pole);
}

void
ak_rf_discriminator_set_video (
    AkRfDiscriminator *self, const AkRfVideoShape *shape)
{
  VideoDesign design = { *shape, self->rate };

  if (shape->cutoff + shape->edge_width > self->rate / 2) {
    design.shape.edge_width = 0.02 * self->rate;
    design.shape.cutoff = MIN (shape->cutoff, 0.48 * self->rate);
  }
  ak_rf_filter_design (self->video_filter, video_response, &design);
}

static void
measure_angles (AkRfDiscriminator *self, const AkRfSignal *batch)
{
  gsize count = samples_in (self, AK_RF_BATCH + 2 * OVERLAP);
  AkRfSignal in =
      ak_rf_signal_at (batch, -(gssize) (OVERLAP * self->rates.down), count);

  if (self->band_filter) {
    AkRfSignal band = ak_rf_signal_at (
        &self->band.signal, -(gssize) samples_in (self, OVERLAP), count);

    ak_rf_filter_run (self->band_filter, &in, &band);
    in = band;
  }
  ak_rf_kernels ()->discriminate (&in, ak_rf_value (self->dc),
      ak_rf_value (ak_rf_phasor (-self->centre / self->rate)), self->angles);
}

static gboolean
has_jump (const gfloat *angles)
{
  gint count = 0;

  for (gssize i = 0; i < AK_MAX_LANES; i++)
    count += fabsf (angles[i] - angles[i - 1]) > WRAP_LIMIT;
  return count > 0;
}

/* Where a peak or noise has pushed an angle past half a turn, it appears on the
 * other side of the circle, far from the one before. This puts it back. */
static void
unwrap (gfloat *angles, gsize count)
{
  for (gsize first = AK_MAX_LANES; first < count; first += AK_MAX_LANES) {
    if (!has_jump (angles + first))
      continue;
    for (gsize i = first; i < first + AK_MAX_LANES; i++) {
      gfloat jump = angles[i] - angles[i - 1];
      gfloat other = angles[i] - copysignf (2 * G_PI, jump);

      if (fabsf (jump) > WRAP_LIMIT && fabsf (other) < WRAP_LIMIT)
        angles[i] = other;
    }
  }
}

gdouble
ak_rf_discriminator_offset (const AkRfDiscriminator *self, gssize index)
{
  return self->angles[samples_in (self, OVERLAP) + index] * self->rate /
      (2 * G_PI);
}

void
ak_rf_discriminator_run (
    AkRfDiscriminator *self, const AkRfSignal *batch, gfloat *video)
{
  gsize count = AK_RF_BATCH * self->rates.up;
  gfloat centre = self->centre;

  measure_angles (self, batch);
  if (self->is_wide)
    unwrap (self->angles, samples_in (self, AK_RF_BATCH + 2 * OVERLAP));
  ak_rf_filter_run (self->video_filter,
      &(AkRfSignal){ self->angles + samples_in (self, OVERLAP) },
      &(AkRfSignal){ video, NULL, count });
  for (gsize i = 0; i < count; i += AK_MAX_LANES) {
    for (gsize lane = 0; lane < AK_MAX_LANES; lane++)
      video[i + lane] += centre;
  }
}

#define N_SECTORS 64

static gint
sector_of (gfloat angle)
{
  return (gint) (angle * (N_SECTORS / (2 * G_PI)) + N_SECTORS + 0.5);
}

/* Counts how often the angle passes through each sector of the circle, taking
 * the short way from one sample to the next. */
static void
count_passes (const gfloat *angles, gsize count, guint passes[N_SECTORS])
{
  for (gsize i = 1; i < count; i += 3) {
    gint low = sector_of (MIN (angles[i - 1], angles[i]));
    gint high = sector_of (MAX (angles[i - 1], angles[i]));
    gboolean wraps = high - low > N_SECTORS / 2;
    gint last = wraps ? low + N_SECTORS : high;

    for (gint sector = wraps ? high : low; sector <= last; sector++)
      passes[sector % N_SECTORS]++;
  }
}

/* A wide deviation fills nearly the whole circle of angles, so their mean says
 * little. The centre is opposite the part that the video passes least. Noise
 * passes all parts alike, and leaves the centre where it is. */
gdouble
ak_rf_discriminator_find_centre (
    AkRfDiscriminator *self, const AkRfSignal *signal)
{
  gsize length = AK_RF_BATCH * self->rates.down;
  guint passes[N_SECTORS] = { 0 };
  gdouble least = G_MAXDOUBLE, most = 0;
  gint gap = 0;

  for (gsize first = 0; first < signal->count; first += length) {
    AkRfSignal batch = ak_rf_signal_at (signal, first, length);

    measure_angles (self, &batch);
    count_passes (self->angles + samples_in (self, OVERLAP),
        MIN (length, signal->count - first) / self->band_down, passes);
  }
  for (gint sector = 0; sector < N_SECTORS; sector++) {
    gdouble nearby = 0;

    for (gint away = -N_SECTORS / 2; away < N_SECTORS / 2; away++)
      nearby += ldexp (
          passes[(sector + away + N_SECTORS) % N_SECTORS], -3 * ABS (away));
    most = MAX (most, nearby);
    if (nearby < least) {
      least = nearby;
      gap = sector;
    }
  }
  if (least >= 0.8 * most)
    return self->centre;
  return self->centre + ((gdouble) gap / N_SECTORS - 0.5) * self->rate;
}

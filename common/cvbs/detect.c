/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Sample format detection. */

#include "common/cvbs/detect.h"

#include <math.h>
#include <string.h>

/* The costs come from so many runs of bytes, spread over the input. */
#define N_RUNS 48
#define RUN_BYTES (gsize) (4 * AK_ANY_STRIDE)

/* Bits that a change costs beyond its logarithm. With them, random bytes cost
 * about 8 bits each in any format. */
#define OVERHEAD 2.2

/* A format must cost less than these shares of another: of one earlier in the
 * table to be the best, and of any to rule it out. */
#define TO_WIN 0.97
#define TO_RULE_OUT 0.9

/* The most that a tone makes the right reading cost, against a wider one. */
#define TONE_PENALTY 1.3

/* Two bytes whose roughness is within this ratio are samples of one signal. */
#define ALIKE 1.4
#define N_LAGS 4

/* Floats are impossible if more than this share of them is out of range. */
#define MOST_WILD 0.02
#define FLOAT_RANGE 0x1p40

/* The sign is looked into if samples this far apart differ in the top bit. */
#define SIGN_STEP 61

/* One reading must wrap so much more often than the other, as a glitch or the
 * step from silence is not enough. With ample wraps the count stops. */
#define LEAST_WRAPS 4
#define AMPLE_WRAPS 256

/* Of twins, one stands for both. s24_32le is read well as s32le. */
static const AkSampleFormat candidates[] = { AK_SAMPLE_S16LE, AK_SAMPLE_U8,
  AK_SAMPLE_S16BE, AK_SAMPLE_F32LE, AK_SAMPLE_F64LE, AK_SAMPLE_S24LE,
  AK_SAMPLE_S32LE };

/* The changes from each sample to the next. */
typedef struct
{
  guint n_samples, n_changes, n_wild;
  gdouble bits; /* the sum of the changes' logarithms */
  guint64 used; /* the bits that are set in any change */
  gdouble peak; /* of floats */
} Changes;

static guint64
read_bits (const guint8 *at, AkSampleFormat format, gsize size)
{
  guint64 bits = 0;

  if (format == AK_SAMPLE_S16BE)
    return at[0] << 8 | at[1];
  for (gsize i = 0; i < size; i++)
    bits |= (guint64) at[i] << 8 * i;
  return bits;
}

/* Within 0.09 of the logarithm to base 2. */
static gdouble
quick_log2 (guint64 value)
{
  gint whole = 63 - __builtin_clzll (value);

  return whole - 1 +
      (gdouble) value / (gdouble) (G_GUINT64_CONSTANT (1) << whole);
}

/* The shorter way round, so that signedness makes no difference. */
static void
add_integers (Changes *changes, guint64 before, guint64 after, gsize size)
{
  guint64 range = G_GUINT64_CONSTANT (1) << 8 * size;
  guint64 change = (after - before) & (range - 1);

  changes->bits += quick_log2 (MIN (change, range - change));
  changes->used |= change;
}

static gdouble
float_of_bits (guint64 bits, gsize size)
{
  gdouble wide;
  gfloat narrow;

  memcpy (&wide, &bits, sizeof wide);
  memcpy (&narrow, &(guint32){ bits }, sizeof narrow);
  return size == sizeof wide ? wide : narrow;
}

/* A change costs its bits of the mantissa, and more if the exponent moves. */
static void
add_floats (Changes *changes, guint64 before, guint64 after, gsize size)
{
  gint precision = size == sizeof (gdouble) ? 52 : 23;
  guint64 no_sign = size == sizeof (gdouble) ? G_MAXINT64 : G_MAXINT32;
  guint64 change = MAX (before, after) - MIN (before, after);
  gint64 octaves = (gint64) ((after & no_sign) >> precision) -
      (gint64) ((before & no_sign) >> precision);

  /* The exponent of a zero says nothing. */
  if ((before & no_sign) == 0 || (after & no_sign) == 0)
    octaves = 3;
  changes->bits += MIN (quick_log2 (change), precision + 1) +
      2 * quick_log2 (1 + ABS (octaves));
  changes->used |= change;
}

static void
add_run (Changes *changes, const guint8 *run, gsize length,
    const AkSampling *sampling)
{
  const AkSampleInfo *info = ak_sample_info (sampling->format);
  gsize size = info->size, stride = size * sampling->connection;
  gboolean is_float = info->half_range == 1;

  for (gsize at = stride; at + size <= length; at += size) {
    guint64 before = read_bits (run + at - stride, sampling->format, size);
    guint64 after = read_bits (run + at, sampling->format, size);

    changes->n_samples++;
    changes->n_changes += after != before;
    if (is_float) {
      gdouble magnitude = fabs (float_of_bits (after, size));

      changes->n_wild += !(magnitude < FLOAT_RANGE);
      changes->peak = MAX (magnitude, changes->peak);
    }
    if (after != before)
      (is_float ? add_floats : add_integers) (changes, before, after, size);
  }
}

/* A whole number of samples in every format. */
static gsize
run_spacing (gsize size)
{
  return MAX (size / N_RUNS / AK_ANY_STRIDE * AK_ANY_STRIDE, RUN_BYTES);
}

static gdouble
cost_of (const guint8 *bytes, gsize size, const AkSampling *sampling)
{
  const AkSampleInfo *info = ak_sample_info (sampling->format);
  Changes changes = { 0 };
  gint unused_bits;

  for (gsize at = 0; at + RUN_BYTES <= size; at += run_spacing (size))
    add_run (&changes, bytes + at, RUN_BYTES, sampling);
  if (info->half_range == 1 &&
      (changes.n_wild > MOST_WILD * changes.n_samples ||
          changes.peak < 1 / FLOAT_RANGE))
    return INFINITY;
  if (changes.n_changes == 0)
    return 0;
  /* An ADC with fewer bits than the format leaves the lowest ones alone. */
  unused_bits = __builtin_ctzll (changes.used);
  return MAX (changes.bits - changes.n_changes * (unused_bits - OVERHEAD),
             changes.n_changes) /
      (gdouble) (changes.n_samples * info->size);
}

/* Whether the even and the odd samples of @sampling rise and fall together, as
 * those of one signal do and the halves of wider samples do not. */
static gboolean
halves_agree (const guint8 *bytes, gsize size, const AkSampling *sampling)
{
  gsize top = ak_sample_info (sampling->format)->size - 1;
  gsize stride = ak_sampling_stride (sampling);
  gdouble before[2] = { 0 }, apart = 0, together = 0;

  for (gsize at = 0; at + RUN_BYTES <= size; at += run_spacing (size)) {
    gdouble sums[2] = { 0 };

    for (gsize i = 0; i < RUN_BYTES / stride; i++)
      sums[i % 2] += bytes[at + i * stride + top];
    if (at > 0) {
      apart += fabs (sums[0] - before[0] - sums[1] + before[1]);
      together += fabs (sums[0] - before[0] + sums[1] - before[1]);
    }
    memcpy (before, sums, sizeof sums);
  }
  return apart < 0.25 * together;
}

/* How much byte @place of each sample differs from the closest of the last few.
 * One of those is about a cycle of any subcarrier earlier, so a top byte is
 * smooth by this measure even in strong colour, and a low byte is not. */
static gdouble
roughness (const guint8 *bytes, gsize size, gsize stride, gsize place)
{
  guint sum = 0;

  for (gsize at = 0; at + RUN_BYTES <= size; at += run_spacing (size)) {
    for (gsize i = at + N_LAGS * stride + place; i < at + RUN_BYTES;
         i += stride) {
      gint least = G_MAXINT;

      for (gsize lag = 1; lag <= N_LAGS; lag++)
        least = MIN (least, ABS ((gint8) (bytes[i] - bytes[i - lag * stride])));
      sum += least;
    }
  }
  return sum;
}

/* That of a sample's first byte over that of its last, or NAN if one of them
 * stands still. */
static gdouble
roughness_ratio (const guint8 *bytes, gsize size, const AkSampling *sampling)
{
  gsize stride = ak_sampling_stride (sampling);
  gdouble first = roughness (bytes, size, stride, 0);
  gdouble last = roughness (
      bytes, size, stride, ak_sample_info (sampling->format)->size - 1);

  return first > 0 && last > 0 ? first / last : NAN;
}

static void
overrule (AkDetection *found, AkSampleFormat format)
{
  gdouble *costs = found->costs;

  costs[format] = costs[ak_detect_twin (format)] =
      MIN (costs[format], costs[found->best]) / TONE_PENALTY;
  found->best = format;
}

/* Where a subcarrier or a tone takes two, three or four samples a cycle, the
 * sample a cycle earlier is the better guess. That favours a reading that is
 * so many times too wide, and this takes it back. */
static void
prefer_narrow (AkDetection *found, const guint8 *bytes, gsize size,
    AkConnection connection)
{
  const gdouble *costs = found->costs;
  AkSampling wide = { found->best, connection };
  gsize width = ak_sample_info (wide.format)->size;
  gdouble most = TONE_PENALTY * costs[wide.format];

  if ((width > 2 || (width == 2 && costs[AK_SAMPLE_U8] <= most)) &&
      fabs (log (roughness_ratio (bytes, size, &wide))) < log (ALIKE))
    overrule (found, AK_SAMPLE_U8);
  else if (width % 4 == 0 && costs[AK_SAMPLE_S16LE] <= most &&
      halves_agree (bytes, size, &(AkSampling){ AK_SAMPLE_S16LE, connection }))
    overrule (found, AK_SAMPLE_S16LE);
}

/* Strong colour costs about as much in either byte order. */
static void
settle_byte_order (AkDetection *found, const guint8 *bytes, gsize size,
    AkConnection connection)
{
  gdouble ratio;

  if (ak_sample_info (found->best)->size != 2 ||
      ak_detection_rules_out (found, AK_SAMPLE_S16LE) ||
      ak_detection_rules_out (found, AK_SAMPLE_S16BE))
    return;
  ratio =
      roughness_ratio (bytes, size, &(AkSampling){ found->best, connection });
  if (!isnan (ratio))
    overrule (found, ratio > 1 ? AK_SAMPLE_S16LE : AK_SAMPLE_S16BE);
}

/* Whether the bytes come in equal pairs, though not all are equal. */
static gboolean
is_doubled (const guint8 *bytes, gsize size)
{
  gboolean varies = FALSE;

  for (gsize i = 0; i + 1 < size; i += 2) {
    if (bytes[i] != bytes[i + 1])
      return FALSE;
    varies |= bytes[i] != bytes[0];
  }
  return varies;
}

static gboolean
is_clear (const AkDetection *found)
{
  for (gsize i = 0; i < G_N_ELEMENTS (candidates); i++) {
    if (candidates[i] != found->best &&
        !ak_detection_rules_out (found, candidates[i]))
      return FALSE;
  }
  return TRUE;
}

AkDetection
ak_detect_format (const guint8 *bytes, gsize size, AkConnection connection)
{
  AkDetection found = { .best = candidates[0] };
  gdouble *costs = found.costs;

  for (gsize i = 0; i < G_N_ELEMENTS (candidates); i++) {
    AkSampleFormat format = candidates[i];

    costs[format] = costs[ak_detect_twin (format)] =
        cost_of (bytes, size, &(AkSampling){ format, connection });
    /* Floats make fair integers, but integers are seldom all in range. */
    if (format == AK_SAMPLE_S32LE &&
        TO_RULE_OUT * costs[AK_SAMPLE_F32LE] < costs[format])
      costs[format] = INFINITY;
    if (costs[format] < TO_WIN * costs[found.best])
      found.best = format;
  }
  costs[AK_SAMPLE_S24_32LE] = costs[AK_SAMPLE_S32LE];
  prefer_narrow (&found, bytes, size, connection);
  settle_byte_order (&found, bytes, size, connection);

  /* Programs widen 8 bits to 16 like this; no ADC holds each sample twice. */
  found.is_doubled = is_doubled (bytes, size);
  if (found.is_doubled) {
    found.best = AK_SAMPLE_S16LE;
    costs[AK_SAMPLE_S16LE] = costs[AK_SAMPLE_U16LE] = costs[AK_SAMPLE_U8];
  }
  found.is_clear = is_clear (&found);
  return found;
}

gboolean
ak_detection_rules_out (const AkDetection *detection, AkSampleFormat format)
{
  return detection->costs[detection->best] > 0 &&
      detection->costs[detection->best] <
      TO_RULE_OUT * detection->costs[format];
}

AkSampleFormat
ak_detect_twin (AkSampleFormat format)
{
  switch (format) {
    case AK_SAMPLE_U8:
      return AK_SAMPLE_S8;
    case AK_SAMPLE_S8:
      return AK_SAMPLE_U8;
    case AK_SAMPLE_U16LE:
      return AK_SAMPLE_S16LE;
    case AK_SAMPLE_S16LE:
      return AK_SAMPLE_U16LE;
    default:
      return format;
  }
}

gboolean
ak_detect_sign (const guint8 *bytes, gsize size, AkConnection connection,
    AkSampleFormat *format)
{
  gsize top = ak_sample_info (*format)->size - 1;
  gsize stride = (top + 1) * connection;
  gboolean is_signed = *format == AK_SAMPLE_S8 || *format == AK_SAMPLE_S16LE;
  gint excess = 0; /* of the signed changes over the unsigned ones */
  guint8 differences = 0;

  for (gsize i = top; i < size; i += SIGN_STEP * stride)
    differences |= bytes[i] ^ bytes[top];
  if (differences < 0x80)
    return FALSE;
  for (gsize i = top + stride; i < size && ABS (excess) < AMPLE_WRAPS * 256;
       i += stride)
    excess += ABS ((gint8) bytes[i] - (gint8) bytes[i - stride]) -
        ABS (bytes[i] - bytes[i - stride]);
  if (ABS (excess) < LEAST_WRAPS * 256)
    return FALSE;
  if (is_signed != (excess < 0))
    *format = ak_detect_twin (*format);
  return TRUE;
}

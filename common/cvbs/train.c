/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Trains of line sync. */

#include "common/cvbs/train.h"

#include "common/cvbs/mean.h"
#include "common/decoder/sort.h"

#include <math.h>

#define N_BLOCKS 32
#define MOST_DIPS 256
#define LEAST_DIPS 12
#define LEAST_COVERAGE 0.4

/* The widths of each kind, as shares of a line. Every norm has 7.4 %. */
static const struct
{
  gdouble least, most;
} widths[AK_N_TRAIN_KINDS] = {
  [AK_TRAIN_STANDARD] = { 0.055, 0.095 },
  [AK_TRAIN_ODD_WIDTH] = { 0.036, 0.178 },
};

typedef struct
{
  guint at, width;
} Dip;

typedef struct
{
  Dip dips[MOST_DIPS];
  guint count;
} Dips;

/* The lowest and highest level of a typical line, whatever spikes there are. */
static void
find_range (const gfloat *points, gfloat *low, gfloat *high)
{
  gfloat lows[N_BLOCKS], highs[N_BLOCKS];

  for (gsize block = 0; block < N_BLOCKS; block++) {
    gfloat least = *points, most = *points;

    for (gsize i = 0; i < AK_TRAIN_POINTS / N_BLOCKS; i++, points++) {
      least = MIN (least, *points);
      most = MAX (most, *points);
    }
    lows[block] = least;
    highs[block] = most;
  }
  *low = ak_median_of (lows, N_BLOCKS);
  *high = ak_median_of (highs, N_BLOCKS);
}

static gboolean
is_of_kind (
    AkTrainKind kind, guint width, gdouble shortest_line, gdouble longest_line)
{
  return width > widths[kind].least * shortest_line &&
      width < widths[kind].most * longest_line;
}

static void
find_dips (const gfloat *points, gfloat slice, Dips found[AK_N_TRAIN_KINDS])
{
  guint width = 0;

  for (guint i = 0; i < AK_TRAIN_POINTS; i++) {
    if (points[i] < slice) {
      width++;
      continue;
    }
    for (AkTrainKind kind = 0; width > 0 && kind < AK_N_TRAIN_KINDS; kind++) {
      if (found[kind].count < MOST_DIPS &&
          is_of_kind (kind, width, AK_SYNC_POINTS / AK_TRAIN_REACH,
              AK_SYNC_POINTS * AK_TRAIN_REACH))
        found[kind].dips[found[kind].count++] = (Dip){ i - width, width };
    }
    width = 0;
  }
}

/* The usual distance between dips, of those that could be a line; or 0. */
static gfloat
find_spacing (const Dips *found)
{
  gfloat spacings[MOST_DIPS];
  guint count = 0;

  for (guint i = 1; i < found->count; i++) {
    guint spacing = found->dips[i].at - found->dips[i - 1].at;

    if (spacing > AK_SYNC_POINTS / AK_TRAIN_REACH &&
        spacing < AK_SYNC_POINTS * AK_TRAIN_REACH)
      spacings[count++] = spacing;
  }
  return count < LEAST_DIPS ? 0 : ak_median_of (spacings, count);
}

/* The width of a dip at the level @slice, which its edges cross close by. */
static guint
width_at (const gfloat *points, Dip dip, gfloat slice)
{
  guint first = MAX (dip.at, 2) - 2;

  return ak_count_below (points + first, dip.at + dip.width + 2 - first, slice);
}

static AkTrain
join_dips (const gfloat *points, const Dips *found, AkTrainKind kind)
{
  gfloat spacing = find_spacing (found), depths[MOST_DIPS], sizes[MOST_DIPS];
  AkTrain train = { 0 };
  guint count = 0;

  for (guint i = 0; i + 1 < found->count; i++) {
    Dip dip = found->dips[i];
    guint length = found->dips[i + 1].at - dip.at;
    gdouble tip, porch;

    if (fabsf (length - spacing) > 0.02 * spacing ||
        !is_of_kind (kind, dip.width, spacing, spacing))
      continue;
    tip = ak_mean_of (points + dip.at + dip.width / 4, dip.width / 2);
    porch = ak_mean_of (points + dip.at + dip.width + length / 54, length / 36);
    if (count == 0)
      train = (AkTrain){ .first_edge = dip.at - 0.5, .blanking = porch };
    depths[count] = porch - tip;
    sizes[count++] = width_at (points, dip, (porch + tip) / 2);
    train.period += length;
  }
  if (count == 0)
    return train;
  train.coverage = train.period / AK_TRAIN_POINTS;
  train.period /= count;
  train.depth = ak_median_of (depths, count);
  train.width = ak_median_of (sizes, count);
  return train;
}

void
ak_train_find (const gfloat *points, AkTrain trains[AK_N_TRAIN_KINDS])
{
  /* Sync is 30 % of the range under a white picture, and all of it under a
   * black one. */
  static const gfloat shares[] = { 0.14f, 0.25f, 0.5f };
  gfloat low, high;

  find_range (points, &low, &high);
  for (AkTrainKind kind = 0; kind < AK_N_TRAIN_KINDS; kind++)
    trains[kind] = (AkTrain){ 0 };
  for (gsize i = 0; high > low && i < G_N_ELEMENTS (shares); i++) {
    Dips found[AK_N_TRAIN_KINDS] = { 0 };

    find_dips (points, low + shares[i] * (high - low), found);
    for (AkTrainKind kind = 0; kind < AK_N_TRAIN_KINDS; kind++) {
      AkTrain train = join_dips (points, &found[kind], kind);

      if (train.coverage > MAX (trains[kind].coverage, LEAST_COVERAGE) &&
          train.depth > MAX (1e-9, 0.08 * (high - low)))
        trains[kind] = train;
    }
  }
}

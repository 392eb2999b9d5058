/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The spectral filter's kernels. Each lane of a vector belongs to another tile,
 * so the transforms are those of scalar code and need no shuffles. */

#include "common/line/kernels/table.h"
#include "common/simd/transpose.h"

G_STATIC_ASSERT (AK_TILE_HOP == 8);

#define ALWAYS_INLINE static inline __attribute__ ((always_inline))

/* sin (pi (n + 1/2) / 16). It is applied before and after the transform, and
 * the squares of overlapping halves add up to 1. */
static const gfloat window[AK_TILE] = { 0.09801714f, 0.29028468f, 0.47139674f,
  0.63439328f, 0.77301045f, 0.88192126f, 0.95694034f, 0.99518473f, 0.99518473f,
  0.95694034f, 0.88192126f, 0.77301045f, 0.63439328f, 0.47139674f, 0.29028468f,
  0.09801714f };

#define WINDOW_SUM 10.202297f

/* Turns the power in a bin into squared codes an element, for white noise. */
#define POWER_SCALE (4.0f / (AK_TILE * AK_TILE))

/* A plane with element AK_PLANE_FIRST + AK_TILE_HOP t + x at [x][t]. */
typedef gfloat Columns[AK_TILE_HOP][AK_N_TILES + AK_MAX_LANES];

ALWAYS_INLINE void
transform_4 (Complex *v, gsize stride)
{
  Complex a = complex_add (v[0], v[2 * stride]);
  Complex b = complex_subtract (v[0], v[2 * stride]);
  Complex c = complex_add (v[stride], v[3 * stride]);
  Complex d = complex_subtract (v[stride], v[3 * stride]);

  v[0] = complex_add (a, c);
  v[stride] = (Complex){ b.re + d.im, b.im - d.re };
  v[2 * stride] = complex_subtract (a, c);
  v[3 * stride] = (Complex){ b.re - d.im, b.im + d.re };
}

/* Multiplies by exp (-2 pi j k / 16). */
ALWAYS_INLINE Complex
twiddle (Complex a, gsize k)
{
  static const gfloat cosines[] = { 1, 0.92387953f, 0.70710678f, 0.38268343f, 0,
    -0.38268343f, -0.70710678f, -0.92387953f, -1, -0.92387953f, -0.70710678f,
    -0.38268343f, 0, 0.38268343f };

  if (k == 0)
    return a;
  if (k == 4)
    return (Complex){ a.im, -a.re };
  return complex_multiply (
      a, (Complex){ lanes_splat (cosines[k]), lanes_splat (cosines[k + 4]) });
}

/* A 16-point DFT as two rounds of radix 4. It overwrites @in. Used a second
 * time it gives 16 times the input, with element n at -n. */
ALWAYS_INLINE void
transform (Complex in[AK_TILE], Complex out[AK_TILE])
{
#pragma GCC unroll 4
  for (gsize n = 0; n < 4; n++) {
    transform_4 (in + n, 4);
#pragma GCC unroll 4
    for (gsize k = 0; k < 4; k++)
      out[4 * n + k] = twiddle (in[n + 4 * k], n * k);
  }
#pragma GCC unroll 4
  for (gsize k = 0; k < 4; k++)
    transform_4 (out + k, 4);
}

static inline gsize
opposite (gsize bin)
{
  return (AK_TILE - bin) % AK_TILE;
}

static inline gsize
bin_of_column (gsize column)
{
  return (column + AK_TILE - AK_TILE_BAND) % AK_TILE;
}

static inline Complex
load_bin (const AkTileLine *line, gsize column, gsize tile)
{
  return (Complex){ lanes_load (line->re[column] + tile),
    lanes_load (line->im[column] + tile) };
}

static inline void
store_bin (AkTileLine *line, gsize column, gsize tile, Complex value)
{
  lanes_store (line->re[column] + tile, value.re);
  lanes_store (line->im[column] + tile, value.im);
}

static inline void
to_columns (Columns out, const gfloat *plane)
{
  for (gsize t = 0; t < AK_N_TILES; t += AK_LANES) {
    Lanes columns[AK_TILE_HOP];

    lanes_load_by_8 (columns, plane + AK_PLANE_FIRST + AK_TILE_HOP * t);
#pragma GCC unroll 8
    for (gsize x = 0; x < AK_TILE_HOP; x++)
      lanes_store (out[x] + t, columns[x]);
  }
  for (gsize x = 0; x < AK_TILE_HOP; x++)
    out[x][AK_N_TILES] = 0;
}

void
KERNEL (analyse_line) (AkTileLine *out, const AkPhasors *in)
{
  Columns re, im;

  to_columns (re, in->re);
  to_columns (im, in->im);
  for (gsize t = 0; t < AK_N_TILES; t += AK_LANES) {
    Complex values[AK_TILE], bins[AK_TILE];

#pragma GCC unroll 16
    for (gsize x = 0; x < AK_TILE; x++) {
      gsize column = x % AK_TILE_HOP, tile = t + x / AK_TILE_HOP;

      values[x] = (Complex){ lanes_load (re[column] + tile) * window[x],
        lanes_load (im[column] + tile) * window[x] };
    }
    transform (values, bins);
#pragma GCC unroll 16
    for (gsize column = 0; column < AK_TILE_COLUMNS; column++)
      store_bin (out, column, t, bins[bin_of_column (column)]);
  }
}

/* Each element gets the left half of one tile and the right half of the one
 * before. The first few lie in only one tile, and outside the picture. */
static inline void
add_halves (gfloat *plane, Columns left, Columns right)
{
  for (gsize x = 0; x < AK_TILE_HOP; x++)
    left[x][0] = right[x][0] = 0;
  for (gsize t = 0; t < AK_N_TILES; t += AK_LANES) {
    Lanes columns[AK_TILE_HOP];

#pragma GCC unroll 8
    for (gsize x = 0; x < AK_TILE_HOP; x++)
      columns[x] = lanes_load (left[x] + t) + lanes_load (right[x] + t);
    lanes_add_by_8 (plane + AK_PLANE_FIRST + AK_TILE_HOP * t, columns);
  }
}

void
KERNEL (synthesise_line) (AkPhasors *out, const AkTileLine *in)
{
  Columns re[2], im[2];

  for (gsize t = 0; t < AK_N_TILES; t += AK_LANES) {
    Complex bins[AK_TILE] = { 0 }, values[AK_TILE];

#pragma GCC unroll 16
    for (gsize column = 0; column < AK_TILE_COLUMNS; column++)
      bins[bin_of_column (column)] = load_bin (in, column, t);
    transform (bins, values);
#pragma GCC unroll 16
    for (gsize x = 0; x < AK_TILE; x++) {
      gsize half = x / AK_TILE_HOP, column = x % AK_TILE_HOP;
      gfloat gain = window[x] / (AK_TILE * AK_TILE);

      lanes_store (re[half][column] + t + half, values[opposite (x)].re * gain);
      lanes_store (im[half][column] + t + half, values[opposite (x)].im * gain);
    }
  }
  add_halves (out->re, re[0], re[1]);
  add_halves (out->im, im[0], im[1]);
}

/* A tile's mean colour on its even and its odd lines. It is left out of the
 * spectra, because the window would spread it over the bins around it. */
typedef struct
{
  Complex of_parity[2];
} MeanColor;

static inline MeanColor
find_mean_color (const AkTileRow *row, gsize tile, gboolean alternates)
{
  gfloat v_sign = alternates ? -1 : 1;
  Complex sums[2] = { 0 }, mean;

  for (gsize y = 0; y < AK_TILE; y++)
    sums[y % 2] = complex_add_scaled (sums[y % 2],
        load_bin (row->chroma[y], AK_TILE_BAND, tile),
        lanes_splat (window[y] / (WINDOW_SUM * WINDOW_SUM)));
  mean = (Complex){ sums[0].re + sums[1].re, sums[0].im + sums[1].im * v_sign };
  return (MeanColor){ { mean, { mean.re, mean.im * v_sign } } };
}

/* One column of a tile's two-dimensional spectrum. */
typedef struct
{
  Complex band[AK_TILE], chroma[AK_TILE];
  Lanes band_power[AK_TILE], chroma_power[AK_TILE];
} Spectrum;

static void
transform_column (const AkTileLine *const *lines, gsize column, gsize tile,
    const Complex offsets[2], Complex *restrict bins, Lanes *restrict powers)
{
  Complex values[AK_TILE];

#pragma GCC unroll 16
  for (gsize y = 0; y < AK_TILE; y++)
    values[y] = complex_scale (
        complex_subtract (load_bin (lines[y], column, tile), offsets[y % 2]),
        lanes_splat (window[y]));
  transform (values, bins);
#pragma GCC unroll 16
  for (gsize y = 0; y < AK_TILE; y++)
    powers[y] = complex_power (bins[y]);
}

/* @flat is what analyse_line makes of a constant 1 in this column. */
static inline void
analyse_column (Spectrum *out, const AkTileRow *row, gsize column, gsize tile,
    const MeanColor *mean, const Complex *flat)
{
  Complex offsets[2] = { complex_multiply (mean->of_parity[0], *flat),
    complex_multiply (mean->of_parity[1], *flat) };

  transform_column (
      row->band, column, tile, offsets, out->band, out->band_power);
  transform_column (
      row->chroma, column, tile, offsets, out->chroma, out->chroma_power);
}

/* The change of chroma in one bin, by two Wiener gains. */
static inline Complex
filter_bin (const Spectrum *own, const Spectrum *mirror, gsize y,
    const AkSpectralFactors *k)
{
  Complex left = complex_subtract (own->band[y], own->chroma[y]);
  Lanes luma = complex_power (left);
  Lanes asymmetry = lanes_max (lanes_splat (0),
      own->band_power[y] - k->tolerance * mirror->band_power[opposite (y)]);
  Lanes chroma = k->own * own->chroma_power[y] + k->least / POWER_SCALE +
      lanes_min (mirror->chroma_power[opposite (y)],
          k->mirror_limit * own->chroma_power[y]);
  Lanes doubt = k->give.luma * luma + k->give.asymmetry * asymmetry +
      k->give.least / POWER_SCALE;
  Lanes objection = k->take.luma * luma + k->take.asymmetry * asymmetry +
      k->take.least / POWER_SCALE;

  return complex_add_scaled (
      complex_scale (left, chroma * lanes_inverse (chroma + objection)),
      own->chroma[y], -doubt * lanes_inverse (chroma + doubt));
}

static void
filter_column (const AkTileRow *row, gsize column, gsize tile,
    const Spectrum *own, const Spectrum *mirror, AkSpectralFactors k)
{
  Complex bins[AK_TILE], values[AK_TILE];

  for (gsize y = 0; y < AK_TILE; y++)
    bins[y] = filter_bin (own, mirror, y, &k);
  transform (bins, values);
#pragma GCC unroll 16
  for (gsize y = 0; y < AK_TILE; y++)
    store_bin (row->correction[y], column, tile,
        complex_add_scaled (load_bin (row->correction[y], column, tile),
            values[opposite (y)], lanes_splat (window[y])));
}

void
KERNEL (filter_tiles) (const AkTileRow *row, const AkSpectralFactors *factors)
{
  Complex values[AK_TILE] = { 0 }, flat[AK_TILE];

  for (gsize x = 0; x < AK_TILE; x++)
    values[x].re = lanes_splat (window[x]);
  transform (values, flat);

  for (gsize tile = 0; tile < AK_N_TILES; tile += AK_LANES) {
    MeanColor mean = find_mean_color (row, tile, factors->alternates);

    /* The sidebands go in pairs, and the middle column is its own mirror. */
    for (gsize offset = 0; offset <= AK_TILE_BAND; offset++) {
      gsize columns[2] = { AK_TILE_BAND + offset, AK_TILE_BAND - offset };
      gsize n = offset > 0 ? 2 : 1;
      Spectrum spectra[2];

      for (gsize side = 0; side < n; side++)
        analyse_column (&spectra[side], row, columns[side], tile, &mean,
            &flat[bin_of_column (columns[side])]);
      for (gsize side = 0; side < n; side++)
        filter_column (row, columns[side], tile, &spectra[side],
            &spectra[n - 1 - side], *factors);
    }
  }
}

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The inner loops that only separation=3d uses, as one table of functions for
 * each vector width. common/yc/spectral.h, motion.h and temporal.h explain the
 * methods. */

#pragma once

#include "common/line/kernels.h"

/* The spectral filter's tiles are AK_TILE elements wide and as many lines high,
 * and overlap by half each way. */
#define AK_TILE 16
#define AK_TILE_HOP (AK_TILE / 2)
#define AK_N_TILES ((AK_PLANE_END - AK_PLANE_FIRST) / AK_TILE_HOP)

/* The chroma band fills the horizontal frequencies up to this one. */
#define AK_TILE_BAND 5
#define AK_TILE_COLUMNS (2 * AK_TILE_BAND + 1)

/* One line's horizontal spectrum in each tile, by frequency + AK_TILE_BAND.
 * Tiles lie side by side, so that a vector holds one bin of several. */
typedef struct
{
  gfloat re[AK_TILE_COLUMNS][AK_N_TILES], im[AK_TILE_COLUMNS][AK_N_TILES];
} __attribute__ ((aligned (64))) AkTileLine;

/* The spectral filter expects the power of chroma in a bin to be
 *   min (mirror, mirror_limit x chroma) + own x chroma + least
 * where chroma is the power that the line comb took for chroma there, and
 * mirror is the same for the opposite bin. Against that stand luma, the power
 * that the line comb left, and asymmetry, by which the whole signal exceeds
 * tolerance times its opposite bin. */
typedef struct
{
  gfloat mirror_limit, own, least, tolerance;
  struct
  {
    gfloat luma, asymmetry, least;
  } give, take; /* from chroma to luma, and from luma to chroma */
  gboolean alternates; /* V changes its sign from line to line */
} AkSpectralFactors;

/* The lines of one row of tiles. */
typedef struct
{
  const AkTileLine *chroma[AK_TILE], *luma[AK_TILE];
  AkTileLine *correction[AK_TILE];
} AkTileRow;

/* Motion is estimated for blocks this many elements wide, from this many of
 * their lines. */
#define AK_BLOCK_WIDTH 16
#define AK_BLOCK_ROWS 8
#define AK_N_BLOCKS ((AK_PLANE_END - AK_PLANE_FIRST) / AK_BLOCK_WIDTH)

/* Interpolates between elements 0 and 1 from the elements -2 to 3. */
#define AK_SHIFT_TAPS 6
typedef struct
{
  gfloat taps[AK_SHIFT_TAPS];
} AkShiftFilter;

/* A block, and where it is looked for in another frame. */
typedef struct
{
  const gfloat *const *own, *const *other; /* every second pointer is used */
  gint own_x, other_x;
} AkBlockPair;

/* Sums over a block of products of the difference between the pair, and the
 * slope of the block's own luma along the line. */
typedef struct
{
  gfloat difference_squared, difference_by_slope, slope_squared;
} AkBlockFit;

/* What is kept of a line for the frames around it. A motion vector may point
 * beyond a plane, into the next one or the padding; it then fails to match. */
#define AK_MAX_SHIFT 48
typedef struct
{
  gfloat padding_before[AK_MAX_SHIFT];
  AkPhasors wide;
  AkPlane low;
  gfloat padding_after[AK_MAX_SHIFT];
} AkReference;

typedef struct
{
  gfloat re, im;
} AkUnit;

/* Where one block of a line is found in another frame. */
typedef struct
{
  const AkReference *reference; /* NULL if there is none */
  gint shift; /* in whole elements */
  const AkShiftFilter *fraction; /* NULL if there is none */
  AkUnit luma_turn; /* from the own line's band to the reference's */
  gfloat v_sign; /* -1 if V has the opposite sign there */
  gfloat mismatch; /* the mean squared difference of the whole block */
} AkMatch;

/* The frames 2 and 1 before, and 1 and 2 after. */
#define AK_N_REFERENCES 4

/* What one other frame says about the error in a line's chroma: if that error
 * is dU + j dV, then residual = by_u x dU + by_v x dV. */
typedef struct
{
  AkPhasors residual;
  AkPlane luma_mismatch; /* squared, of the luma below the band */
  struct
  {
    AkUnit by_u, by_v;
    gfloat mismatch;
  } blocks[AK_N_BLOCKS];
} AkEvidence;

/* The frame comb expects each frame's evidence, and the estimate that it starts
 * from, to be wrong by a weighted sum of these powers:
 *   luma      the luma mismatch
 *   block     the same for the whole block
 *   first     the residual of the estimate that it starts from
 *   residual  what the last pass left of that
 *   partner   the same for the other frame on that side in time
 *   band      the luma in the chroma band
 *   edge      the change of chroma along the line */
typedef struct
{
  struct
  {
    gfloat luma, block, first, residual, partner, least;
  } frame;
  struct
  {
    gfloat band, edge, least;
  } start;
} AkPassFactors;

#define AK_N_PASSES 2

typedef struct
{
  const gchar *name;

  /* Windows and transforms @in along the line. */
  void (*analyse_line) (AkTileLine *out, const AkPhasors *in);

  /* Transforms a row of tiles down the lines, filters it, transforms it back
   * and adds the change of chroma to @row->correction. */
  void (*filter_tiles) (const AkTileRow *row, const AkSpectralFactors *factors);

  /* The inverse of analyse_line. It adds the result to @out. */
  void (*synthesise_line) (AkPhasors *out, const AkTileLine *in);

  /* The sum of the squared differences. */
  gfloat (*match_block) (const AkBlockPair *pair);

  /* Compares the pair with the other block moved on by @fraction. */
  AkBlockFit (*fit_block) (
      const AkBlockPair *pair, const AkShiftFilter *fraction);

  /* Compares a line, and the estimate @chroma, with its matches. */
  void (*gather_evidence) (AkEvidence *out, const AkBand *own,
      const AkPhasors *chroma, const AkMatch matches[AK_N_BLOCKS]);

  /* Corrects @chroma by weighted least squares. */
  void (*weigh_evidence) (AkPhasors *chroma, const AkBand *own,
      const AkEvidence evidence[AK_N_REFERENCES],
      const AkPassFactors factors[AK_N_PASSES]);
} AkKernels3d;

/* As ak_kernels_nth() and ak_kernels(). */
const AkKernels3d *ak_kernels_3d_nth (guint index);
const AkKernels3d *ak_kernels_3d (void);

AK_SIMD_DECLARE (AkKernels3d, ak_kernels_3d);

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

/* Only the horizontal frequencies up to this one, 1.7 MHz, are filtered. */
#define AK_TILE_BAND 4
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
  const AkTileLine *band[AK_TILE], *chroma[AK_TILE];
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

typedef struct
{
  gfloat re, im;
} AkUnit;

/* Where a block is found in another frame. This is the same for all its lines.
 */
typedef struct
{
  gint x; /* of the element at or before its first */
  const AkShiftFilter *fraction; /* NULL if there is none */
  gint rise; /* in lines */
  AkUnit turn; /* of the subcarrier over the horizontal shift */
  gfloat mismatch; /* the mean squared difference of the luma */
  gfloat doubt; /* of the shift, from 0 to 1 */
} AkMatch;

/* A block that starts within these limits can be read with any fraction. */
#define AK_LEAST_X 2
#define AK_MOST_X (AK_PLANE_SIZE - AK_BLOCK_WIDTH - 3)

/* A line, as the frame comb sees it. */
typedef struct
{
  const AkBand *band; /* NULL if the line is of no use */
  AkUnit carrier; /* in the middle of the line */
  gfloat alternation;
} AkFrameLine;

/* The frames 2 and 1 before, and 1 and 2 after. */
#define AK_N_REFERENCES 4

/* A value for each block, padded to whole vectors. */
typedef gfloat AkPerBlock[2 * AK_MAX_LANES] __attribute__ ((aligned (64)));

G_STATIC_ASSERT (AK_N_BLOCKS <= 2 * AK_MAX_LANES);

/* What one other frame says about the error in a line's chroma. If that error
 * is dU + j dV, the residual is (1 - r) dU + j (v_sign - r) dV, where r is how
 * far the luma has turned. Without a match, r and v_sign are 1. */
typedef struct
{
  AkPhasors residual;
  AkPlane luma_mismatch; /* squared, of the luma below the band */
  AkPerBlock r_re, r_im, v_sign, mismatch, doubt;
  const AkBand *upcoming; /* the next line's match, to prefetch; or NULL */
} AkEvidence;

/* The frame comb expects each frame's evidence, and the estimate that it starts
 * from, to be wrong by a weighted sum of these powers:
 *   luma      the luma mismatch
 *   block     the same for the whole block
 *   doubt     the luma in the chroma band, times the doubt of the shift
 *   residual  what a rough first solution leaves of the frame's residual
 *   partner   the same for the other frame on that side in time
 *   band      the luma in the chroma band
 *   edge      the change of chroma along the line
 *   chroma    the chroma itself, which an error in a burst's phase turns
 * The line comb is exact where the picture does not change down the lines. So
 * the error of the start is at most @vertical times the power of that change.
 * The rough solution goes by the block's mismatch alone. */
typedef struct
{
  struct
  {
    gfloat least, start;
  } rough;
  struct
  {
    gfloat luma, block, doubt, residual, partner, least, edge, chroma;
  } frame;
  struct
  {
    gfloat band, edge, least, vertical;
  } start;
} AkFrameFactors;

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

  /* Compares a line, and the estimate @chroma, with its matches. @others points
   * at the same line of the other frame, among its neighbours. */
  void (*gather_evidence) (AkEvidence *out, const AkFrameLine *own,
      const AkPhasors *chroma, const AkFrameLine *others,
      const AkMatch matches[AK_N_BLOCKS]);

  /* Corrects @chroma by weighted least squares. */
  void (*weigh_evidence) (AkPhasors *chroma, const AkCombLines *lines,
      const AkEvidence evidence[AK_N_REFERENCES],
      const AkFrameFactors *factors);
} AkKernels3d;

/* As ak_kernels_nth() and ak_kernels(). */
const AkKernels3d *ak_kernels_3d_nth (guint index);
const AkKernels3d *ak_kernels_3d (void);

AK_SIMD_DECLARE (AkKernels3d, ak_kernels_3d);

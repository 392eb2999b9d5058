/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The slicer correlates the line with the preamble to find the start, takes the
 * clock at which the bits lie farthest from the threshold, and integrates over
 * each bit. Then it fits the ideal waveform of those bits to the line by least
 * squares. Data fits well, and picture that happened to yield bits does not.
 *
 * All means are differences of a running sum, so they cost the same for any
 * width and may start between samples. */

#include "common/vbi/slicer.h"

#include "common/vbi/fit.h"

#include <math.h>

/* How many samples the start may be from its nominal value. */
#define REACH 28
/* Of VPS, the longest service that is read here. */
#define MAX_BITS (8 * AK_VPS_SIZE)

/* Samples of padding around the line, which no search can overrun. */
#define PAD 96
/* Low elements on either side of the waveform that count as part of it. */
#define MARGIN 2
#define MAX_CELLS (AK_VBI_MAX_ELEMENTS + 2 * MARGIN)

/* With more, a pattern of alternate elements would all but vanish. */
#define MAX_SPILL 0.23f
/* In elements. */
#define SETTLED_SHIFT 0.08f
#define MIN_RUN_IN_CYCLES 3
/* The mean of half a cycle of a sine that swings from 0 to 1. */
#define SINE_MEAN 0.82f

/* A preamble that matches less than this is not worth reading on from. */
#define PREAMBLE_SCREEN 0.65f
/* A row that was scaled or blended from two caption lines has bits between the
 * levels, and is otherwise this exact. */
#define BLEND_MATCH 0.98f
#define BLEND_MARGIN 0.35f
/* What is left of a short run-in must all be there, to within this. */
#define SHORT_RUN_IN_WORST 0.45f
/* A bit this near the threshold, in levels, is open for parity to decide. */
#define OPEN_BIT 0.12f
/* A bit without any check must be this far from it. */
#define SAFE_MARGIN 0.22f
#define NOMINAL_CLOCK_MATCH 0.97f

typedef struct
{
  const AkVbiSlot *slot;
  const AkVbiCoding *coding;
  gint32 sums[PAD + AK_WIDTH + PAD]; /* of all samples before each */
  gint clock_steps; /* tried to either side of the nominal clock */
  gfloat start, element;
  AkVbiFit fit;
  gfloat spill; /* see AkVbiEdges */
  gboolean blended;
  gfloat soft[MAX_BITS]; /* 0 for an ideal zero, 1 for an ideal one */
  guint8 bits[AK_VBI_MAX_BYTES];
} Slicer;

/* The line and the ideal waveform, both averaged over the coding's window. */
typedef struct
{
  guint n, n_preamble;
  gboolean short_run_in;
  AkVbiCell cell[MAX_CELLS];
} Cells;

/* What the cells cover. */
typedef enum
{
  PREAMBLE,
  HARD_BITS, /* the whole line */
  SOFT_BITS, /* the same, with bits anywhere between the two levels */
} Extent;

static void
integrate (Slicer *s, const guint8 *luma)
{
  const guint8 *end = luma + AK_WIDTH;
  gint32 left = (luma[0] + luma[1] + luma[2] + luma[3]) / 4;
  gint32 right = (end[-1] + end[-2] + end[-3] + end[-4]) / 4;
  gint32 sum = 0;

  for (gint x = 0; x < PAD; x++)
    s->sums[x] = (x - PAD) * left;
#pragma GCC unroll 8
  for (gint x = 0; x < AK_WIDTH; x++) {
    s->sums[PAD + x] = sum;
    sum += luma[x];
  }
  for (gint x = 0; x < PAD; x++)
    s->sums[PAD + AK_WIDTH + x] = sum + x * right;
}

/* The area under the line up to @x. A sample spans half a step either way. */
static inline gfloat
area (const Slicer *s, gfloat x)
{
  gfloat at = x + (PAD + 0.5f);
  gint i = (gint) at;

  return s->sums[i] + (at - i) * (s->sums[i + 1] - s->sums[i]);
}

static inline gfloat
mean (const Slicer *s, gfloat x, gfloat width)
{
  return (area (s, x + width) - area (s, x)) / width;
}

static inline gint
preamble_element (const AkVbiCoding *coding, gint i)
{
  gint length = coding->preamble_length;

  return i >= 0 && i < length && coding->preamble >> (length - 1 - i) & 1;
}

/* Adds @sign times the running sum at @x to @totals, for every start. */
static inline void
add_at_every_start (const Slicer *s, gint x, gint sign, gint32 *totals)
{
  const gint32 *sums = s->sums + PAD - REACH + x;

  if (sign > 0)
    for (gint o = 0; o < 2 * REACH; o++)
      totals[o] += sums[o];
  else if (sign < 0)
    for (gint o = 0; o < 2 * REACH; o++)
      totals[o] -= sums[o];
}

/* The sums over the high elements of the preambles and over all of them, for
 * every start. */
typedef struct
{
  gint32 high[2 * REACH], all[2 * REACH];
  gint n_high, n_all;
} PreambleSums;

/* Adds a preamble at @start that follows @margin low elements. Only its edges
 * cost time. */
static void
add_preamble (const Slicer *s, gdouble start, gdouble element, gint margin,
    PreambleSums *sums)
{
  gint first = lrint (start - margin * element + 0.5), last = first;

  for (gint i = 0; i <= (gint) s->coding->preamble_length; i++) {
    gint fall =
        preamble_element (s->coding, i - 1) - preamble_element (s->coding, i);

    last = (gint) (start + i * element + 1);
    sums->n_high += fall * last;
    add_at_every_start (s, last, fall, sums->high);
  }
  sums->n_all += last - first;
  add_at_every_start (s, last, 1, sums->all);
  add_at_every_start (s, first, -1, sums->all);
}

/* Correlates with the preambles at every start, for one clock. Keeps the start
 * and the levels if they are the best so far. */
static void
try_preambles (Slicer *s, gdouble element)
{
  const AkVbiCoding *coding = s->coding;
  guint group = coding->group_bits ? coding->group_bits : coding->n_bits;
  PreambleSums sums = { 0 };
  gfloat per_low, per_high;

  for (guint bit = 0; bit < coding->n_bits; bit += group) {
    guint at = ak_vbi_element_of_bit (coding, bit) - coding->preamble_length;

    add_preamble (
        s, s->slot->start + at * element, element, bit ? 0 : MARGIN, &sums);
  }
  per_low = 1.f / (sums.n_all - sums.n_high);
  per_high = 1.f / sums.n_high;
  for (gint o = 0; o < 2 * REACH; o++) {
    gfloat low = (sums.all[o] - sums.high[o]) * per_low;
    gfloat level = sums.high[o] * per_high - low;

    if (level > s->fit.level) {
      s->fit.level = level;
      s->fit.low = low;
      s->start = s->slot->start + o - REACH;
      s->element = element;
    }
  }
}

/* Preambles that repeat along the line give the clock as well as the start. */
static void
find_preamble (Slicer *s)
{
  gint steps = s->coding->group_bits ? s->clock_steps : 0;

  s->fit = (AkVbiFit){ 0 };
  for (gint step = -steps; step <= steps; step++)
    try_preambles (s, s->slot->element * (1 + step * s->coding->clock_step));
}

static inline gfloat
start_of_bit (const Slicer *s, guint i)
{
  return s->start + ak_vbi_element_of_bit (s->coding, i) * s->element;
}

/* Integrates over each bit. Returns the bits' energy about the threshold. */
static gfloat
measure_bits (Slicer *s)
{
  const AkVbiCoding *coding = s->coding;
  guint group = coding->group_bits ? coding->group_bits : coding->n_bits;
  gfloat length = coding->bit_length * s->element;
  gfloat scale = 1 / (length * s->fit.level), opening = 0;

  for (guint first = 0; first < coding->n_bits; first += group) {
    gfloat x = start_of_bit (s, first), before = area (s, x);

    for (guint i = first; i < first + group; i++) {
      gfloat middle = x + length / 2, after = area (s, x + length), soft;

      if (coding->zero) /* bi-phase: the first half against the second */
        soft = 0.5f + (2 * area (s, middle) - before - after) * scale;
      else
        soft = (after - before - length * (s->fit.low + s->fit.tilt * middle)) *
            scale;
      s->soft[i] = soft;
      opening += (soft - 0.5f) * (soft - 0.5f);
      before = after;
      x += length;
    }
  }
  return opening;
}

static inline void
flip_bit (Slicer *s, guint i)
{
  s->bits[i / 8] ^= ak_vbi_mask_of_bit (s->coding, i);
}

static void
decide_bits (Slicer *s)
{
  memset (s->bits, 0, sizeof s->bits);
  for (guint i = 0; i < s->coding->n_bits; i++)
    s->bits[i / 8] |= (s->soft[i] > 0.5f) * ak_vbi_mask_of_bit (s->coding, i);
}

static void
read_bits (Slicer *s)
{
  measure_bits (s);
  decide_bits (s);
}

/* Keeps the middle of the preamble in place, which is what was measured. */
static void
set_clock (Slicer *s, gint step)
{
  gfloat element = s->slot->element * (1 + step * s->coding->clock_step);

  s->start += (s->element - element) * s->coding->preamble_length / 2;
  s->element = element;
}

static void
find_clock (Slicer *s)
{
  gint steps = s->clock_steps, best = 0;
  gfloat widest = -1;

  for (gint step = -steps; step <= steps; step++) {
    gfloat opening;

    set_clock (s, step);
    opening = measure_bits (s);
    if (opening > widest) {
      widest = opening;
      best = step;
    }
  }
  set_clock (s, best);
}

/* Some encoders, and some crops, leave out the first cycles of the run-in.
 * Returns whether this one is short. */
static gboolean
shape_run_in (const Slicer *s, gfloat *ideal)
{
  guint length = s->coding->sine_length, first = 0;

  for (; first + 2 * MIN_RUN_IN_CYCLES < length; first += 2) {
    gfloat x = s->start + first * s->element;

    if (mean (s, x, s->element) >
        s->fit.low + s->fit.tilt * x + 0.3f * s->fit.level)
      break;
  }
  for (guint i = 0; i < length; i++)
    ideal[i] = i < first ? 0 : i % 2 ? 1 - SINE_MEAN : SINE_MEAN;
  return first > 0;
}

/* The ideal level of each element, after MARGIN low ones. Returns how many
 * there are, margins included. */
static guint
draw_ideal (const Slicer *s, Extent extent, gfloat ideal[MAX_CELLS])
{
  const AkVbiCoding *coding = s->coding;
  guint8 elements[AK_VBI_MAX_ELEMENTS];
  guint n = coding->preamble_length;

  for (guint i = 0; i < MARGIN; i++)
    *ideal++ = 0;
  for (guint i = 0; i < n; i++)
    ideal[i] = preamble_element (coding, i);
  if (extent == PREAMBLE)
    return MARGIN + n;
  for (guint i = n, end = ak_vbi_elements_of_bits (coding, s->bits, elements);
       i < end; i++, n++)
    ideal[i] = extent == SOFT_BITS
        ? CLAMP (
              s->soft[(i - coding->preamble_length) / coding->bit_length], 0, 1)
        : elements[i];
  for (guint i = 0; i < MARGIN; i++)
    ideal[n + i] = 0;
  return n + 2 * MARGIN;
}

static void
measure_cells (const Slicer *s, Extent extent, Cells *cells)
{
  const AkVbiCoding *coding = s->coding;
  gfloat ideal[MAX_CELLS], areas[MAX_CELLS + 1];
  guint head = MARGIN + coding->preamble_length;
  guint n = draw_ideal (s, extent, ideal);
  gfloat origin = s->start - MARGIN * s->element;
  gfloat width = coding->window * s->element;

  cells->short_run_in = shape_run_in (s, ideal + MARGIN);
  for (guint i = 0; i <= n; i++)
    areas[i] = area (s, origin + i * s->element);
  cells->n = cells->n_preamble = 0;
  for (guint i = 0; i + coding->window <= n; i++) {
    gfloat x = origin + i * s->element, sum = 0;

    if (x < 0 || x + width > AK_WIDTH)
      continue;
    for (guint k = 0; k < coding->window; k++)
      sum += ideal[i + k];
    cells->cell[cells->n++] = (AkVbiCell){ x + width / 2,
      (areas[i + coding->window] - areas[i]) / width, sum / coding->window };
    cells->n_preamble += i + coding->window <= head;
  }
}

/* Measures the blur, moves the start and the clock to where the edges are, and
 * measures @cells again, with their ideal levels blurred alike. Returns whether
 * the timing has settled. */
static gboolean
fit_edges (Slicer *s, Cells *cells)
{
  AkVbiEdges edges = ak_vbi_fit_edges (cells->cell, cells->n);
  gfloat length = ak_vbi_element_of_bit (s->coding, s->coding->n_bits - 1);
  gfloat first = edges.delay + edges.drift * s->start;
  gfloat last = first + edges.drift * length * s->element, before = 0;

  first = CLAMP (first, -0.3f, 0.3f);
  last = CLAMP (last, -0.3f, 0.3f);
  s->start += first * s->element;
  s->element *= 1 + (last - first) / length;
  s->spill = CLAMP (edges.spill, 0, MAX_SPILL);

  measure_cells (s, HARD_BITS, cells);
  for (guint i = 0; i < cells->n; i++) {
    gfloat own = cells->cell[i].ideal;
    gfloat after = i + 1 < cells->n ? cells->cell[i + 1].ideal : 0;

    cells->cell[i].ideal += s->spill * (before + after - 2 * own);
    before = own;
  }
  return MAX (fabsf (first), fabsf (last)) < SETTLED_SHIFT;
}

/* Takes out of each bit what the elements on either side spilt into it. */
static void
cancel_neighbours (Slicer *s)
{
  const AkVbiCoding *coding = s->coding;
  guint8 elements[AK_VBI_MAX_ELEMENTS];

  elements[ak_vbi_elements_of_bits (coding, s->bits, elements)] = 0;
  for (guint i = 0; i < coding->n_bits; i++) {
    const guint8 *own = elements + ak_vbi_element_of_bit (coding, i);
    gfloat before = own[-1], after = own[coding->bit_length];

    if (coding->zero)
      s->soft[i] = 0.5f +
          (s->soft[i] - 0.5f - s->spill * (before - after) / 2) /
              (1 - 3 * s->spill);
    else
      s->soft[i] =
          (s->soft[i] - s->spill * (before + after)) / (1 - 2 * s->spill);
  }
}

/* The levels depend on the bits and the bits on the levels, so this alternates
 * between them until the bits stay the same. */
static gboolean
fit_line (Slicer *s, Cells *cells)
{
  for (guint pass = 0; pass < (s->coding->dense ? 5 : 3); pass++) {
    guint8 before[sizeof s->bits];
    gboolean settled;

    memcpy (before, s->bits, sizeof before);
    measure_cells (s, HARD_BITS, cells);
    settled = !s->coding->dense || fit_edges (s, cells);
    s->fit = ak_vbi_fit (cells->cell, cells->n, TRUE);
    if (s->fit.level < AK_VBI_MIN_LEVEL)
      return FALSE;
    measure_bits (s);
    if (s->coding->dense)
      cancel_neighbours (s);
    decide_bits (s);
    if (settled && memcmp (s->bits, before, sizeof before) == 0)
      break;
  }
  return TRUE;
}

static AkVbiVerdict
judge (const Slicer *s, const Cells *cells)
{
  const AkVbiLimits *limits = &s->coding->limits;

  if (s->fit.match < limits->likely || s->fit.level < limits->level ||
      ak_vbi_fit (cells->cell, cells->n_preamble, FALSE).match <
          limits->preamble)
    return AK_VBI_ABSENT;
  if (s->fit.match < limits->clear ||
      ak_vbi_fit_worst (&s->fit, cells->cell, cells->n) > limits->worst)
    return AK_VBI_LIKELY;
  if (cells->short_run_in &&
      ak_vbi_fit_worst (&s->fit, cells->cell, cells->n_preamble) >
          SHORT_RUN_IN_WORST)
    return AK_VBI_LIKELY;
  return AK_VBI_CLEAR;
}

static inline gfloat
margin (const Slicer *s, guint bit)
{
  return fabsf (s->soft[bit] - 0.5f);
}

static guint
weakest_bit (const Slicer *s, guint first, guint n)
{
  guint weakest = first;

  for (guint i = first; i < first + n; i++)
    if (margin (s, i) < margin (s, weakest))
      weakest = i;
  return weakest;
}

/* The mean of the middle half of caption bit @i; the start bits are -3 to -1.
 */
static gfloat
bit_middle (const Slicer *s, gint i)
{
  gfloat x =
      s->start + (s->coding->preamble_length + 2.f * i + 0.5f) * s->element;

  return mean (s, x, s->element);
}

/* Reads the line again as a blend, and keeps that reading if it fits. Which of
 * the two lines is the stronger can be a matter of a few codes, so the levels
 * come from the start bits, which both share, and the edges are left out. */
static gboolean
read_blend (Slicer *s, Cells *cells)
{
  gfloat low = (bit_middle (s, -3) + bit_middle (s, -2)) / 2;
  gfloat level = MAX (bit_middle (s, -1) - low, AK_VBI_MIN_LEVEL);
  AkVbiFit fit;

  for (guint i = 0; i < s->coding->n_bits; i++)
    s->soft[i] = (bit_middle (s, i) - low) / level;
  decide_bits (s);
  measure_cells (s, SOFT_BITS, cells);
  fit = ak_vbi_fit (cells->cell, cells->n, TRUE);
  if (fit.match < BLEND_MATCH || fit.level < AK_VBI_MIN_LEVEL) {
    read_bits (s);
    return FALSE;
  }
  s->fit = fit;
  s->blended = TRUE;
  return TRUE;
}

/* In each caption byte whose parity is wrong, turns the bit nearest to the
 * threshold if it is open. A byte of clear bits stays as it was sent. */
static gboolean
decide_open_bits (Slicer *s)
{
  gboolean turned = FALSE;

  for (guint first = 0; first < s->coding->n_bits; first += 8) {
    guint weakest = weakest_bit (s, first, 8);

    if (!__builtin_parity (s->bits[first / 8]) &&
        margin (s, weakest) < OPEN_BIT) {
      flip_bit (s, weakest);
      turned = TRUE;
    }
  }
  return turned;
}

/* Whether so many bits are open that the check bits, if any, could be right by
 * chance. VITC's CRC misses two errors that lie a multiple of 8 bits apart. */
static gboolean
has_undetectable_error (const Slicer *s)
{
  guint open[8] = { 0 };

  if (!s->coding->group_bits)
    return margin (s, weakest_bit (s, 0, s->coding->n_bits)) < SAFE_MARGIN;
  for (guint i = 0; i < s->coding->n_bits; i++)
    if (margin (s, i) < OPEN_BIT &&
        ++open[ak_vbi_element_of_bit (s->coding, i) % 8] > 1)
      return TRUE;
  return FALSE;
}

static AkVbiVerdict
read_line (Slicer *s)
{
  AkVbiVerdict verdict;
  AkVbiFit preamble;
  Cells cells;

  find_preamble (s);
  if (s->fit.level < AK_VBI_MIN_LEVEL / 2.f)
    return AK_VBI_ABSENT;
  measure_cells (s, PREAMBLE, &cells);
  preamble = ak_vbi_fit (cells.cell, cells.n, FALSE);
  if (preamble.match < PREAMBLE_SCREEN && !s->coding->group_bits)
    return AK_VBI_ABSENT;

  if (!s->coding->group_bits) {
    s->fit = preamble;
    find_clock (s);
  }
  read_bits (s);
  if (!fit_line (s, &cells))
    return AK_VBI_ABSENT;
  verdict = judge (s, &cells);
  if (ak_vbi_service_is_caption (s->slot->service) &&
      preamble.match >= BLEND_MATCH &&
      margin (s, weakest_bit (s, 0, s->coding->n_bits)) < BLEND_MARGIN &&
      read_blend (s, &cells))
    return AK_VBI_CLEAR;
  return verdict;
}

/* The search for the clock is most of the work on a dense service, and a line
 * that fits well at the nominal clock does without it. */
static AkVbiVerdict
read_at_any_clock (Slicer *s)
{
  s->clock_steps = 0;
  if (s->coding->dense && read_line (s) == AK_VBI_CLEAR &&
      s->fit.match >= NOMINAL_CLOCK_MATCH && !has_undetectable_error (s))
    return AK_VBI_CLEAR;
  s->clock_steps = s->coding->clock_steps;
  return read_line (s);
}

AkVbiReading
ak_vbi_slice (const AkVbiSlot *slot, const guint8 luma[AK_WIDTH])
{
  AkVbiService service = slot->service;
  AkVbiReading reading = { AK_VBI_ABSENT };
  Slicer s;

  if (ak_vbi_is_flat (luma, AK_WIDTH))
    return reading;
  s.blended = FALSE;
  s.slot = slot;
  s.coding = slot->coding;
  integrate (&s, luma);
  reading.verdict = read_at_any_clock (&s);
  if (reading.verdict == AK_VBI_ABSENT)
    return reading;

  reading.corrected =
      ak_vbi_service_is_caption (service) && decide_open_bits (&s);
  memcpy (reading.bytes, s.bits, sizeof reading.bytes);
  reading.valid = ak_vbi_strip_check (service, reading.bytes);
  /* Nothing but the fit vouches for the bits of a dense service. */
  if (s.coding->dense &&
      (reading.verdict != AK_VBI_CLEAR || has_undetectable_error (&s)))
    return (AkVbiReading){ AK_VBI_ABSENT };
  reading.blended = s.blended;
  reading.level = s.fit.level;
  reading.misfit = s.fit.misfit;
  return reading;
}

/* VITC starts with one pulse. VPS starts with a burst too fine to see in blocks
 * of samples, so its mean is taken for the pulse, and its end is not needed. */
gboolean
ak_vbi_may_carry (const AkVbiSlot *slot, const guint8 *head)
{
  gint blocks[AK_VBI_HEAD / 4], least = 8 * AK_VBI_MIN_LEVEL;
  gint first = MAX ((gint) (slot->start - REACH) / 4, 0);

  for (gsize i = 0; i < G_N_ELEMENTS (blocks); i++)
    blocks[i] =
        head[4 * i] + head[4 * i + 1] + head[4 * i + 2] + head[4 * i + 3];
  for (gint i = first; i <= (gint) (slot->start + REACH) / 4; i++) {
    gint pulse = blocks[i] + blocks[i + 1];
    gint before = i < 2 ? 0 : blocks[i - 2] + blocks[i - 1];
    gint after = slot->coding->zero ? 0 : blocks[i + 2] + blocks[i + 3];

    if (pulse - MAX (before, after) > least)
      return TRUE;
  }
  return FALSE;
}

gboolean
ak_vbi_slice_line (
    AkScan scan, guint line, const guint8 luma[AK_WIDTH], AkVbiWords *words)
{
  const AkVbiSlot *slot = ak_vbi_slot_of_line (scan, line);
  AkVbiReading reading;

  if (!slot)
    return FALSE;
  reading = ak_vbi_slice (slot, luma);
  if (reading.verdict != AK_VBI_CLEAR ||
      !ak_vbi_is_usable (slot->service, &reading))
    return FALSE;
  ak_vbi_words_set (words, slot->service, ak_vbi_word_of_bytes (reading.bytes));
  return TRUE;
}

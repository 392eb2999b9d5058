/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One slicer for every service. It correlates with the preamble to find the
 * start, takes the clock that opens the bits widest, and integrates over each
 * bit. Then it draws the word that it read and fits that to the line: data
 * fits, and anything else that happened to yield bits does not. */

#include "common/vbi/slicer.h"

#include "common/vbi/fit.h"
#include "common/vbi/meaning.h"

#include <math.h>

/* How far the start and the clock may be from their nominal values. */
#define REACH 28
#define CLOCK_STEP 0.005f
#define CLOCK_STEPS 7

/* Samples of padding around the line, which no search can overrun. */
#define PAD 96
/* Low elements on either side of the waveform that count as part of it. */
#define MARGIN 2
#define MAX_CELLS (AK_VBI_MAX_ELEMENTS + 2 * MARGIN)

#define MIN_LEVEL 20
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

/* What a fit must reach. The shorter a preamble, the more easily picture mimics
 * it, and the better the whole line must match. The limits lie between the
 * worst lines and the best impostors of the accuracy benchmark. */
typedef struct
{
  gfloat clear, likely, preamble; /* matches */
  gfloat worst, level;
} Limits;

static const Limits caption_limits = { 0.93f, 0.86f, 0.8f, 1, MIN_LEVEL };
static const Limits wss_limits = { 0.82f, 0.77f, 0.72f, 1, MIN_LEVEL };
static const Limits vbid_limits = { 0.94f, 0.9f, 0.88f, 0.42f, 48 };

typedef struct
{
  const AkVbiSlot *slot;
  const AkVbiCoding *coding;
  gint32 sums[PAD + AK_WIDTH + PAD]; /* of all samples before each */
  gfloat start, element;
  AkVbiFit fit;
  gfloat soft[AK_VBI_MAX_BITS]; /* 0 for an ideal zero, 1 for an ideal one */
  guint32 bits;
} Slicer;

/* The line and the ideal waveform, both averaged over the coding's window. */
typedef struct
{
  guint n, n_preamble;
  gboolean short_run_in;
  AkVbiCell cell[MAX_CELLS];
} Cells;

static gboolean
is_flat (const guint8 *luma)
{
  guint8 min = 255, max = 0;

  for (guint x = 0; x < AK_WIDTH; x++) {
    min = MIN (min, luma[x]);
    max = MAX (max, luma[x]);
  }
  return max - min < MIN_LEVEL;
}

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

/* Correlates with the preamble at every offset, an edge at a time, and takes
 * the start and first levels from the best. */
static void
find_preamble (Slicer *s)
{
  gint length = s->coding->preamble_length;
  gint32 highs[2 * REACH] = { 0 };
  gint first = lrint (s->slot->start - MARGIN * s->slot->element + 0.5);
  gint last = first, n_high = 0, n_low;
  const gint32 *sums = s->sums + PAD - REACH;

  for (gint i = 0; i <= length; i++) {
    gint fall =
        preamble_element (s->coding, i - 1) - preamble_element (s->coding, i);

    last = (gint) (s->slot->start + i * s->slot->element + 1);
    n_high += fall * last;
    if (fall > 0)
      for (gint o = 0; o < 2 * REACH; o++)
        highs[o] += sums[last + o];
    else if (fall < 0)
      for (gint o = 0; o < 2 * REACH; o++)
        highs[o] -= sums[last + o];
  }
  n_low = last - first - n_high;

  s->fit = (AkVbiFit){ 0 };
  for (gint o = 0; o < 2 * REACH; o++) {
    gfloat low = (sums[last + o] - sums[first + o] - highs[o]) * (1.f / n_low);
    gfloat level = highs[o] * (1.f / n_high) - low;

    if (level > s->fit.level) {
      s->fit.level = level;
      s->fit.low = low;
      s->start = s->slot->start + o - REACH;
    }
  }
  s->element = s->slot->element;
}

/* Integrates over each bit. Returns the bits' energy about the threshold. */
static gfloat
read_bits (Slicer *s)
{
  const AkVbiCoding *coding = s->coding;
  gfloat length = coding->bit_length * s->element;
  gfloat x = s->start + coding->preamble_length * s->element;
  gfloat scale = 1 / (length * s->fit.level);
  gfloat before = area (s, x), opening = 0;

  s->bits = 0;
  for (guint i = 0; i < coding->n_bits; i++) {
    gfloat middle = x + length / 2, after = area (s, x + length);

    if (coding->zero) /* bi-phase: the first half against the second */
      s->soft[i] = 0.5f + (2 * area (s, middle) - before - after) * scale;
    else
      s->soft[i] =
          (after - before - length * (s->fit.low + s->fit.tilt * middle)) *
          scale;
    s->bits |= (guint32) (s->soft[i] > 0.5f) << i;
    opening += (s->soft[i] - 0.5f) * (s->soft[i] - 0.5f);
    before = after;
    x += length;
  }
  return opening;
}

/* Keeps the middle of the preamble in place, which is what was measured. */
static void
set_clock (Slicer *s, gint step)
{
  gfloat element = s->slot->element * (1 + step * CLOCK_STEP);

  s->start += (s->element - element) * s->coding->preamble_length / 2;
  s->element = element;
}

static void
find_clock (Slicer *s)
{
  gfloat widest = -1;
  gint best = 0;

  for (gint step = -CLOCK_STEPS; step <= CLOCK_STEPS; step++) {
    gfloat opening;

    set_clock (s, step);
    opening = read_bits (s);
    if (opening > widest) {
      widest = opening;
      best = step;
    }
  }
  set_clock (s, best);
  read_bits (s);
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

/* Covers the preamble and @n_bits. With @soft, a bit may lie anywhere between
 * the two levels. */
static void
measure_cells (const Slicer *s, guint n_bits, gboolean soft, Cells *cells)
{
  const AkVbiCoding *coding = s->coding;
  guint8 elements[AK_VBI_MAX_ELEMENTS];
  gfloat ideal[MAX_CELLS] = { 0 }, areas[MAX_CELLS + 1];
  guint head = MARGIN + coding->preamble_length;
  guint n = head + n_bits * coding->bit_length;
  gfloat origin = s->start - MARGIN * s->element;
  gfloat width = coding->window * s->element;

  for (guint i = MARGIN; i < head; i++)
    ideal[i] = preamble_element (coding, i - MARGIN);
  if (n_bits)
    ak_vbi_spell (coding, s->bits, elements);
  for (guint i = head; i < n; i++)
    ideal[i] = soft ? CLAMP (s->soft[(i - head) / coding->bit_length], 0, 1)
                    : elements[i - MARGIN];
  cells->short_run_in = shape_run_in (s, ideal + MARGIN);
  if (n_bits)
    n += MARGIN;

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

/* The levels depend on the bits and the bits on the levels: goes round until
 * they agree. */
static gboolean
fit_line (Slicer *s, Cells *cells)
{
  for (guint pass = 0; pass < 3; pass++) {
    guint32 bits = s->bits;

    measure_cells (s, s->coding->n_bits, FALSE, cells);
    s->fit = ak_vbi_fit (cells->cell, cells->n, TRUE);
    if (s->fit.level < MIN_LEVEL)
      return FALSE;
    read_bits (s);
    if (s->bits == bits)
      break;
  }
  return TRUE;
}

static AkVbiVerdict
judge (const Slicer *s, const Cells *cells)
{
  const Limits *limits = s->slot->service == AK_VBI_WSS ? &wss_limits
      : s->slot->service == AK_VBI_VBID                 ? &vbid_limits
                                                        : &caption_limits;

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
  gfloat level = MAX (bit_middle (s, -1) - low, MIN_LEVEL);
  AkVbiFit fit;

  s->bits = 0;
  for (guint i = 0; i < s->coding->n_bits; i++) {
    s->soft[i] = (bit_middle (s, i) - low) / level;
    s->bits |= (guint32) (s->soft[i] > 0.5f) << i;
  }
  measure_cells (s, s->coding->n_bits, TRUE, cells);
  fit = ak_vbi_fit (cells->cell, cells->n, TRUE);
  if (fit.match < BLEND_MATCH || fit.level < MIN_LEVEL) {
    read_bits (s);
    return FALSE;
  }
  s->fit = fit;
  return TRUE;
}

/* In each caption byte whose parity is wrong, turns the bit nearest to the
 * threshold if it is open. A byte of clear bits stays as it was sent. */
static gboolean
decide_open_bits (Slicer *s)
{
  guint32 before = s->bits;

  for (guint first = 0; first < s->coding->n_bits; first += 8) {
    guint weakest = weakest_bit (s, first, 8);

    if (!__builtin_parity (s->bits >> first & 0xFF) &&
        margin (s, weakest) < OPEN_BIT)
      s->bits ^= 1u << weakest;
  }
  return s->bits != before;
}

static AkVbiVerdict
read_line (Slicer *s)
{
  AkVbiVerdict verdict;
  AkVbiFit preamble;
  Cells cells;

  find_preamble (s);
  if (s->fit.level < MIN_LEVEL / 2.f)
    return AK_VBI_ABSENT;
  measure_cells (s, 0, FALSE, &cells);
  s->fit = preamble = ak_vbi_fit (cells.cell, cells.n, FALSE);
  if (preamble.match < PREAMBLE_SCREEN)
    return AK_VBI_ABSENT;

  find_clock (s);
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

AkVbiReading
ak_vbi_slice (const AkVbiSlot *slot, const guint8 luma[AK_WIDTH])
{
  AkVbiService service = slot->service;
  AkVbiReading reading = { AK_VBI_ABSENT };
  Slicer s;

  if (is_flat (luma))
    return reading;
  s.slot = slot;
  s.coding = slot->coding;
  integrate (&s, luma);
  reading.verdict = read_line (&s);
  if (reading.verdict == AK_VBI_ABSENT)
    return reading;

  reading.corrected =
      ak_vbi_service_is_caption (service) && decide_open_bits (&s);
  reading.word = ak_vbi_word_of_bits (service, s.bits);
  reading.valid = ak_vbi_word_is_valid (service, reading.word) &&
      ak_vbi_bits_of_word (service, reading.word) == s.bits;
  reading.level = s.fit.level;
  reading.misfit = s.fit.misfit;
  return reading;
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
  ak_vbi_words_set (words, slot->service, reading.word);
  return TRUE;
}

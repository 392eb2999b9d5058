/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A bit of VPS is a high and a low element, in one order or the other. On a
 * soft tape a run of equal bits blurs into plain grey, and only the changes
 * between bits are left, as small pulses. So this fits the blur to the line, as
 * a short filter, and runs a Viterbi search through that filter.
 *
 * VPS has no check bits. A label is believed only if every label that differs
 * from it in one run of bits fits the line far worse. */

#include "common/vbi/vps.h"

#include "common/log/log.h"
#include "common/vbi/cholesky.h"
#include "common/vbi/viterbi.h"

#include <complex.h>

#define AK_LOG_CATEGORY "vbiextract"

#define N_BITS (8 * AK_VPS_SIZE)
#define PREAMBLE 32
#define N_ELEMENTS (PREAMBLE + 2 * N_BITS)

/* The filter spans this many elements to either side. */
#define SPREAD 3
#define N_TAPS (2 * SPREAD + 1)
/* A cell is the mean of the line over one element. The cells include some
 * blanking at both ends. */
#define BLANK_CELLS 5
#define N_CELLS (N_ELEMENTS + 2 * BLANK_CELLS)
/* The search goes on for this many zero bits, until the last bit has passed. */
#define TAIL_BITS 3

/* In samples: how far an end may be from its nominal place, and the stretch on
 * either side of it whose means are compared. */
#define MAX_OFFSET 28
#define STEP_WIDTH 20
#define MIN_HEIGHT 14
#define MAX_CLOCK_ERROR 0.03f
#define CLOCK_STEP 0.001f
#define CLOCK_STEPS 10

/* The log of the odds by which a label must beat every other. */
#define SAFE_LOG_ODDS 12
/* And by which the latest lines must show that the label has changed. */
#define CHANGE_LOG_ODDS 15
/* The mean forgets a line within about this many frames. */
#define MEAN_FRAMES 16
#define MAX_SHIFT 6
/* A line disagrees with the mean if the mean's label leaves this many times the
 * squared error that the line's own best label does. */
#define MAX_EXCESS 1.48f

typedef struct
{
  gfloat start, element; /* in samples */
  gfloat cells[N_CELLS];
  guint8 bytes[AK_VPS_SIZE];
  /* cell = low + tilt * index + the elements through the taps + error */
  gdouble taps[N_TAPS], low, tilt;
  gfloat errors[N_CELLS], noise; /* the mean square of the errors */
} Model;

static const AkVbiSlot *
vps_slot (void)
{
  return ak_vbi_slot_of_service (AK_SCAN_625I, AK_VBI_VPS);
}

static gfloat
mean_of (const AkVpsLine *line, gint first, gint count)
{
  gfloat sum = 0;

  for (gint x = first; x < first + count; x++)
    sum += line->luma[AK_VPS_MARGIN + x];
  return sum / count;
}

/* Past the margins, this gives the outermost sample. */
static inline gfloat
level_at (const AkVpsLine *line, gfloat x)
{
  const gint last = G_N_ELEMENTS (line->luma) - 2;
  gfloat at = CLAMP (x + AK_VPS_MARGIN, 0, (gfloat) last);
  gint i = (gint) at;

  return line->luma[i] + (at - i) * (line->luma[i + 1] - line->luma[i]);
}

/* The place near @nominal of the greatest step in the direction @sign. */
static gint
find_step (const AkVpsLine *line, gint nominal, gint sign, gfloat *height)
{
  gint best = nominal;

  *height = 0;
  for (gint x = nominal - MAX_OFFSET; x <= nominal + MAX_OFFSET; x++) {
    gfloat step = mean_of (line, x, STEP_WIDTH) -
        mean_of (line, x - STEP_WIDTH, STEP_WIDTH);

    if (sign * step > *height) {
      *height = sign * step;
      best = x;
    }
  }
  return best;
}

/* Bi-phase bits have the same mean whatever they say. */
static gboolean
is_even (const AkVpsLine *line)
{
  gint width = (gint) (line->fall - line->rise) / 8, x = (gint) line->rise;

  for (gint i = 0; i < 7; i++, x += width)
    if (fabsf (mean_of (line, x, width) - mean_of (line, x + width, width)) >
        line->height / 3)
      return FALSE;
  return TRUE;
}

gboolean
ak_vps_line_init (AkVpsLine *line, const guint8 luma[AK_WIDTH])
{
  const AkVbiSlot *slot = vps_slot ();
  gfloat length = N_ELEMENTS * slot->element, left, right, up, down;

  for (guint x = 0; x < AK_WIDTH; x++)
    line->luma[AK_VPS_MARGIN + x] = luma[x];
  left = mean_of (line, 0, 8);
  right = mean_of (line, AK_WIDTH - 8, 8);
  for (guint x = 0; x < AK_VPS_MARGIN; x++) {
    line->luma[x] = left;
    line->luma[AK_VPS_MARGIN + AK_WIDTH + x] = right;
  }
  line->rise = find_step (line, lrint (slot->start), 1, &up);
  line->fall = find_step (line, lrint (slot->start + length), -1, &down);
  line->height = (up + down) / 2;
  line->low = mean_of (line, lrintf (line->rise), (gint) length) - line->height;
  return MIN (up, down) > MAX (MIN_HEIGHT, line->height / 2) &&
      fabsf (line->fall - line->rise - length) < MAX_CLOCK_ERROR * length &&
      is_even (line);
}

static inline gfloat
cell_at (const AkVpsLine *line, gfloat x)
{
  return (level_at (line, x - 0.9f) + level_at (line, x) +
             level_at (line, x + 0.9f)) /
      3;
}

/* Every bit crosses the mean level in its middle, so the squared distance from
 * that level has a tone at the bit rate, which peaks between the bits. This
 * takes the clock at which the tone is strongest, and the start from its phase.
 * The start may be a whole bit off. */
static void
find_clock (const AkVpsLine *line, Model *model)
{
  gfloat middle = (line->rise + line->fall) / 2, best = -1, mean = 0;
  gfloat rough = (line->fall - line->rise) / N_ELEMENTS, powers[AK_WIDTH];
  gint first = (gint) line->rise + 8, n = (gint) line->fall - 8 - first;

  for (gint x = 0; x < n; x++) {
    powers[x] = mean_of (line, first + x - 1, 3) - line->low - line->height;
    powers[x] *= powers[x];
    mean += powers[x] / n;
  }
  for (gint step = -CLOCK_STEPS; step <= CLOCK_STEPS; step++) {
    gfloat element = rough * (1 + step * CLOCK_STEP);
    float complex turn = cexpf (I * (gfloat) G_PI / element), tone = 0;

    for (gint x = n; x--;)
      tone = tone * turn + (powers[x] - mean);
    if (cabsf (tone) > best) {
      gfloat start = middle - element * N_ELEMENTS / 2;
      gfloat boundary = first + cargf (tone) / (gfloat) G_PI * element;

      best = cabsf (tone);
      model->element = element;
      model->start = start + remainderf (boundary - start, 2 * element);
    }
  }
}

static void
measure_cells (const AkVpsLine *line, Model *model)
{
  for (gint i = 0; i < N_CELLS; i++)
    model->cells[i] = cell_at (
        line, model->start + (i - BLANK_CELLS + 0.5f) * model->element);
}

/* The level that the taps give for N_TAPS elements, the newest lowest. */
static gfloat
filter (const Model *model, guint elements)
{
  gfloat sum = 0;

  for (guint k = 0; k < N_TAPS; k++)
    sum += (elements >> k & 1) * model->taps[k];
  return sum;
}

/* The elements of the four newest of @bits, the newest lowest. */
static guint
elements_of (guint bits)
{
  const AkVbiCoding *coding = vps_slot ()->coding;
  guint elements = 0;

  for (guint i = 0; i < 4; i++)
    elements |= (bits >> i & 1 ? coding->one : coding->zero) << 2 * i;
  return elements;
}

static void
make_trellis (const Model *model, AkTrellis *trellis)
{
  for (guint newest = 0; newest < 16; newest++) {
    gfloat a = filter (model, elements_of (newest) >> 1);
    gfloat b = filter (model, elements_of (newest));

    for (guint pattern = newest; pattern < AK_N_PATTERNS; pattern += 16)
      ak_trellis_set (trellis, pattern, a, b);
  }
}

/* Step t of the search adds bit t, and sees the two cells that depend on no
 * later bit. Zero bits stand in for the blanking after the last one, so their
 * waveform is added to the cells. */
static void
search (Model *model)
{
  /* The start code ends as the bits 1 0 1 0 would. */
  const guint before = 0xA, zeros = elements_of (0);
  gfloat values[2 * (N_BITS + TAIL_BITS)];
  guint8 patterns[N_BITS + TAIL_BITS];
  AkTrellis trellis;

  for (gint i = 0; i < (gint) G_N_ELEMENTS (values); i++) {
    gint cell = BLANK_CELLS + PREAMBLE - SPREAD + i;

    values[i] = model->cells[cell] - model->low - model->tilt * cell;
    if (i >= 2 * N_BITS)
      values[i] += filter (model, zeros >> (2 * N_BITS + 7 - i));
  }
  make_trellis (model, &trellis);
  ak_viterbi_kernels (ak_simd_choice ())
      ->search (
          &trellis, values, N_BITS + TAIL_BITS, before, TAIL_BITS, patterns);
  for (guint i = 0; i < AK_VPS_SIZE; i++)
    model->bytes[i] = patterns[8 * i + 7];
}

/* Fits the taps, the black level and the tilt to the cells, by least squares.
 */
static void
fit_filter (Model *model)
{
  enum
  {
    LOW = N_TAPS,
    TILT,
    N_TERMS
  };
  guint8 elements[2 * (BLANK_CELLS + SPREAD) + AK_VBI_MAX_ELEMENTS] = { 0 };
  gdouble terms[N_CELLS][N_TERMS], weights[N_TERMS] = { 0 };
  AkMatrix normal = { 0 };

  ak_vbi_elements_of_bits (
      vps_slot ()->coding, model->bytes, elements + BLANK_CELLS + SPREAD);
  for (guint i = 0; i < N_CELLS; i++) {
    for (guint k = 0; k < N_TAPS; k++)
      terms[i][k] = elements[i + N_TAPS - 1 - k];
    terms[i][LOW] = 1;
    terms[i][TILT] = i;
    for (guint j = 0; j < N_TERMS; j++) {
      weights[j] += terms[i][j] * model->cells[i];
      for (guint k = 0; k <= j; k++)
        normal.at[j][k] += terms[i][j] * terms[i][k];
    }
  }
  ak_cholesky_factor (&normal, N_TERMS);
  ak_cholesky_solve (&normal, N_TERMS, weights);
  memcpy (model->taps, weights, sizeof model->taps);
  model->low = weights[LOW];
  model->tilt = weights[TILT];
  model->noise = 0.1f;
  for (guint i = 0; i < N_CELLS; i++) {
    model->errors[i] = model->cells[i];
    for (guint j = 0; j < N_TERMS; j++)
      model->errors[i] -= weights[j] * terms[i][j];
    model->noise += model->errors[i] * model->errors[i] / N_CELLS;
  }
}

/* How much the squared error grows if element @i changes by @change. This
 * updates @errors, so that the changes of several elements can be added up. */
static gfloat
change_element (const Model *model, guint i, gint change, gfloat *errors)
{
  gfloat *error = errors + BLANK_CELLS - SPREAD + i, growth = 0;

  for (guint k = 0; k < N_TAPS; k++) {
    gfloat step = change * model->taps[k];

    growth += step * (step - 2 * error[k]);
    error[k] -= step;
  }
  return growth;
}

/* How much it grows if the run-in goes on where the start code should be. */
static gfloat
cost_without_start_code (const Model *model)
{
  guint64 preamble = vps_slot ()->coding->preamble;
  gfloat errors[N_CELLS], growth = 0;

  memcpy (errors, model->errors, sizeof errors);
  for (guint i = 0; i < PREAMBLE; i++)
    growth += change_element (model, i,
        (i % 2 == 0) - (gint) (preamble >> (PREAMBLE - 1 - i) & 1), errors);
  return growth;
}

/* How much it grows if the bits from @first to @last are inverted. */
static gfloat
cost_of_inverting (const Model *model, gint first, gint last)
{
  gfloat errors[N_CELLS], growth = 0;

  memcpy (errors, model->errors, sizeof errors);
  for (gint i = first; i <= last; i++) {
    gint change = model->bytes[i / 8] & 0x80 >> i % 8 ? -1 : 1;

    growth += change_element (model, PREAMBLE + 2 * i, change, errors);
    growth += change_element (model, PREAMBLE + 2 * i + 1, -change, errors);
  }
  return growth;
}

/* The log of the odds of the label against its nearest rival. Bits that are
 * more than SPREAD apart share no cell. So what a bit adds to the cost of a
 * long run depends only on the few before it, and the cheapest long run that
 * ends at each bit follows from the one that ends at the bit before. */
static gfloat
log_odds (const Model *model)
{
  gfloat least = cost_without_start_code (model), long_run = G_MAXFLOAT;
  gfloat before = 0;

  for (gint last = 0; last < N_BITS; last++) {
    gfloat costs[SPREAD + 1] = { 0 };

    for (gint n = 0; n <= MIN (last, SPREAD); n++) {
      costs[n] = cost_of_inverting (model, last - n, last);
      least = MIN (least, costs[n]);
    }
    if (last >= SPREAD)
      long_run = MIN (long_run + costs[SPREAD] - before, costs[SPREAD]);
    before = costs[SPREAD - 1];
    least = MIN (least, long_run);
  }
  return least / (2 * model->noise);
}

/* The taps absorb a delay, which shows as their centre of gravity. A wrong
 * clock leaves errors that follow the waveform's slope and grow along the line.
 */
static void
correct_timing (Model *model)
{
  gfloat moment = 0, total = 1e-3f, product = 0, energy = 1e-3f, drift;

  for (gint k = 0; k < N_TAPS; k++) {
    moment += (k - SPREAD) * model->taps[k];
    total += fabs (model->taps[k]);
  }
  for (gint i = 1; i < N_CELLS - 1; i++) {
    gfloat slope = (model->cells[i + 1] - model->errors[i + 1] -
                       model->cells[i - 1] + model->errors[i - 1]) /
        2;
    gfloat effect = slope * (2.f * i / N_CELLS - 1);

    product += effect * model->errors[i];
    energy += effect * effect;
  }
  /* In elements, at either end. */
  drift = CLAMP (-0.7f * product / energy, -0.5f, 0.5f);
  model->start += (moment / total - drift) * model->element;
  model->element *= 1 + 2 * drift / N_ELEMENTS;
}

/* Assumes a moderate blur to find the first bits. */
static void
decode_at (const AkVpsLine *line, Model *model)
{
  static const gfloat blur[N_TAPS] = { 0, 0.06f, 0.48f, 0.92f, 0.48f, 0.06f };

  measure_cells (line, model);
  for (guint k = 0; k < N_TAPS; k++)
    model->taps[k] = blur[k] * line->height;
  model->low = line->low;
  model->tilt = 0;
  search (model);
  fit_filter (model);
}

static void
refine (const AkVpsLine *line, Model *model)
{
  for (guint pass = 0; pass < 2; pass++) {
    correct_timing (model);
    measure_cells (line, model);
    fit_filter (model);
    search (model);
    fit_filter (model);
  }
}

/* Tries each end of the line in its place, and one data bit to either side.
 * Returns whether the label in @best is safe. */
static gboolean
decode (const AkVpsLine *line, Model *best)
{
  Model found = { 0 };
  gfloat runner_up = G_MAXFLOAT;

  find_clock (line, &found);
  *best = (Model){ .noise = G_MAXFLOAT };
  for (gint early = -1; early <= 1; early++) {
    for (gint late = -1; late <= 1; late++) {
      Model model = found;

      model.start -= 2 * early * found.element;
      model.element *= 1 + 2.f * (early + late) / N_ELEMENTS;
      decode_at (line, &model);
      if (memcmp (model.bytes, best->bytes, sizeof model.bytes) != 0)
        runner_up = MIN (runner_up, MAX (model.noise, best->noise));
      if (model.noise < best->noise)
        *best = model;
    }
  }
  refine (line, best);
  return log_odds (best) > SAFE_LOG_ODDS &&
      runner_up > best->noise * (1 + 2.f * SAFE_LOG_ODDS / N_CELLS);
}

/* How many samples @line is later than @mean. */
static gfloat
find_delay (const AkVpsLine *mean, const AkVpsLine *line)
{
  gint rough = lrintf (line->rise + line->fall - mean->rise - mean->fall) / 2;
  gfloat errors[2 * MAX_SHIFT + 1] = { 0 }, before, after;
  gint best = 1;

  rough = CLAMP (rough, MAX_SHIFT - AK_VPS_MARGIN, AK_VPS_MARGIN - MAX_SHIFT);
  for (gint x = AK_VPS_MARGIN; x < AK_VPS_MARGIN + AK_WIDTH; x++) {
    for (gint i = 0; i <= 2 * MAX_SHIFT; i++) {
      gfloat error = line->luma[x + rough + i - MAX_SHIFT] - mean->luma[x];

      errors[i] += error * error;
    }
  }
  for (gint i = 2; i < 2 * MAX_SHIFT; i++)
    if (errors[i] < errors[best])
      best = i;
  /* A parabola through the least error and its neighbours. */
  before = MAX (errors[best - 1] - errors[best], 0);
  after = MAX (errors[best + 1] - errors[best], 0);
  return rough + best - MAX_SHIFT +
      (before - after) / (2 * (before + after) + 1);
}

static void
restart_mean (AkVpsReader *self, const AkVpsLine *line)
{
  self->mean = *line;
  self->n_lines = 1;
  self->element = 0;
  self->disagreed = FALSE;
  memset (self->change_odds, 0, sizeof self->change_odds);
}

/* Returns the delay of @line against the mean. */
static gfloat
add_to_mean (AkVpsReader *self, const AkVpsLine *line, guint frame)
{
  AkVpsLine *mean = &self->mean;
  gfloat weight = (gfloat) (frame - self->last_frame) / MEAN_FRAMES, delay;

  self->last_frame = frame;
  if (!self->n_lines || weight >= 1) {
    restart_mean (self, line);
    return 0;
  }
  self->n_lines = MIN (self->n_lines + 1, MEAN_FRAMES);
  weight = MAX (weight, 1.f / self->n_lines);
  delay = find_delay (mean, line);
  for (gint x = 0; x < (gint) G_N_ELEMENTS (mean->luma); x++)
    mean->luma[x] +=
        weight * (level_at (line, x - AK_VPS_MARGIN + delay) - mean->luma[x]);
  mean->rise += weight * (line->rise - delay - mean->rise);
  mean->fall += weight * (line->fall - delay - mean->fall);
  mean->low += weight * (line->low - mean->low);
  mean->height += weight * (line->height - mean->height);
  return delay;
}

/* Whether @line has the label that @model found in the mean. The line's own
 * best bits always fit it a little better, since they also fit its noise. */
static gboolean
agrees (const AkVpsLine *line, gfloat delay, Model *model)
{
  Model own;

  model->start += delay;
  measure_cells (line, model);
  own = *model;
  fit_filter (model);
  search (&own);
  fit_filter (&own);
  return model->noise < MAX_EXCESS * own.noise;
}

/* A label that differs in only a few bits fits a noisy line almost as well as
 * the old one, and would take many frames to outweigh it in the mean. So this
 * sums the evidence for each such change over the lines, as in a CUSUM test.
 * @model is the mean's label, fitted to the newest line. */
static gboolean
has_changed (AkVpsReader *self, const Model *model)
{
  gfloat greatest = 0;

  for (gint last = 0; last < N_BITS; last++) {
    for (gint n = 0; n <= MIN (last, AK_VPS_WATCHED_RUN - 1); n++) {
      gfloat *odds = &self->change_odds[last][n];

      *odds -= cost_of_inverting (model, last - n, last) / (2 * model->noise);
      *odds = MAX (*odds, 0);
      greatest = MAX (greatest, *odds);
    }
  }
  return greatest > CHANGE_LOG_ODDS;
}

static gboolean
decode_mean (AkVpsReader *self, Model *model)
{
  gboolean safe = FALSE;

  if (self->element > 0) {
    *model = (Model){ self->start, self->element };
    decode_at (&self->mean, model);
    refine (&self->mean, model);
    safe = log_odds (model) > SAFE_LOG_ODDS;
  }
  if (!safe && !decode (&self->mean, model))
    return FALSE;
  self->start = model->start;
  self->element = model->element;
  return TRUE;
}

/* One line that disagrees may be a dropout. Two in a row have a new label. */
static gboolean
read_through_mean (
    AkVpsReader *self, const AkVpsLine *line, guint frame, Model *model)
{
  gfloat delay = add_to_mean (self, line, frame);
  gboolean disagreed = self->disagreed;

  if (self->n_lines < 2 || !decode_mean (self, model))
    return FALSE;
  self->disagreed = !agrees (line, delay, model);
  if (self->disagreed ? disagreed : has_changed (self, model)) {
    AK_DEBUG ("The VPS label has changed; starting a new mean");
    restart_mean (self, line);
    return FALSE;
  }
  return !self->disagreed;
}

AkVbiReading
ak_vps_read (AkVpsReader *reader, const AkVpsLine *line, guint frame)
{
  AkVbiReading reading = { AK_VBI_CLEAR, .valid = TRUE, .corrected = TRUE,
    .level = 2 * line->height };
  Model model;

  if (!read_through_mean (reader, line, frame, &model) &&
      !decode (line, &model))
    return (AkVbiReading){ AK_VBI_ABSENT };
  memcpy (reading.bytes, model.bytes, sizeof model.bytes);
  reading.misfit = sqrtf (model.noise) / reading.level;
  return reading;
}

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds FF 00 00 XY on each byte lane, and measures the lines between. */

#include "tools/report/codes.h"

#include "common/bt656/code.h"

#define N_CODES 8
#define MAX_RUNS 8
#define N_SHOWN_BYTES 16

typedef struct
{
  gsize min, max; /* both 0 while there is no value */
} Range;

/* Lines in a row with the same F and V. */
typedef struct
{
  guint flags, lines;
} Run;

/* Places and lengths are in bus words. */
typedef struct
{
  guint lane;
  guint counts[N_CODES], n_valid, n_invalid;
  gsize first_code, last_sav;
  gboolean has_sav;
  Range active, line;
  Run runs[MAX_RUNS + 2]; /* the first and the last are not whole */
  guint n_runs;
} Survey;

static void
extend (Range *range, gsize value)
{
  range->min = range->max ? MIN (range->min, value) : value;
  range->max = MAX (range->max, value);
}

static void
count_line (Survey *survey, guint flags)
{
  if (survey->n_runs && survey->runs[survey->n_runs - 1].flags == flags)
    survey->runs[survey->n_runs - 1].lines++;
  else if (survey->n_runs < G_N_ELEMENTS (survey->runs))
    survey->runs[survey->n_runs++] = (Run){ flags, 1 };
}

static void
add_code (Survey *survey, gsize place, guint8 word)
{
  guint flags = word >> 4 & 7;

  if (word != ak_code_encode (flags)) {
    survey->n_invalid++;
    return;
  }
  survey->counts[flags]++;
  if (!survey->n_valid++)
    survey->first_code = place;
  if (flags & AK_CODE_H) {
    if (survey->has_sav)
      extend (&survey->active, place - survey->last_sav - AK_CODE_WORDS);
    return;
  }
  if (survey->has_sav)
    extend (&survey->line, place - survey->last_sav);
  survey->has_sav = TRUE;
  survey->last_sav = place;
  count_line (survey, flags);
}

static Survey
survey_lane (const guint8 *bytes, gsize size, gsize word_size, guint lane)
{
  Survey survey = { lane };

  for (gsize place = 0; place + AK_CODE_WORDS <= size / word_size; place++) {
    const guint8 *at = bytes + place * word_size + lane;

    if (at[0] == 0xff && at[word_size] == 0 && at[2 * word_size] == 0)
      add_code (&survey, place, at[3 * word_size]);
  }
  return survey;
}

static void
print_bytes (const guint8 *bytes, gsize size, gsize offset)
{
  g_print ("  Bytes:         ");
  for (gsize i = offset; i < MIN (size, offset + N_SHOWN_BYTES); i++)
    g_print (" %02X", bytes[i]);
  g_print (" ...\n");
}

/* A data line that is open or shorted shows as a bit that never changes. */
static void
print_stuck_bits (const guint8 *bytes, gsize size)
{
  guint8 ever_set = 0, always_set = 0xff;

  for (gsize i = 0; i < size; i++) {
    ever_set |= bytes[i];
    always_set &= bytes[i];
  }
  if (ever_set == 0xff && !always_set)
    g_print ("  Stuck bits:     none\n");
  else
    g_print ("  Stuck bits:     0x%02X at 0, 0x%02X at 1\n", ever_set ^ 0xff,
        always_set);
}

static void
print_survey (const Survey *survey)
{
  g_print ("  Timing codes:  ");
  for (guint flags = 0; flags < N_CODES; flags++)
    g_print (" %02X x%u,", ak_code_encode (flags), survey->counts[flags]);
  g_print (
      " invalid x%u, in byte %u of a word\n", survey->n_invalid, survey->lane);
  g_print ("  SAV to EAV:     %zu to %zu words\n", survey->active.min,
      survey->active.max);
  g_print ("  SAV to SAV:     %zu to %zu words\n", survey->line.min,
      survey->line.max);
  g_print ("  Lines in turn: ");
  for (guint i = 1; i + 1 < survey->n_runs; i++)
    g_print ("%s %u of F%uV%u", i > 1 ? "," : "", survey->runs[i].lines,
        (survey->runs[i].flags & AK_CODE_F) != 0,
        (survey->runs[i].flags & AK_CODE_V) != 0);
  g_print ("%s\n", survey->n_runs > 2 ? "" : " no whole run");
}

void
print_timing_codes (GBytes *sample, guint word_size)
{
  gsize size;
  const guint8 *bytes = g_bytes_get_data (sample, &size);
  Survey best = survey_lane (bytes, size, word_size, 0);

  for (guint lane = 1; lane < word_size; lane++) {
    Survey survey = survey_lane (bytes, size, word_size, lane);

    if (survey.n_valid > best.n_valid)
      best = survey;
  }
  print_bytes (bytes, size, best.first_code * word_size);
  print_stuck_bits (bytes, size);
  if (best.n_valid)
    print_survey (&best);
  else
    g_print ("  Timing codes:   none in %zu bytes, and %u invalid ones\n", size,
        best.n_invalid);
}

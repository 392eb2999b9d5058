/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Turns a run of frames into their data. */

#include "common/vbi/extractor.h"

#include "common/vbi/meaning.h"

#include <string.h>

/* Equal words in a row that make a change settled. */
#define SETTLE_WORDS 4
/* Frames without a word after which a service has ended. */
#define END_FRAMES 50
/* The weight of a frame in the running means. */
#define SMOOTHING (1.f / 16)

static void
count_find (AkVbiStats *stats, const AkVbiFind *find)
{
  const AkVbiReading *reading = &find->reading;
  gfloat weight = stats->level > 0 ? SMOOTHING : 1;

  if (reading->verdict == AK_VBI_ABSENT)
    return;
  stats->errors += !reading->valid;
  stats->corrected += reading->corrected;
  stats->level += weight * (reading->level - stats->level);
  stats->misfit += weight * (reading->misfit - stats->misfit);
  stats->place = find->place;
}

static void
drop_first_pair (AkVbiPairs *pairs)
{
  pairs->n--;
  memmove (pairs->pair, pairs->pair + 1, pairs->n * sizeof pairs->pair[0]);
}

/* Leaves in @pairs, the chip's, only those that are not copies of a sliced one.
 * @sliced is this frame's, or NULL. */
static void
drop_copies (AkVbiEcho *echo, const guint16 *sliced, AkVbiPairs *pairs)
{
  gboolean copied = FALSE;

  if (pairs->n && echo->owed &&
      (pairs->pair[0] == echo->pair ||
          !ak_vbi_word_is_valid (AK_VBI_CC1, echo->pair))) {
    drop_first_pair (pairs);
    echo->on_time = FALSE;
  }
  if (sliced && pairs->n) {
    copied = pairs->pair[pairs->n - 1] == *sliced;
    pairs->n -= copied;
    /* Another pair is the last frame's, come late, if that frame lacked one.
     * Otherwise the chip read a line differently. */
    if (echo->sliced || (echo->on_time && !copied) ||
        !ak_vbi_word_is_valid (AK_VBI_CC1, pairs->pair[0]) ||
        !ak_vbi_word_is_valid (AK_VBI_CC1, *sliced))
      pairs->n = 0;
    echo->on_time |= copied;
  }
  echo->sliced = sliced != NULL;
  echo->owed = sliced && !copied;
  echo->pair = sliced ? *sliced : 0;
}

static void
join_captions (AkVbiExtractor *self, AkVbiService field, const AkVbiWords *chip,
    guint n_chip, AkVbiResult *result)
{
  AkVbiPairs *pairs = &result->captions[field];
  AkVbiStats *stats = &self->stats[field];
  gboolean sliced = ak_vbi_words_has (&result->words, field);
  const guint16 *pair = &result->words.word[field];

  for (guint i = 0; i < n_chip; i++)
    if (ak_vbi_words_has (&chip[i], field))
      pairs->pair[pairs->n++] = chip[i].word[field];
  drop_copies (&self->echo[field], sliced ? pair : NULL, pairs);

  for (guint i = 0; i < pairs->n; i++)
    stats->errors += !ak_vbi_word_is_valid (field, pairs->pair[i]);
  stats->from_chip += pairs->n;
  if (sliced)
    pairs->pair[pairs->n++] = *pair;
  else if (pairs->n)
    ak_vbi_words_set (&result->words, field, pairs->pair[pairs->n - 1]);
  stats->received += pairs->n;
}

static void
join_signalling (AkVbiStats *stats, AkVbiService service,
    const AkVbiWords *chip, guint n_chip, AkVbiWords *words)
{
  while (n_chip-- && !ak_vbi_words_has (words, service)) {
    if (!ak_vbi_words_has (&chip[n_chip], service))
      continue;
    if (ak_vbi_word_is_valid (service, chip[n_chip].word[service])) {
      ak_vbi_words_set (words, service, chip[n_chip].word[service]);
      stats->from_chip++;
    } else {
      stats->errors++;
    }
  }
  stats->received += ak_vbi_words_has (words, service);
}

static void
extend_run (AkVbiRun *run, AkVbiStats *stats, const guint16 *word)
{
  if (!word) {
    run->absent = MIN (run->absent + 1, END_FRAMES);
    if (run->absent == END_FRAMES)
      run->repeats = 0;
    return;
  }
  if (run->repeats)
    stats->missed += run->absent;
  run->repeats = *word == run->word ? MIN (run->repeats + 1, SETTLE_WORDS) : 1;
  run->word = *word;
  run->absent = 0;
}

/* Returns whether @settled changed. */
static gboolean
settle (AkVbiWords *settled, AkVbiService service, const AkVbiRun *run)
{
  gboolean had = ak_vbi_words_has (settled, service);

  if (run->absent == END_FRAMES) {
    settled->present &= ~(1u << service);
    return had;
  }
  if (run->repeats < SETTLE_WORDS ||
      (had && settled->word[service] == run->word))
    return FALSE;
  ak_vbi_words_set (settled, service, run->word);
  return TRUE;
}

static void
keep_opening (AkVbiExtractor *self, const AkVbiResult *result)
{
  if (self->age == 0)
    self->opening = result->words;
  else if (self->age == END_FRAMES || result->settled_changed)
    self->opening = (AkVbiWords){ 0 };
  self->age = MIN (self->age + 1, END_FRAMES);
}

void
ak_vbi_extract (AkVbiExtractor *extractor, const AkVbiSource *source,
    const AkVbiWords *chip, guint n_chip, AkVbiResult *result)
{
  AkVbiFind finds[AK_VBI_N_SERVICES] = { 0 };
  AkVbiWords *words = &result->words;

  *result = (AkVbiResult){ 0 };
  n_chip = MIN (n_chip, AK_VBI_MAX_CHIP_WORDS);
  if (source)
    ak_vbi_read_interval (&extractor->interval, source, &result->records);
  if (source)
    ak_vbi_locate (&extractor->locator, source, finds);

  for (AkVbiService service = 0; service < AK_VBI_N_SERVICES; service++) {
    AkVbiStats *stats = &extractor->stats[service];
    AkVbiRun *run = &extractor->run[service];
    gboolean caption = ak_vbi_service_is_caption (service);

    count_find (stats, &finds[service]);
    if (ak_vbi_is_usable (service, &finds[service].reading))
      ak_vbi_words_set (words, service, ak_vbi_word_of_bytes (finds[service].reading.bytes));
    if (caption)
      join_captions (extractor, service, chip, n_chip, result);
    else
      join_signalling (stats, service, chip, n_chip, words);
    extend_run (run, stats,
        ak_vbi_words_has (words, service) ? &words->word[service] : NULL);
    if (!caption)
      result->settled_changed |= settle (&extractor->settled, service, run);
  }
  keep_opening (extractor, result);
}

gboolean
ak_vbi_extractor_is_anamorphic (const AkVbiExtractor *extractor)
{
  const AkVbiAspect *aspect = ak_vbi_aspect (
      extractor->settled.present ? &extractor->settled : &extractor->opening);

  return aspect && aspect->anamorphic;
}

void
ak_vbi_extractor_break (AkVbiExtractor *extractor)
{
  memset (extractor->echo, 0, sizeof extractor->echo);
  memset (extractor->run, 0, sizeof extractor->run);
  for (AkVbiService service = 0; service < AK_VBI_N_SERVICES; service++)
    extractor->locator.track[service].hold = 0;
}

void
ak_vbi_extractor_restart (AkVbiExtractor *extractor)
{
  ak_vbi_extractor_break (extractor);
  extractor->locator = (AkVbiLocator){ 0 };
  extractor->settled = extractor->opening = (AkVbiWords){ 0 };
  extractor->age = 0;
}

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
drop_copies (AkVbiChipCopy *copy, const guint16 *sliced, AkVbiPairs *pairs)
{
  gboolean copied = FALSE;

  if (pairs->n && copy->awaited &&
      (pairs->pair[0] == copy->pair ||
          !ak_vbi_word_is_valid (AK_VBI_CC1, copy->pair))) {
    drop_first_pair (pairs);
    copy->on_time = FALSE;
  }
  if (sliced && pairs->n) {
    copied = pairs->pair[pairs->n - 1] == *sliced;
    pairs->n -= copied;
    /* Another pair is the last frame's, come late, if that frame lacked one.
     * Otherwise the chip read a line differently. */
    if (copy->sliced || (copy->on_time && !copied) ||
        !ak_vbi_word_is_valid (AK_VBI_CC1, pairs->pair[0]) ||
        !ak_vbi_word_is_valid (AK_VBI_CC1, *sliced))
      pairs->n = 0;
    copy->on_time |= copied;
  }
  copy->sliced = sliced != NULL;
  copy->awaited = sliced && !copied;
  copy->pair = sliced ? *sliced : 0;
}

static void
join_captions (AkVbiExtractor *self, AkVbiService field, gboolean in_buffer,
    const AkVbiWords *chip, guint n_chip, AkVbiResult *result)
{
  AkVbiPairs *pairs = &result->captions[field];
  AkVbiStats *stats = &self->stats[field];
  gboolean sliced = ak_vbi_words_has (&result->words, field);
  const guint16 *pair = &result->words.word[field];

  for (guint i = 0; i < n_chip; i++)
    if (ak_vbi_words_has (&chip[i], field))
      pairs->pair[pairs->n++] = chip[i].word[field];
  if (in_buffer) {
    drop_copies (&self->copy[field], sliced ? pair : NULL, pairs);
  } else if (pairs->n && self->copy[field].sliced) {
    /* The line was in the buffer before, and has been delivered. */
    self->copy[field].awaited = FALSE;
    pairs->n = 0;
  }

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
keep_initial (AkVbiExtractor *self, const AkVbiResult *result)
{
  if (self->age == 0)
    self->initial = result->words;
  else if (self->age == END_FRAMES || result->settled_changed)
    self->initial = (AkVbiWords){ 0 };
  self->age = MIN (self->age + 1, END_FRAMES);
}

/* A buffer of one field lacks the other's captions, and field 2 need not carry
 * anything else. */
static gboolean
is_expected (AkVbiService service, guint field)
{
  return field != (service == AK_VBI_CC2 ? 1 : 2);
}

static void
take_word (AkVbiExtractor *self, AkVbiService service, guint field,
    const AkVbiWords *chip, guint n_chip, AkVbiResult *result)
{
  AkVbiWords *words = &result->words;
  AkVbiStats *stats = &self->stats[service];
  AkVbiRun *run = &self->run[service];
  gboolean caption = ak_vbi_service_is_caption (service);
  gboolean expected = is_expected (service, field);

  if (caption)
    join_captions (self, service, expected, chip, n_chip, result);
  else
    join_signalling (stats, service, chip, n_chip, words);
  if (ak_vbi_words_has (words, service)) {
    /* It counts for its own field, whose buffer came without it. */
    run->absent -= !expected && run->absent;
    extend_run (run, stats, &words->word[service]);
  } else if (expected) {
    extend_run (run, stats, NULL);
  }
  if (!caption)
    result->settled_changed |= settle (&self->settled, service, run);
}

static void
slice_frame (AkVbiExtractor *self, const AkVbiSource *source,
    AkVbiFind words[AK_VBI_N_SERVICES], AkVbiResult *result)
{
  AkVbiIntervalFinds others;

  ak_vbi_locate (&self->locator[source->field == 2], source, words);
  for (AkVbiService service = 0; service < AK_VBI_N_SERVICES; service++) {
    const AkVbiReading *reading = &words[service].reading;

    count_find (&self->stats[service], &words[service]);
    if (ak_vbi_is_usable (service, reading))
      ak_vbi_words_set (
          &result->words, service, ak_vbi_word_of_bytes (reading->bytes));
  }

  ak_vbi_read_interval (&self->interval, source, words, &others);
  for (guint i = 0; i < others.n; i++) {
    const AkVbiFind *find = &others.of[i].find;
    AkVbiService service = others.of[i].service;

    count_find (&self->stats[service], find);
    self->stats[service].received++;
    ak_vbi_records_add (&result->records, service, find->place,
        find->reading.bytes, sizeof find->reading.bytes);
  }
}

static void
drop_pairs (AkVbiExtractor *self, AkVbiService field, AkVbiResult *result)
{
  self->stats[field].received -= result->captions[field].n;
  result->captions[field].n = 0;
  result->words.present &= ~(1u << field);
}

static void
drop_rare_repeats (AkVbiExtractor *self, gdouble duration,
    const AkVbiFind words[AK_VBI_N_SERVICES], AkVbiResult *result)
{
  for (AkVbiService field = AK_VBI_CC1; field <= AK_VBI_CC2; field++)
    if (ak_vbi_is_rare_repeat (
            &self->rare_repeats[field], duration, &words[field].reading))
      drop_pairs (self, field, result);
}

static void
drop_repeats (AkVbiExtractor *self, gdouble duration,
    const AkVbiFind words[AK_VBI_N_SERVICES], AkVbiResult *result)
{
  ak_vbi_repeats_advance (&self->repeats, duration);
  for (AkVbiService field = AK_VBI_CC1; field <= AK_VBI_CC2; field++) {
    const AkVbiReading *reading = &words[field].reading;
    AkVbiPairs *pairs = &result->captions[field];

    if (!pairs->n ||
        ak_vbi_is_new_pair (&self->repeats, field, pairs->pair[pairs->n - 1],
            reading->verdict != AK_VBI_ABSENT &&
                (!reading->valid || reading->corrected || reading->blended)))
      continue;
    drop_pairs (self, field, result);
  }
  self->stats[AK_VBI_TELETEXT].received -=
      ak_vbi_drop_repeated_packets (&self->repeats, &result->records);
}

void
ak_vbi_extract (AkVbiExtractor *extractor, const AkVbiSource *source,
    const AkVbiWords *chip, guint n_chip, AkVbiResult *result)
{
  static const guint16 any = 0;
  gdouble duration = ak_vbi_frame_duration (source);
  AkVbiFind words[AK_VBI_N_SERVICES];
  guint field = source->field;

  ak_vbi_result_clear (result);
  n_chip = MIN (n_chip, AK_VBI_MAX_CHIP_WORDS);
  slice_frame (extractor, source, words, result);
  for (AkVbiService s = 0; s < AK_VBI_N_SERVICES; s++)
    take_word (extractor, s, field, chip, n_chip, result);
  for (AkVbiService s = AK_VBI_N_SERVICES;
       s < AK_VBI_N_ALL_SERVICES && is_expected (s, field); s++)
    extend_run (&extractor->run[s], &extractor->stats[s],
        ak_vbi_records_find (&result->records, s) ? &any : NULL);
  /* A chip gives each word once, whatever the size and rate of its picture. */
  if (n_chip == 0 && ak_vbi_rate_is_raised (source))
    drop_repeats (extractor, duration, words, result);
  else if (n_chip == 0 && duration < 1)
    drop_rare_repeats (extractor, duration, words, result);
  keep_initial (extractor, result);
}

void
ak_vbi_result_clear (AkVbiResult *result)
{
  result->records.n = result->captions[0].n = result->captions[1].n = 0;
  result->words = (AkVbiWords){ 0 };
  result->settled_changed = FALSE;
}

void
ak_vbi_result_repeat (AkVbiResult *result)
{
  AkVbiRecords *records = &result->records;
  guint kept = 0;

  for (guint i = 0; i < records->n; i++)
    if (records->record[i].service != AK_VBI_TELETEXT)
      records->record[kept++] = records->record[i];
  records->n = kept;
  result->captions[0].n = result->captions[1].n = 0;
  result->words.present &= ~(1u << AK_VBI_CC1 | 1u << AK_VBI_CC2);
  result->settled_changed = FALSE;
}

gboolean
ak_vbi_extractor_is_anamorphic (const AkVbiExtractor *extractor)
{
  const AkVbiAspect *aspect = ak_vbi_aspect (
      extractor->settled.present ? &extractor->settled : &extractor->initial);

  return aspect && aspect->anamorphic;
}

void
ak_vbi_extractor_break (AkVbiExtractor *extractor)
{
  memset (&extractor->repeats, 0, sizeof extractor->repeats);
  memset (extractor->rare_repeats, 0, sizeof extractor->rare_repeats);
  memset (extractor->copy, 0, sizeof extractor->copy);
  memset (extractor->run, 0, sizeof extractor->run);
  for (AkVbiService service = 0; service < AK_VBI_N_SERVICES; service++)
    for (guint field = 0; field < 2; field++)
      extractor->locator[field].track[service].hold = 0;
  extractor->interval.vitc.trust = 0;
  extractor->interval.worn_vps.n_lines = 0;
}

void
ak_vbi_extractor_restart (AkVbiExtractor *extractor)
{
  ak_vbi_extractor_break (extractor);
  memset (extractor->locator, 0, sizeof extractor->locator);
  memset (&extractor->interval, 0, sizeof extractor->interval);
  extractor->settled = extractor->initial = (AkVbiWords){ 0 };
  extractor->age = 0;
}

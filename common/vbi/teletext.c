/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A line goes through up to three stages, each dearer than the last:
 *
 * 1. A threshold, which is believed if the preamble is exact and no bit comes
 *    near the threshold.
 * 2. The equalizer, with the model that read the lines before.
 * 3. Training of a new model, which starts from presets and learns from its own
 *    imperfect decisions until it reads a packet.
 *
 * The equalizer fits bits to anything, noise included, so its result needs
 * evidence that the search did not use. That is parity: nearly every byte of a
 * packet has odd parity. The chance that 38 of 42 random bytes do is below
 * 1 in 10^7. */

#include "common/vbi/teletext.h"

#include "common/log/log.h"

#include <math.h>

#define AK_LOG_CATEGORY "vbiextract"

/* The run-in averages half way between the levels; blanking is 16. */
#define MIN_RUN_IN_MEAN 28
#define MIN_SWING 10

/* A preamble that matches the full-bandwidth one this well, and whose last bits
 * are exact, is no accident. */
#define SHARP_MATCH 0.8f
#define EXACT_BITS 16
/* A threshold is safe if no bit is nearer to it than this share of the mean. */
#define OPEN_EYE 0.4f

/* Odd bytes that prove a packet, and that suffice once the model is proven. */
#define CERTAIN_ODD_BYTES 38
#define ENOUGH_ODD_BYTES 33
/* Rows from this one on carry other codes than parity. */
#define FIRST_DATA_ROW 26
/* Limits on AkDecoding's error. */
#define USUAL_ERROR 1.4f
#define MAX_ERROR 3.f
/* A model that leaves more noise, over the level, has not found the bits. */
#define MAX_MISFIT 0.17f

/* A locked model is tried on preambles that match up to this much less than is
 * usual. */
#define MATCH_SLACK 0.2f
#define MIN_MATCH 0.68f
#define PASSES 3
/* Lines that the locked model may miss, of those it is given in a row, before
 * another is trained. */
#define MAX_MISSES 3
#define TRIAL_LINES 8
/* Training is dear. Each line on which it fails raises the match that the next
 * one needs, and time lowers it again. */
#define PENALTY_STEP 0.008f
#define PENALTY_FRAMES 64
/* The clock is off in a capture that was rescaled. */
#define CLOCK_STEP 0.001f
#define CLOCK_STEPS 25

static guint
count_odd_bytes (const guint8 *bytes)
{
  guint count = 0;

  for (guint i = 0; i < AK_TELETEXT_SIZE; i++)
    count += __builtin_parity (bytes[i]);
  return count;
}

/* The four data bits of a Hamming 8/4 byte, or -1 if it has any error. */
static gint
hamming_value (guint byte)
{
  if (!__builtin_parity (byte) || !__builtin_parity (byte & 0xA3) ||
      !__builtin_parity (byte & 0x8E) || !__builtin_parity (byte & 0x3A))
    return -1;
  return (gint) ((byte >> 1 & 1) | (byte >> 2 & 2) | (byte >> 3 & 4) |
      (byte >> 4 & 8));
}

/* The row in a packet's address, or -1. */
static gint
row_of_packet (const guint8 *bytes)
{
  gint low = hamming_value (bytes[0]), high = hamming_value (bytes[1]);

  return low < 0 || high < 0 ? -1 : high << 1 | low >> 3;
}

static gboolean
is_text_row (const guint8 *bytes)
{
  gint row = row_of_packet (bytes);

  return row >= 0 && row < FIRST_DATA_ROW;
}

static gboolean
is_certain (const guint8 *bytes)
{
  return row_of_packet (bytes) >= 0 &&
      count_odd_bytes (bytes) >= CERTAIN_ODD_BYTES;
}

static AkVbiReading
make_reading (const guint8 *bytes, const AkAlignment *at, gfloat misfit)
{
  AkVbiReading reading = { AK_VBI_CLEAR, .level = 2 * at->swing,
    .misfit = misfit };
  gint row = row_of_packet (bytes);

  memcpy (reading.bytes, bytes, AK_TELETEXT_SIZE);
  reading.valid = row >= FIRST_DATA_ROW ||
      (row >= 0 && count_odd_bytes (bytes) == AK_TELETEXT_SIZE);
  return reading;
}

static AkVbiReading
reading_of_decoding (const AkEqualizer *equalizer, const AkDecoding *decoding)
{
  /* The filter's last tap is the inverse of the noise that it leaves. */
  gfloat noise = 1 / equalizer->channel.filter[0][AK_WINDOW - 2];
  AkVbiReading reading = make_reading (decoding->bytes, &decoding->alignment,
      sqrtf (decoding->error) * noise / 2);

  reading.corrected = TRUE;
  return reading;
}

static gboolean
has_exact_preamble (const AkPaddedLine *line, const AkAlignment *at)
{
  const AkVbiCoding *coding =
      ak_vbi_slot_of_service (AK_SCAN_625I, AK_VBI_TELETEXT)->coding;
  gfloat values[EXACT_BITS];
  guint bits = 0;

  if (at->match < SHARP_MATCH || at->swing < MIN_SWING)
    return FALSE;
  ak_sample_bits (
      line, at, coding->preamble_length - EXACT_BITS, EXACT_BITS, values);
  for (guint i = 0; i < EXACT_BITS; i++)
    bits = bits << 1 | (values[i] > 0);
  return bits == (coding->preamble & ((1u << EXACT_BITS) - 1));
}

static gboolean
read_at_threshold (
    const AkPaddedLine *line, const AkAlignment *at, AkVbiReading *reading)
{
  gfloat values[8 * AK_TELETEXT_SIZE], least = G_MAXFLOAT, mean = 0, power = 0;
  const guint n = G_N_ELEMENTS (values);
  guint8 bytes[AK_TELETEXT_SIZE];

  ak_sample_bits (line, at, AK_TELETEXT_PREAMBLE_BITS, n, values);
  for (guint i = 0; i < AK_TELETEXT_SIZE; i++) {
    guint byte = 0;

#pragma GCC unroll 8
    for (guint bit = 0; bit < 8; bit++) {
      gfloat value = values[8 * i + bit], distance = fabsf (value);

      byte |= (value > 0) << bit;
      least = MIN (least, distance);
      mean += distance * (1.f / n);
      power += distance * distance * (1.f / n);
    }
    bytes[i] = byte;
  }
  if (least <= OPEN_EYE * mean)
    return FALSE;
  *reading = make_reading (bytes, at, sqrtf (MAX (power - mean * mean, 0)) / 2);
  return TRUE;
}

static gboolean
should_try_locked (const AkTeletextReader *self, const AkAlignment *at)
{
  return at->swing >= MIN_SWING &&
      at->match >= MAX (self->usual_match - MATCH_SLACK, MIN_MATCH);
}

static gboolean
is_worth_training (const AkTeletextReader *self, const AkAlignment *at)
{
  return at->swing >= MIN_SWING &&
      at->match >= MIN_MATCH + self->penalty * PENALTY_STEP;
}

/* A damaged packet, or one without parity, is believed if the line is otherwise
 * like those before it. */
static gboolean
is_plausible (const AkTeletextReader *self, const AkDecoding *decoding)
{
  gint row = row_of_packet (decoding->bytes);

  if (row >= FIRST_DATA_ROW)
    return decoding->error < USUAL_ERROR &&
        decoding->alignment.match > self->usual_match - MATCH_SLACK / 2;
  return decoding->error < MAX_ERROR &&
      count_odd_bytes (decoding->bytes) >=
      (row < 0 ? CERTAIN_ODD_BYTES : ENOUGH_ODD_BYTES);
}

/* @is_teletext says that the preamble alone has proved the line. */
static gboolean
read_locked (AkTeletextReader *self, const AkPaddedLine *line,
    gboolean is_teletext, AkVbiReading *reading)
{
  AkAlignment at = ak_equalizer_find (&self->locked, line);
  AkDecoding decoding;
  gboolean certain;

  self->misses++;
  if (!should_try_locked (self, &at))
    return FALSE;
  ak_equalizer_decode (&self->locked, line, &at, PASSES, &decoding);
  certain = is_certain (decoding.bytes) ||
      (is_teletext && decoding.error < USUAL_ERROR);
  if (!certain && !is_plausible (self, &decoding))
    return FALSE;

  *reading = reading_of_decoding (&self->locked, &decoding);
  self->usual_match += (at.match - self->usual_match) / 16;
  /* One line that fits badly is a dropout, but several are a new channel. */
  if (decoding.error < MAX_ERROR || self->misses > MAX_MISSES) {
    ak_equalizer_learn (&self->locked, line, &decoding);
    self->misses = 0;
  }
  return TRUE;
}

/* The alignment with the preset that matches best. */
static AkAlignment
find_any (const AkPaddedLine *line)
{
  AkAlignment sharp = ak_equalizer_find (ak_equalizer_preset (0), line);
  AkAlignment soft =
      ak_equalizer_find (ak_equalizer_preset (AK_N_PRESETS - 1), line);

  return sharp.match > soft.match ? sharp : soft;
}

/* Higher for a likelier decoding. */
static gfloat
merit (const AkDecoding *decoding)
{
  return MAX (count_odd_bytes (decoding->bytes), ENOUGH_ODD_BYTES - 3) -
      4 * logf (decoding->error + 0.01f);
}

/* Tries each preset with each clock. One whose merit is over @best becomes the
 * model on trial. Returns the highest merit. */
static gfloat
try_presets (AkTeletextReader *self, const AkPaddedLine *line, gint clock_steps,
    gfloat best)
{
  AkDecoding decoding;

  for (guint i = 0; i < AK_N_PRESETS; i++) {
    const AkEqualizer *preset = ak_equalizer_preset (i);
    AkAlignment at = ak_equalizer_find (preset, line);

    for (gint step = -clock_steps; step <= clock_steps; step++) {
      at.period = preset->period * (1 + step * CLOCK_STEP);
      ak_equalizer_decode (
          preset, line, &at, clock_steps ? 1 : PASSES, &decoding);
      if (merit (&decoding) > best) {
        best = merit (&decoding);
        self->trial = *preset;
        self->trial.period = decoding.alignment.period;
      }
    }
  }
  return best;
}

/* The nominal clock is the likeliest. Others are tried only for a convincing
 * preamble, and in every second trial they must be clearly better. */
static void
start_trial (AkTeletextReader *self, const AkPaddedLine *line, gfloat match)
{
  gfloat best = try_presets (self, line, 0, -G_MAXFLOAT);

  if (best < CERTAIN_ODD_BYTES && match >= SHARP_MATCH)
    try_presets (self, line, CLOCK_STEPS, best + (self->trials % 2 ? 0 : 3));
  self->trials++;
  self->trial_lines = TRIAL_LINES;
}

static void
lock (AkTeletextReader *self, const AkDecoding *decoding)
{
  AK_DEBUG ("teletext: locked to a channel; start at sample %.1f, clock "
            "%+.2f %%, level %.0f codes, preamble match %.2f",
      decoding->alignment.start,
      100 * (ak_equalizer_preset (0)->period / self->trial.period - 1),
      2 * decoding->alignment.swing, decoding->alignment.match);
  self->locked = self->trial;
  self->is_locked = TRUE;
  self->usual_match = decoding->alignment.match;
  self->misses = self->trial_lines = self->trials = self->penalty = 0;
}

/* Decodes the line again after learning from it, since a model that fits better
 * may change some decisions. */
static gboolean
train (AkTeletextReader *self, const AkPaddedLine *line, gboolean is_teletext,
    AkVbiReading *reading)
{
  AkAlignment at = find_any (line);
  AkDecoding decoding;
  AkVbiReading read;

  if (!is_worth_training (self, &at))
    return FALSE;
  if (!self->trial_lines)
    start_trial (self, line, at.match);
  self->trial_lines--;
  at = ak_equalizer_find (&self->trial, line);
  ak_equalizer_decode (&self->trial, line, &at, PASSES, &decoding);
  ak_equalizer_learn (&self->trial, line, &decoding);
  at = decoding.alignment;
  ak_equalizer_decode (&self->trial, line, &at, PASSES, &decoding);

  read = reading_of_decoding (&self->trial, &decoding);
  if (!is_certain (decoding.bytes) &&
      !(is_teletext && read.misfit < MAX_MISFIT &&
          !is_text_row (decoding.bytes))) {
    AK_LOG ("teletext: a preamble matches by %.2f, but only %u bytes are odd",
        at.match, count_odd_bytes (decoding.bytes));
    self->penalty++;
    return FALSE;
  }
  *reading = read;
  lock (self, &decoding);
  return TRUE;
}

AkVbiReading
ak_teletext_read (AkTeletextReader *reader, const guint8 luma[AK_WIDTH])
{
  AkVbiReading reading = { AK_VBI_ABSENT };
  AkPaddedLine line;
  AkAlignment at;
  gboolean exact;

  ak_padded_line_init (&line, luma, AK_WIDTH);
  at = ak_equalizer_find (ak_equalizer_preset (0), &line);
  if (reader->is_locked)
    at.period = reader->locked.period;
  exact = has_exact_preamble (&line, &at);
  if (exact && read_at_threshold (&line, &at, &reading))
    return reading;
  if (reader->is_locked &&
      (read_locked (reader, &line, exact, &reading) ||
          reader->misses <= MAX_MISSES))
    return reading;
  train (reader, &line, exact, &reading);
  return reading;
}

static gboolean
is_bright_enough (const guint8 *head)
{
  guint sum = 0;

  for (guint x = 16; x < 48; x++)
    sum += head[x];
  return sum >= 32 * MIN_RUN_IN_MEAN;
}

gboolean
ak_teletext_may_read (const AkTeletextReader *reader, const guint8 *head)
{
  AkPaddedLine line;
  AkAlignment at;

  if (!is_bright_enough (head))
    return FALSE;
  ak_padded_line_init (&line, head, AK_TELETEXT_HEAD);
  if (reader->is_locked) {
    at = ak_equalizer_find (&reader->locked, &line);
    if (should_try_locked (reader, &at))
      return TRUE;
  }
  at = ak_equalizer_find (ak_equalizer_preset (0), &line);
  if (at.match >= SHARP_MATCH || is_worth_training (reader, &at))
    return TRUE;
  at = ak_equalizer_find (ak_equalizer_preset (AK_N_PRESETS - 1), &line);
  return is_worth_training (reader, &at);
}

void
ak_teletext_end_frame (AkTeletextReader *reader)
{
  if (++reader->frames % PENALTY_FRAMES == 0 && reader->penalty)
    reader->penalty--;
}

gboolean
ak_teletext_has_preamble (const guint8 *head)
{
  AkPaddedLine line;
  AkAlignment at;

  ak_padded_line_init (&line, head, AK_TELETEXT_HEAD);
  at = find_any (&line);
  return at.swing >= MIN_SWING && at.match >= MIN_MATCH;
}

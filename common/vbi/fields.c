/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* At first, the upper of two rows is taken for field 1, and so is a row alone.
 * From then on the parity of the rows decides, because a field that slips by a
 * line moves by two rows. What the captions say overrules both: XDS and the
 * control codes of CC3 and CC4 occur in field 2 only. The commands of CC1 and
 * CC2 are weaker evidence, because some encoders send them in field 2 too. */

#include "common/vbi/fields.h"

#include "common/log/log.h"
#include "common/vbi/meaning.h"

#define AK_LOG_CATEGORY "vbiextract"

#define KNOWN_FRAMES 30
/* The order that a stream starts in may itself be a slip, so the reverse order
 * takes over if it lasts longer, within these limits. */
#define MIN_CONFIDENCE 30
#define MAX_CONFIDENCE 900

/* A row that has shown itself to be field 2's is believed for this long, even
 * if it has field 1's commands. */
#define PROOF_FRAMES 300

/* After this much padding, text is unlikely to be field 2's. */
#define IDLE_FRAMES 8

#define XDS_END 0x0F

typedef enum
{
  NO_EVIDENCE,
  FIRST_FIELD,
  SECOND_FIELD,
} Evidence;

static gboolean
is_xds_code (guint first)
{
  return first >= 1 && first <= XDS_END;
}

/* 15 20 to 15 2F, and 1D 20 to 1D 2F. Field 1 has 14 and 1C in their place. */
static gboolean
is_second_field_command (guint16 pair)
{
  return (pair & 0x7077) == 0x2015;
}

static gboolean
is_first_field_command (guint16 pair)
{
  return (pair & 0x7077) == 0x2014;
}

static gboolean
suggests_second_field (guint16 pair)
{
  return is_second_field_command (pair) || is_xds_code (pair & 0x7F);
}

/* Returns TRUE at the end of a packet whose checksum is right. */
static gboolean
follow_xds (AkVbiFieldClues *clues, guint first, guint second)
{
  gboolean was_in_packet = clues->in_packet;

  if (first < XDS_END && first % 2) {
    clues->in_packet = TRUE;
    clues->checksum = 0;
  } else if (first && first < 0x20) {
    clues->in_packet = FALSE;
  }
  clues->checksum += first + second;
  return was_in_packet && first == XDS_END && clues->checksum % 128 == 0;
}

/* A single code may be a misreading. A whole XDS packet is not, nor is a
 * command that comes twice, as commands are sent. */
static Evidence
read_evidence (AkVbiFieldClues *clues, guint16 pair, gboolean raised_rate)
{
  gboolean repeated = pair == clues->last_pair;
  gboolean has_packet = !(repeated && raised_rate) &&
      follow_xds (clues, pair & 0x7F, pair >> 8 & 0x7F);

  clues->last_pair = pair;
  if (has_packet || (repeated && is_second_field_command (pair)))
    return SECOND_FIELD;
  return repeated && is_first_field_command (pair) ? FIRST_FIELD : NO_EVIDENCE;
}

static guint
parity_of (const AkVbiCaptionRows *rows, guint i)
{
  return rows->row[i] / rows->pitch % 2;
}

/* Whether what two rows say shows that they are in the usual order. */
static gboolean
upper_looks_first (const AkVbiFields *self, const AkVbiCaptionRows *rows)
{
  guint16 upper = rows->pair[0], lower = rows->pair[1];

  if (suggests_second_field (upper))
    return FALSE;
  if (lower == AK_VBI_PADDING)
    return is_first_field_command (upper) ||
        (upper != AK_VBI_PADDING && self->idle == IDLE_FRAMES);
  return !self->inverted && suggests_second_field (lower);
}

/* Field 2's rows are above field 1's. Either a field has slipped, or the whole
 * picture has moved by an odd number of rows. */
static gboolean
is_slip (AkVbiFields *self, const AkVbiCaptionRows *rows)
{
  if (upper_looks_first (self, rows))
    return FALSE;
  self->confidence -= self->confidence > 0;
  return self->confidence > 0;
}

/* A deinterlacer that doubles the rate may show one field in each frame. The
 * line then jumps up and down, and the lower place is field 2's. */
static gboolean
is_alternating (const AkVbiFields *self, const AkVbiCaptionRows *rows)
{
  gint jump = ABS (rows->row[0] - self->last_rows[0]);

  if (rows->n != 1 || !rows->raised_rate || !self->n_last_rows || !jump ||
      jump > 2)
    return FALSE;
  return self->n_last_rows == 1 || rows->row[0] == self->last_rows[1] ||
      (jump == 1 && !self->known);
}

static gboolean
judge_by_rows (AkVbiFields *self, const AkVbiCaptionRows *rows)
{
  gboolean second = self->known && parity_of (rows, 0) == self->second_parity;

  if (is_alternating (self, rows))
    return rows->row[0] > self->last_rows[0];
  if (rows->n == 2 && second)
    return is_slip (self, rows);
  if (rows->n == 2)
    self->confidence =
        CLAMP (self->confidence + 1, MIN_CONFIDENCE, MAX_CONFIDENCE);
  return second;
}

/* What row @i proves about its field. @second says that its position is that
 * of field 2. Where both rows have field 1's commands, the position stands. */
static Evidence
weigh_row (
    AkVbiFields *self, const AkVbiCaptionRows *rows, guint i, gboolean second)
{
  AkVbiFieldClues *clues = &self->clues[parity_of (rows, i)];
  AkVbiFieldClues *other = &self->clues[!parity_of (rows, i)];
  Evidence evidence = read_evidence (clues, rows->pair[i], rows->raised_rate);

  clues->surely_second -= clues->surely_second > 0;
  if (evidence == SECOND_FIELD) {
    clues->surely_second = PROOF_FRAMES;
    other->surely_second = 0;
  }
  if (evidence != FIRST_FIELD)
    return evidence;
  clues->has_first_commands = TRUE;
  if (is_alternating (self, rows))
    return NO_EVIDENCE;
  if (rows->n == 2 && other->has_first_commands) {
    clues->surely_second = second ? PROOF_FRAMES : 0;
    return NO_EVIDENCE;
  }
  return clues->surely_second ? NO_EVIDENCE : FIRST_FIELD;
}

/* Corrects @second by what the rows say. Returns whether they decided it. */
static gboolean
judge_by_codes (
    AkVbiFields *self, const AkVbiCaptionRows *rows, gboolean *second)
{
  Evidence of[2] = { NO_EVIDENCE, NO_EVIDENCE };

  for (guint i = 0; i < rows->n; i++)
    of[i] = weigh_row (self, rows, i, i == !*second);
  if (of[0] == of[1])
    return FALSE;
  *second = of[0] == SECOND_FIELD || of[1] == FIRST_FIELD;
  self->confidence = MAX_CONFIDENCE;
  return TRUE;
}

static void
learn_parity (AkVbiFields *self, const AkVbiCaptionRows *rows, gboolean second,
    gboolean proven)
{
  guint parity = parity_of (rows, 0) ^ !second;

  if (!second && rows->n == 1) {
    if (proven && self->known && parity != self->second_parity) {
      AK_DEBUG ("captions: field 1 has moved to row %d", rows->row[0]);
      self->known = 0;
    }
    self->known -= self->known > 0;
    return;
  }
  if (!self->known || parity != self->second_parity)
    AK_DEBUG ("captions: field 2 is on row %d, by %s", rows->row[!second],
        proven ? "the codes" : "its position");
  /* The commands that came on these rows may have been the other field's. */
  if (parity != self->second_parity)
    self->clues[parity].has_first_commands = FALSE;
  self->second_parity = parity;
  self->known = KNOWN_FRAMES;
}

/* A doubled line passes for two fields for as long as it has only padding. The
 * parity that was learnt from those rows does not hold for the lines. */
static void
follow_pitch (AkVbiFields *self, guint pitch)
{
  if (self->known && pitch != self->pitch) {
    AK_DEBUG ("captions: a line now fills %u rows", pitch);
    self->known = 0;
  }
  self->pitch = pitch;
}

gboolean
ak_vbi_upper_is_second (AkVbiFields *fields, const AkVbiCaptionRows *rows)
{
  gboolean second, proven;

  follow_pitch (fields, rows->pitch);
  second = judge_by_rows (fields, rows);
  proven = judge_by_codes (fields, rows, &second);
  learn_parity (fields, rows, second, proven);

  fields->n_last_rows = MIN (fields->n_last_rows + 1, 2);
  fields->last_rows[1] = fields->last_rows[0];
  fields->last_rows[0] = rows->row[0];
  if (rows->n == 2)
    fields->idle = rows->pair[!second] == AK_VBI_PADDING
        ? MIN (fields->idle + 1, IDLE_FRAMES)
        : 0;
  fields->inverted = second && rows->n == 2;
  return second;
}

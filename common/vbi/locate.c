/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds captions, WSS and VBID in a frame, and follows them to the next. */

#include "common/vbi/locate.h"

#include "common/log/log.h"
#include "common/vbi/meaning.h"

#define AK_LOG_CATEGORY "vbiextract"

#define HOLD_FRAMES 4
#define TRUST_FRAMES 30
/* Once one service is found, all rows are searched for the others this often.
 */
#define SWEEP_FRAMES 32

/* Rows that data may wander by from one frame to the next. */
#define WANDER 2
/* Captions and WSS are looked for in at least this many rows. */
#define MIN_DEPTH 30
/* A row below this share of another's level is the fainter of the two. */
#define FAINT 0.85f

typedef struct
{
  gint first, last;
} Rows;

typedef struct
{
  AkVbiLocator *locator;
  const AkVbiSource *source;
  gboolean sweep; /* all rows are searched for services not yet found */
} Frame;

static gboolean
is_found (const AkVbiFind *find)
{
  return find->reading.verdict != AK_VBI_ABSENT;
}

static gboolean
is_trusted (const Frame *frame, AkVbiService service, gint place)
{
  return frame->locator->track[service].trust &&
      frame->locator->track[service].place == place;
}

static AkVbiFind
read_place (const Frame *frame, const AkVbiSlot *slot, gint place)
{
  const AkVbiSource *source = frame->source;
  const guint8 *luma =
      place < 0 ? NULL : source->get (source->data, place, AK_WIDTH);
  AkVbiFind find = { .place = place };
  /* On rows, one slot reads the captions of both fields. */
  gboolean trusted = is_trusted (frame, slot->service, place) ||
      (slot->service == AK_VBI_CC1 && is_trusted (frame, AK_VBI_CC2, place));

  if (luma)
    find.reading = ak_vbi_slice (slot, luma);
  if (find.reading.verdict == AK_VBI_LIKELY && !(trusted && find.reading.valid))
    find.reading = (AkVbiReading){ AK_VBI_ABSENT };
  return find;
}

/* Replaces @best if only @other is usable, or if @other is clearly stronger. */
static void
keep_better (AkVbiService service, AkVbiFind *best, AkVbiFind other)
{
  gboolean usable = ak_vbi_is_usable (service, &other.reading);

  if (usable != ak_vbi_is_usable (service, &best->reading)
          ? usable
          : other.reading.level * FAINT > best->reading.level)
    *best = other;
}

static void
search_lines (const Frame *frame, AkVbiFind *finds)
{
  /* After a dropped or repeated line, data is one line off. */
  static const gint shifts[] = { 0, -1, 1 };
  guint n_slots;
  const AkVbiSlot *slots = ak_vbi_slots (frame->source->scan, &n_slots);

  for (guint i = 0; i < G_N_ELEMENTS (shifts); i++)
    for (const AkVbiSlot *slot = slots; slot < slots + n_slots; slot++)
      if (!ak_vbi_is_usable (slot->service, &finds[slot->service].reading))
        keep_better (slot->service, &finds[slot->service],
            read_place (frame, slot, (gint) slot->line + shifts[i]));
}

/* VBID is the easiest for picture to mimic, so it gets no rows to spare. */
static Rows
all_rows (const Frame *frame, AkVbiService service)
{
  gint depth = (gint) ak_vbi_rows_above_picture (frame->source);

  return (
      Rows){ 0, (service == AK_VBI_VBID ? depth : MAX (depth, MIN_DEPTH)) - 1 };
}

/* Where @service lies if @anchor is where it was, in either field. */
static Rows
rows_beside (const Frame *frame, AkVbiService service, AkVbiService anchor)
{
  const AkVbiSlot *slot = ak_vbi_slot_of_service (frame->source->scan, service);
  const AkVbiSlot *known = ak_vbi_slot_of_service (frame->source->scan, anchor);
  gint row;

  if (!slot || !known)
    return (Rows){ 0, -1 };
  row = frame->locator->track[anchor].place +
      2 * ((gint) slot->line - (gint) known->line);
  return (Rows){ row - 1, row + 2 };
}

static Rows
rows_to_search (const Frame *frame, AkVbiService service)
{
  static const AkVbiService anchors[] = { AK_VBI_CC1, AK_VBI_WSS, AK_VBI_VBID };
  const AkVbiTrack *track = &frame->locator->track[service];

  if (track->hold)
    return (Rows){ track->place - WANDER, track->place + 1 + WANDER };
  /* One that was here a moment ago has probably moved. */
  for (guint i = 0;
       !frame->sweep && !track->trust && i < G_N_ELEMENTS (anchors); i++)
    if (frame->locator->track[anchors[i]].hold)
      return rows_beside (frame, service, anchors[i]);
  return all_rows (frame, service);
}

/* A row that still reads at its last level saves looking at its neighbours. */
static AkVbiFind
find_strongest (const Frame *frame, const AkVbiSlot *slot, Rows rows)
{
  const AkVbiTrack *track = &frame->locator->track[slot->service];
  AkVbiFind best = { .place = -1 };
  gint tried = track->hold ? track->place : -1;

  if (track->hold) {
    best = read_place (frame, slot, tried);
    if (best.reading.valid && best.reading.level > FAINT * track->level)
      return best;
  }
  for (gint row = rows.first; row <= rows.last; row++)
    if (row != tried)
      keep_better (slot->service, &best, read_place (frame, slot, row));
  return best;
}

static guint16
pair_of (const AkVbiFind *find)
{
  return ak_vbi_word_of_bytes (find->reading.bytes);
}

/* Scaling and deinterlacing leave a faint copy of a row beside it. */
static gboolean
is_copy (const AkVbiFind *copy, const AkVbiFind *of)
{
  return pair_of (copy) == pair_of (of) &&
      copy->reading.level < FAINT * of->reading.level;
}

/* The other field's captions, @distance rows from @known. */
static AkVbiFind
find_neighbour (const Frame *frame, const AkVbiSlot *slot,
    const AkVbiFind *known, gint distance)
{
  AkVbiFind best = { 0 };

  for (gint side = 1;
       side >= -1 && best.reading.level < FAINT * known->reading.level;
       side -= 2) {
    AkVbiFind find = read_place (frame, slot, known->place + side * distance);

    if (!is_copy (&find, known))
      keep_better (AK_VBI_CC1, &best, find);
  }
  return best;
}

/* The other field's line, in the next row on @side of a doubled line. A third
 * row with the same pair is only one more copy, unless a fourth follows. */
static AkVbiFind
find_doubled_line (const Frame *frame, const AkVbiSlot *slot,
    const AkVbiFind *known, gint side)
{
  AkVbiFind third = read_place (frame, slot, known->place + side), fourth;

  if (!is_found (&third) || pair_of (&third) != pair_of (known))
    return third;
  fourth = read_place (frame, slot, third.place + side);
  return is_found (&fourth) && !is_copy (&third, known) ? third
                                                        : (AkVbiFind){ 0 };
}

/* Two adjacent rows with one pair are two fields that say the same, or one line
 * that a deinterlacer doubled. In that case, this keeps the upper row of each
 * line in @lines and returns TRUE. */
static gboolean
merge_doubled_rows (const Frame *frame, const AkVbiSlot *slot, AkVbiFind *lines)
{
  AkVbiLocator *locator = frame->locator;
  gboolean is_padding = pair_of (&lines[0]) == AK_VBI_PADDING;
  AkVbiFind above, below;

  if (locator->distinct ||
      (is_padding && !locator->doubled && locator->track[AK_VBI_CC2].hold))
    return FALSE;
  below = find_doubled_line (frame, slot, &lines[1], 1);
  if (is_found (&below)) {
    lines[1] = below;
    return TRUE;
  }
  above = find_doubled_line (frame, slot, &lines[0], -1);
  if (is_found (&above)) {
    lines[1] = lines[0];
    lines[0] = above;
    lines[0].place = MAX (above.place - 1, 0);
    return TRUE;
  }
  if (is_padding && !locator->doubled)
    return FALSE;
  lines[1] = (AkVbiFind){ 0 };
  return TRUE;
}

/* Fills @lines with the frame's caption rows, from the top. */
static void
find_caption_rows (const Frame *frame, Rows rows, AkVbiFind lines[2])
{
  AkVbiLocator *locator = frame->locator;
  const AkVbiSlot *slot =
      ak_vbi_slot_of_service (frame->source->scan, AK_VBI_CC1);
  AkVbiFind best = find_strongest (frame, slot, rows), other = { 0 };
  gboolean swap, adjacent, same;

  if (is_found (&best))
    other = find_neighbour (frame, slot, &best, 1);
  if (is_copy (&best, &other) && is_found (&best)) {
    best = other;
    other = find_neighbour (frame, slot, &best, 1);
  }
  adjacent = is_found (&other);
  /* One field may have slipped a line away from the other. */
  if (is_found (&best) && !adjacent && !locator->doubled &&
      (locator->fields.known || frame->sweep))
    other = find_neighbour (frame, slot, &best, 3);
  swap = is_found (&other) && other.place < best.place;
  lines[swap] = best;
  lines[!swap] = other;

  same = pair_of (&best) == pair_of (&other);
  if (adjacent && !same && !locator->doubled)
    locator->distinct = TRUE;
  if (is_found (&best))
    locator->doubled =
        adjacent && same && merge_doubled_rows (frame, slot, lines);
}

static void
search_caption_rows (const Frame *frame, Rows rows, AkVbiFind *finds)
{
  AkVbiLocator *locator = frame->locator;
  AkVbiFind lines[2];
  gboolean is_second;

  find_caption_rows (frame, rows, lines);
  if (!is_found (&lines[0]))
    return;
  is_second = frame->source->field
      ? frame->source->field == 2
      : ak_vbi_upper_is_second (&locator->fields,
            &(AkVbiCaptionRows){ 1 + is_found (&lines[1]),
                { lines[0].place, lines[1].place },
                { pair_of (&lines[0]), pair_of (&lines[1]) },
                1 + locator->doubled, ak_vbi_rate_is_raised (frame->source) });
  finds[AK_VBI_CC1] = lines[is_second];
  finds[AK_VBI_CC2] = lines[!is_second];

  /* Both fields are looked for around the first one's place. */
  if (!is_found (&finds[AK_VBI_CC1])) {
    locator->track[AK_VBI_CC1].place = lines[0].place - 1;
    locator->track[AK_VBI_CC1].hold = HOLD_FRAMES;
  }
}

/* A whole raster may hold its fields one after the other. */
static void
search_lower_field (const Frame *frame, AkVbiFind *finds)
{
  const AkVbiSource *source = frame->source;
  const AkVbiTrack *first = &frame->locator->track[AK_VBI_CC1];
  gint row =
      is_found (&finds[AK_VBI_CC1]) ? finds[AK_VBI_CC1].place : first->place;

  if (ak_vbi_is_whole_raster (source) && row > 0 &&
      !is_found (&finds[AK_VBI_CC2]))
    finds[AK_VBI_CC2] =
        read_place (frame, ak_vbi_slot_of_service (source->scan, AK_VBI_CC2),
            row + (gint) (source->height + 1) / 2);
}

static void
search_rows (const Frame *frame, AkVbiFind *finds)
{
  const AkVbiSource *source = frame->source;
  Rows vbid_rows = rows_to_search (frame, AK_VBI_VBID);

  search_caption_rows (frame, rows_to_search (frame, AK_VBI_CC1), finds);
  search_lower_field (frame, finds);
  /* 625-line video may have been scaled to any height. Its progressive form has
   * the same waveform, in samples. */
  finds[AK_VBI_WSS] =
      find_strongest (frame, ak_vbi_slot_of_service (AK_SCAN_625I, AK_VBI_WSS),
          rows_to_search (frame, AK_VBI_WSS));
  finds[AK_VBI_VBID] = find_strongest (
      frame, ak_vbi_slot_of_service (source->scan, AK_VBI_VBID), vbid_rows);
  if (!finds[AK_VBI_VBID].reading.valid && source->scan == AK_SCAN_525I &&
      !source->interlaced && !frame->locator->track[AK_VBI_CC1].hold)
    keep_better (AK_VBI_VBID, &finds[AK_VBI_VBID],
        find_strongest (frame,
            ak_vbi_slot_of_service (AK_SCAN_525P, AK_VBI_VBID), vbid_rows));
}

static void
follow (AkVbiTrack *track, AkVbiService service, const AkVbiFind *find)
{
  if (track->trust == 1 && !ak_vbi_is_usable (service, &find->reading))
    AK_DEBUG ("%s: lost", ak_vbi_service_name (service));
  track->hold -= track->hold > 0;
  track->trust -= track->trust > 0;
  if (!ak_vbi_is_usable (service, &find->reading))
    return;
  if (!track->trust || track->place != find->place)
    AK_DEBUG ("%s: found on line or row %d, %.0f codes high",
        ak_vbi_service_name (service), find->place, find->reading.level);
  track->place = find->place;
  track->hold = HOLD_FRAMES;
  track->level = find->reading.level;
  if (find->reading.verdict == AK_VBI_CLEAR)
    track->trust = TRUST_FRAMES;
}

void
ak_vbi_locate (AkVbiLocator *locator, const AkVbiSource *source,
    AkVbiFind finds[AK_VBI_N_SERVICES])
{
  Frame frame = { locator, source, locator->frames++ % SWEEP_FRAMES == 0 };

  memset (finds, 0, AK_VBI_N_SERVICES * sizeof (AkVbiFind));
  if (source->height)
    search_rows (&frame, finds);
  else
    search_lines (&frame, finds);
  for (AkVbiService service = 0; service < AK_VBI_N_SERVICES; service++)
    follow (&locator->track[service], service, &finds[service]);
}

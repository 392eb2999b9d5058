/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Goes through the lines of the vertical interval. */

#include "common/vbi/interval.h"

#include "common/log/log.h"
#include "common/vbi/timecode.h"

#include <stdlib.h>

#define AK_LOG_CATEGORY "vbiextract"

#define HEAD MAX (AK_VBI_HEAD, AK_TELETEXT_HEAD)
#define TRUST_FRAMES 25
/* A test signal may start as VPS or VITC does. Once its failures add up to the
 * limit, its line is sliced only in one frame of RETRY_FRAMES. A line with the
 * whole outline of VPS gets more tries, since its mean needs many frames. */
#define MAX_FAILURES 60
#define FAILURE 20
#define OUTLINE_FAILURE 1
#define RETRY_FRAMES 8
#define FORGIVE_FRAMES 256

/* Data may lie lower than the frame's height suggests. So this often, the rows
 * down to SWEEP_DEPTH are searched, and so is a field that lies below the
 * other.
 */
#define SWEEP_FRAMES 32
#define SWEEP_DEPTH 48
/* The rows below the lowest data so far that are searched in every frame. */
#define SPARE_ROWS 4

/* The search for VPS or VITC in one frame. */
typedef struct
{
  const AkVbiSlot *slot; /* NULL once found, or if the system lacks it */
  AkVbiLastFind *last;
  gint tried; /* a place, or -1 */
} Wanted;

typedef struct
{
  AkVbiInterval *interval;
  const AkVbiSource *source;
  AkVbiIntervalFinds *finds;
  gboolean has_teletext;
  Wanted wanted[2];
  gint taken[AK_VBI_N_SERVICES + 2]; /* places that have been read, or -1 */
} Frame;

static void
add_find (Frame *frame, AkVbiService service, const AkVbiFind *find)
{
  AkVbiIntervalFinds *finds = frame->finds;

  if (finds->n == AK_VBI_MAX_RECORDS)
    return;
  finds->of[finds->n++] = (AkVbiServiceFind){ service, *find };
}

static gint
second_of_day (const AkVbiFind *find, AkScan scan)
{
  AkTimeCode time = ak_vitc_unpack (find->reading.bytes, scan);

  return (gint) ((time.hours * 60 + time.minutes) * 60 + time.seconds);
}

/* A tape may carry a second time code, of its source, on other lines. That one
 * must not stand in during a dropout. */
static gboolean
is_other_time_code (
    const Frame *frame, const Wanted *wanted, const AkVbiFind *find)
{
  const AkVbiLastFind *last = wanted->last;
  AkScan scan = frame->source->scan;

  return wanted->slot->service == AK_VBI_VITC && last->trust &&
      ABS (find->place - last->find.place) > 1 &&
      ABS (second_of_day (find, scan) - second_of_day (&last->find, scan)) > 1;
}

/* Returns whether @luma has the outline of VPS, readable or not. */
static gboolean
read_worn_vps (
    AkVbiInterval *interval, const guint8 *luma, AkVbiReading *reading)
{
  AkVpsLine line;

  if (!ak_vps_line_init (&line, luma))
    return FALSE;
  *reading = ak_vps_read (&interval->worn_vps, &line, interval->frames);
  return TRUE;
}

static gboolean
slice_place (Frame *frame, Wanted *wanted, gint place)
{
  const AkVbiSource *source = frame->source;
  const guint8 *luma = source->get (source->data, place, AK_WIDTH);
  AkVbiLastFind *last = wanted->last;
  AkVbiService service = wanted->slot->service;
  AkVbiFind find = { .place = place };
  guint failure = FAILURE;

  if (!luma)
    return FALSE;
  find.reading = ak_vbi_slice (wanted->slot, luma);
  if (!find.reading.valid && service == AK_VBI_VPS &&
      read_worn_vps (frame->interval, luma, &find.reading))
    failure = OUTLINE_FAILURE;
  if (!find.reading.valid) {
    last->failures[place] = MIN (last->failures[place] + failure, MAX_FAILURES);
    return FALSE;
  }
  if (is_other_time_code (frame, wanted, &find))
    return FALSE;
  if (!last->trust)
    AK_DEBUG ("%s: found on %s %d, %.0f codes high",
        ak_vbi_service_name (service), source->height ? "row" : "line", place,
        find.reading.level);
  last->failures[place] = 0;
  last->find = find;
  last->trust = TRUST_FRAMES;
  add_find (frame, service, &find);
  wanted->slot = NULL;
  return TRUE;
}

static gboolean
is_worth_slicing (
    const Frame *frame, const Wanted *wanted, gint place, const guint8 *head)
{
  return wanted->slot && place != wanted->tried &&
      (wanted->last->failures[place] < MAX_FAILURES ||
          (frame->interval->frames + place) % RETRY_FRAMES == 0) &&
      ak_vbi_may_carry (wanted->slot, head);
}

static gboolean
read_teletext (Frame *frame, gint place)
{
  const AkVbiSource *source = frame->source;
  AkVbiFind find = { ak_teletext_read (&frame->interval->teletext,
                         source->get (source->data, place, AK_WIDTH)),
    place };

  if (find.reading.verdict == AK_VBI_ABSENT)
    return FALSE;
  add_find (frame, AK_VBI_TELETEXT, &find);
  return TRUE;
}

static void
read_place (Frame *frame, gint place)
{
  const AkVbiSource *source = frame->source;
  const guint8 *samples = source->get (source->data, place, HEAD);
  guint8 head[HEAD];

  if (!samples || ak_vbi_is_flat (samples, HEAD))
    return;
  for (guint i = 0; i < G_N_ELEMENTS (frame->taken); i++)
    if (frame->taken[i] == place)
      return;
  memcpy (head, samples, sizeof head);
  if (frame->has_teletext &&
      ak_teletext_may_read (&frame->interval->teletext, head) &&
      read_teletext (frame, place))
    return;
  for (Wanted *wanted = frame->wanted; wanted < frame->wanted + 2; wanted++)
    if (is_worth_slicing (frame, wanted, place, head) &&
        slice_place (frame, wanted, place))
      return;
}

static void
read_lines (Frame *frame)
{
  const AkRaster *raster = ak_raster_get (frame->source->scan, AK_V_BITS_LONG);

  for (guint field = 0; field < raster->n_fields; field++)
    for (guint line = raster->vbi[field].first; line <= raster->vbi[field].last;
         line++)
      if (line < raster->picture_start[field])
        read_place (frame, (gint) line);
}

static void
read_top_rows (Frame *frame, gboolean sweep)
{
  AkVbiInterval *interval = frame->interval;
  gint end = MAX ((gint) ak_vbi_rows_above_picture (frame->source),
      sweep ? SWEEP_DEPTH : interval->depth);
  gint step = ak_vbi_rows_are_interleaved (frame->source) ? 2 : 1;
  gint last_data = MAX (frame->taken[AK_VBI_WSS], frame->taken[AK_VBI_CC1]);

  /* Captions and WSS are on the last lines before the picture. */
  if (last_data >= 0 && step == 2)
    end = MIN (end, last_data + 2);
  for (gint first = 0; first < step; first++)
    for (gint row = first; row < end; row += step)
      read_place (frame, row);
  for (guint i = 0; i < frame->finds->n; i++)
    interval->depth = MAX (interval->depth,
        MIN (frame->finds->of[i].find.place + 1 + SPARE_ROWS, SWEEP_DEPTH));
}

static int
compare_places (const void *a, const void *b)
{
  return ((const AkVbiServiceFind *) a)->find.place -
      ((const AkVbiServiceFind *) b)->find.place;
}

/* A whole raster may hold its fields one after the other, which puts all its
 * rows in the order of their lines. */
static void
read_lower_field (Frame *frame)
{
  const AkRaster *raster = ak_raster_get (frame->source->scan, AK_V_BITS_LONG);
  AkVbiIntervalFinds *finds = frame->finds;
  guint n_before = finds->n;

  if (!ak_vbi_is_whole_raster (frame->source))
    return;
  for (guint line = raster->vbi[1].first - 1; line <= raster->vbi[1].last;
       line++)
    read_place (frame, (gint) line - 1);
  frame->interval->stacked |= finds->n > n_before;
  if (frame->interval->stacked)
    qsort (finds->of, finds->n, sizeof finds->of[0], compare_places);
}

static void
read_rows (Frame *frame)
{
  gboolean sweep = frame->interval->frames % SWEEP_FRAMES == 0;

  read_top_rows (frame, sweep);
  if (sweep || frame->interval->stacked)
    read_lower_field (frame);
}

static void
try_last_places (Frame *frame)
{
  for (guint i = 0; i < 2; i++) {
    Wanted *wanted = &frame->wanted[i];
    AkVbiLastFind *last = wanted->last;

    frame->taken[AK_VBI_N_SERVICES + i] = wanted->tried = -1;
    if (!wanted->slot || !last->trust)
      continue;
    if (--last->trust == 0)
      AK_DEBUG ("%s: lost", ak_vbi_service_name (wanted->slot->service));
    wanted->tried = last->find.place;
    if (slice_place (frame, wanted, wanted->tried))
      frame->taken[AK_VBI_N_SERVICES + i] = wanted->tried;
    last->failures[wanted->tried] = 0;
  }
}

void
ak_vbi_read_interval (AkVbiInterval *interval, const AkVbiSource *source,
    const AkVbiFind words[AK_VBI_N_SERVICES], AkVbiIntervalFinds *finds)
{
  Frame frame = { interval, source, finds,
    ak_vbi_slot_of_service (source->scan, AK_VBI_TELETEXT) != NULL,
    { { ak_vbi_slot_of_service (source->scan, AK_VBI_VPS), &interval->vps },
        { ak_vbi_slot_of_service (source->scan, AK_VBI_VITC),
            &interval->vitc } } };

  finds->n = 0;
  if (!frame.wanted[1].slot)
    return;
  for (AkVbiService s = 0; s < AK_VBI_N_SERVICES; s++)
    frame.taken[s] =
        words[s].reading.verdict == AK_VBI_ABSENT ? -1 : words[s].place;
  try_last_places (&frame);
  if (source->height)
    read_rows (&frame);
  else
    read_lines (&frame);
  if (++interval->frames % FORGIVE_FRAMES == 0)
    memset (interval->vps.failures, 0, sizeof interval->vps.failures);
  ak_teletext_end_frame (&interval->teletext);
}

gboolean
ak_vbi_line_carries (
    AkScan scan, AkVbiService service, const guint8 luma[AK_WIDTH])
{
  const AkVbiSlot *slot = ak_vbi_slot_of_service (scan, service);

  if (!slot)
    return FALSE;
  if (service == AK_VBI_TELETEXT)
    return ak_teletext_has_preamble (luma);
  if (service == AK_VBI_VPS)
    return ak_vps_line_init (&(AkVpsLine){ 0 }, luma) ||
        ak_vbi_slice (slot, luma).valid;
  return ak_vbi_may_carry (slot, luma) && ak_vbi_slice (slot, luma).valid;
}

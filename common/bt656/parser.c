/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The parser: joins the stages, and keeps them within the window. */

#include "common/bt656/parser.h"

#include "common/bt656/conceal.h"
#include "common/bt656/diagnosis.h"
#include "common/bt656/early.h"
#include "common/bt656/framer.h"
#include "common/bt656/lanes.h"
#include "common/bt656/sync.h"
#include "common/bt656/uncoded.h"
#include "common/bt656/weave.h"
#include "common/log/log.h"

#define AK_LOG_CATEGORY "bt656parse"

/* What the framer may hold, leaving room for line sync to add a gap's worth. */
#define MAX_HELD_LINES (AK_LINES_CAPACITY - 2 * AK_MAX_LINES)
/* The lines at the end of an uncoded frame in which codes are looked for. */
#define PROBED_LINES 7
/* So many lines after its last are enough to see that a frame has ended. */
#define CLOSING_LINES 8
/* A third of a second of an 8-bit bus in standard definition. */
#define OVERDUE_BYTES (9 << 20)

typedef enum
{
  CODES_UNDECIDED,
  CODES_PRESENT,
  CODES_ABSENT,
} Codes;

struct AkParser
{
  AkHints hints;
  AkParserStats stats;
  AkWindow window;
  AkLines lines;
  AkSync sync;
  AkFramer framer;
  AkLanes lanes;
  gboolean early_picture;
  const AkForm *form; /* of the last lock */
  gboolean flushing; /* the lock is lost, and the framer not yet empty */

  Codes codes;
  AkUncoded uncoded;
  gint64 start, origin; /* of the bytes since a seek; of an uncoded frame */

  AkPlacement placements[2], *placement, *previous;
  AkPlacement partial; /* the fullest frame that was left out */
  AkRaster partial_raster; /* a copy, if the framer holds the original */
  guint partial_lines;
  AkFrame frame;

  AkFindings findings;
  gint64 unframed_start, unframed_line; /* where the last frame ended */
};

AkParser *
ak_parser_new (void)
{
  AkParser *parser = g_new0 (AkParser, 1);

  ak_window_init (&parser->window);
  parser->sync = (AkSync){ &parser->window, &parser->lines, &parser->stats };
  ak_framer_init (&parser->framer, &parser->lines, &parser->window);
  parser->placement = &parser->placements[0];
  parser->previous = &parser->placements[1];
  ak_parser_seek (parser, 0);
  return parser;
}

void
ak_parser_free (AkParser *parser)
{
  ak_window_clear (&parser->window);
  g_free (parser);
}

void
ak_parser_set_hints (AkParser *parser, const AkHints *hints)
{
  gboolean changed = hints->uncoded != parser->hints.uncoded ||
      hints->layout != parser->hints.layout ||
      hints->bus_width != parser->hints.bus_width ||
      hints->bit_depth != parser->hints.bit_depth;

  if (changed && parser->codes == CODES_ABSENT) {
    parser->codes = CODES_UNDECIDED;
    ak_parser_seek (parser, parser->window.now.end);
  }
  parser->lanes.certain &=
      ak_hints_order (hints) == ak_hints_order (&parser->hints);
  parser->hints = *hints;
  parser->sync.layout = hints->layout;
  parser->sync.channel = hints->channel;
}

static void
restart_findings (AkParser *parser, gint64 position)
{
  parser->findings = (AkFindings){ 0 };
  parser->sync.survey = (AkSurvey){ parser->sync.survey.candidates };
  parser->sync.blank_bytes = 0;
  parser->framer.rejected_length = parser->framer.tall_fields = 0;
  parser->unframed_start = position;
  parser->unframed_line = parser->lines.end;
}

void
ak_parser_seek (AkParser *parser, gint64 position)
{
  ak_window_restart (&parser->window, position);
  ak_sync_restart (&parser->sync, position);
  ak_framer_restart (&parser->framer);
  restart_findings (parser, position);
  parser->framer.starting = TRUE;
  parser->flushing = FALSE;
  parser->previous->raster = NULL;
  parser->partial_lines = 0;
  parser->start = position;
  if (parser->codes == CODES_ABSENT) {
    gint64 size = ak_uncoded_frame_size (&parser->uncoded);

    parser->uncoded.position = parser->origin +
        (MAX (position - parser->origin, 0) + size - 1) / size * size;
  }
}

gint64
ak_parser_get_position (const AkParser *parser)
{
  return parser->window.now.end;
}

static gboolean
may_be_uncoded (const AkParser *parser)
{
  return parser->codes == CODES_UNDECIDED && parser->hints.uncoded &&
      parser->start >= parser->window.now.start && !parser->findings.unaligned;
}

static gint64
oldest_position (const AkParser *parser)
{
  const AkLine *oldest =
      ak_lines_get (&parser->lines, ak_framer_oldest_line (&parser->framer));
  gint64 position = ak_sync_keep_from (&parser->sync);

  if (parser->codes == CODES_ABSENT)
    return parser->uncoded.position;
  if (may_be_uncoded (parser))
    return parser->start;
  return oldest->form && parser->sync.locked
      ? MIN (oldest->position - AK_MAX_CODE_SIZE, position)
      : position;
}

/* The window holds a little over three frames. The height is not known before
 * they have been seen, so it is taken from the width. */
static gint64
capacity_needed (const AkParser *parser)
{
  const AkRaster *uncoded = parser->hints.uncoded;
  gint64 frame_size = (gint64) parser->lines.pitch *
      (parser->lines.width > 1024 ? 1125 : AK_MAX_LINES);

  if (uncoded && parser->codes != CODES_PRESENT) {
    AkUncoded stream;

    ak_uncoded_init (&stream, &parser->hints, 0);
    frame_size = ak_uncoded_frame_size (&stream);
  }
  return frame_size * 13 / 4;
}

/* What the framer may hold, leaving room for line sync to read ahead. It does
 * not depend on when the window grows. */
static gint64
max_held_bytes (const AkParser *parser)
{
  return CLAMP (capacity_needed (parser), AK_WINDOW_MIN_CAPACITY,
             AK_WINDOW_MAX_CAPACITY) -
      4 * AK_PARSER_CHUNK;
}

gsize
ak_parser_get_read_size (const AkParser *parser)
{
  gint64 next_end = parser->frame.end + parser->frame.format.frame_size +
      CLOSING_LINES * parser->lines.pitch;

  if (next_end <= parser->window.now.end ||
      next_end - oldest_position (parser) > max_held_bytes (parser) / 2)
    return AK_PARSER_CHUNK;
  return next_end - parser->window.now.end;
}

void
ak_parser_mark_discont (AkParser *parser)
{
  parser->window.discont = parser->window.now.end;
}

guint8 *
ak_parser_reserve (AkParser *parser, gsize size)
{
  g_return_val_if_fail (
      size <= AK_PARSER_CHUNK || size <= ak_parser_get_read_size (parser),
      NULL);
  ak_window_grow (&parser->window, capacity_needed (parser));
  return ak_window_reserve (&parser->window, oldest_position (parser), size);
}

void
ak_parser_commit (AkParser *parser, gsize size)
{
  /* The kind of bytes matters only in a stream that has never given a frame. */
  if (!parser->stats.frames)
    ak_findings_add_bytes (&parser->findings,
        ak_window_at (&parser->window, parser->window.now.end), size);
  parser->window.now.end += size;
}

/* The first and the last line that a placement has; {0, 0} if it has none. */
static AkLineRange
placed_range (const AkPlacement *placement)
{
  AkLineRange range = { 1, placement->raster->lines };

  while (range.last && !placement->lines[range.last].intact)
    range.last--;
  while (range.first < range.last && !placement->lines[range.first].form)
    range.first++;
  return range.last ? range : (AkLineRange){ 0, 0 };
}

/* A frame that an end of the stream cut short is kept back, in case the stream
 * holds nothing better. */
static gboolean
leave_out_partial (AkParser *parser, AkFrameEnds ends)
{
  const AkRaster *raster = parser->placement->raster;
  AkLineRange range = placed_range (parser->placement);
  guint last_row = raster->height - 1 -
      (raster->n_fields == 2 &&
          (raster->height % 2 != 0) != raster->bottom_first);

  if (range.last && !(ends.first && range.first > raster->picture_start[0]) &&
      !(ends.last &&
          range.last < MIN (ak_raster_line_of_row (raster, last_row),
                           parser->placement->last_line)))
    return FALSE;
  AK_DEBUG ("leaving out a partial frame, with lines %u to %u", range.first,
      range.last);
  if (!parser->stats.frames &&
      ak_line_range_length (range) > parser->partial_lines) {
    parser->partial = *parser->placement;
    parser->partial_raster = *raster;
    if (!ak_raster_is_native (raster))
      parser->partial.raster = &parser->partial_raster;
    parser->partial_lines = ak_line_range_length (range);
    parser->window.holds_frame = TRUE;
  }
  return TRUE;
}

static void
describe_frame (AkParser *parser, AkFrame *frame)
{
  const AkPlacement *placement = parser->placement;
  AkLineRange range = placed_range (placement);
  const AkForm *form = placement->lines[range.last].form;
  gint span = ak_form_span (form, placement->raster->width),
       pitch = parser->lines.pitch;

  frame->format = (AkStreamFormat){ placement->raster, form->bus_width,
    .bit_depth = ak_form_bit_depth (form) };
  frame->channel = form->numbered ? form->channel : -1;
  if (parser->codes == CODES_ABSENT) {
    gint64 size = ak_uncoded_frame_size (&parser->uncoded);

    ak_rate_fill (&frame->format, &(AkPeriod){ 0 }, 0, 0, &parser->hints);
    frame->format.frame_size = size;
    frame->position = parser->uncoded.position - size;
    frame->end = parser->uncoded.position;
    parser->lanes = (AkLanes){ .codes_first = TRUE,
      .luma_first = parser->uncoded.luma_first };
  } else {
    ak_rate_fill (&frame->format, &parser->framer.period, pitch,
        ak_form_sample_size (form), &parser->hints);
    ak_lanes_update (&parser->lanes, form, ak_hints_order (&parser->hints),
        placement, &parser->window);
    span += ak_lanes_offset (&parser->lanes, form);
    frame->position = placement->lines[range.first].position + span -
        (gint64) range.first * pitch;
    frame->end = placement->lines[range.last].position + span;
  }
  frame->packing = ak_form_packing (form, parser->lanes.luma_first);
}

static const AkFrame *
finish_frame (AkParser *parser)
{
  AkPlacement *placement = parser->placement;
  AkConcealer concealer = { &parser->window, placement, parser->previous };
  AkFrame *frame = &parser->frame;
  guint concealed;

  describe_frame (parser, frame);
  concealer.offset = ak_lanes_offset (
      &parser->lanes, placement->lines[placed_range (placement).last].form);
  concealed = ak_conceal_frame (&concealer, frame);
  if (placement->check_weave && !frame->damaged)
    frame->damaged = placement->miscounted = ak_weave_is_out_of_order (frame);
  if (frame->damaged)
    AK_DEBUG ("the frame at byte %" G_GINT64_FORMAT
              " is damaged: %u rows concealed%s",
        frame->position, concealed,
        placement->miscounted ? ", and a field of the wrong length" : "");
  parser->stats.concealed_lines += concealed;
  parser->stats.concealed_frames += frame->damaged;
  parser->stats.frames++;

  parser->placement = parser->previous;
  parser->previous = placement;
  parser->partial_lines = 0;
  parser->window.holds_frame = TRUE;
  /* The lines to come then need no copy to align them. */
  parser->window.aligned = frame->end;
  restart_findings (parser, frame->end);
  return frame;
}

static AkUrgency
urgency (const AkParser *parser)
{
  gint64 index = ak_framer_oldest_line (&parser->framer);
  const AkLine *oldest = ak_lines_get (&parser->lines, index);

  if (parser->flushing)
    return AK_URGENCY_FLUSH;
  if (parser->lines.end - index > MAX_HELD_LINES ||
      (oldest->form &&
          ak_sync_position (&parser->sync) - oldest->position >
              max_held_bytes (parser)))
    return AK_URGENCY_FULL;
  return AK_URGENCY_NONE;
}

static gboolean
assemble (AkParser *parser, gboolean at_end)
{
  AkFrameEnds ends;

  if (!parser->flushing && ak_fields_can_wait_for (&parser->framer.fields))
    return FALSE;
  while (ak_framer_next (&parser->framer, urgency (parser), parser->previous,
      parser->placement, &ends)) {
    ends.last &=
        at_end && ak_sync_position (&parser->sync) >= parser->window.now.end;
    ak_early_picture_apply (&parser->early_picture, parser->hints.picture_start,
        parser->placement, &parser->window);
    if (!leave_out_partial (parser, ends))
      return TRUE;
  }
  parser->flushing = FALSE;
  return FALSE;
}

static void
start_lock (AkParser *parser)
{
  const AkRaster *raster = parser->framer.geometry.raster;

  if (!raster || raster->width != parser->lines.width ||
      !ak_form_same_family (parser->form, parser->lines.form)) {
    ak_framer_forget_raster (&parser->framer);
    parser->lanes = (AkLanes){ 0 };
    parser->early_picture = FALSE;
  }
  ak_framer_restart (&parser->framer);
  parser->form = parser->lines.form;
  parser->previous->raster = NULL;
  parser->codes = CODES_PRESENT;
}

static gboolean
next_coded (AkParser *parser, gboolean at_end)
{
  while (!assemble (parser, at_end)) {
    AkSyncEvent event = ak_sync_step (
        &parser->sync, at_end, ak_fields_can_wait_for (&parser->framer.fields));

    if (event == AK_SYNC_NEED_DATA || event == AK_SYNC_END)
      return FALSE;
    if (event == AK_SYNC_LOCKED)
      start_lock (parser);
    parser->flushing = event == AK_SYNC_LOST;
  }
  return TRUE;
}

/* Two frames' worth of bytes without a code settle that there are none. */
static void
decide_uncoded (AkParser *parser, gboolean at_end)
{
  AkUncoded *uncoded = &parser->uncoded;

  ak_uncoded_init (uncoded, &parser->hints, parser->start);
  if (!at_end &&
      parser->window.now.end - parser->start <
          2 * ak_uncoded_frame_size (uncoded))
    return;
  parser->findings.unaligned = !ak_uncoded_align (uncoded, &parser->window);
  if (!parser->findings.unaligned) {
    AK_DEBUG ("no timing codes; reading %s (%s) %s blanking from byte "
              "%" G_GINT64_FORMAT,
        uncoded->raster->name, uncoded->form->name,
        uncoded->has_blanking ? "with" : "without", uncoded->position);
    parser->codes = CODES_ABSENT;
    parser->origin = uncoded->position;
    parser->stats.skipped_bytes = uncoded->position - parser->start;
  }
}

/* What seemed to have no codes may have been garbage before a stream with. */
static gboolean
codes_have_begun (AkParser *parser, gint64 size)
{
  gint64 position = parser->uncoded.position,
         probed = MIN (size, PROBED_LINES * AK_MAX_601_PITCH);
  AkMatch match;

  if (!ak_acquire_probe (
          ak_window_at (&parser->window, position + size - probed), probed,
          parser->hints.layout, &match))
    return FALSE;
  AK_DEBUG ("timing codes begin after byte %" G_GINT64_FORMAT, position);
  parser->codes = CODES_PRESENT;
  ak_sync_restart (&parser->sync, position);
  return TRUE;
}

static gboolean
next_uncoded (AkParser *parser, gboolean at_end)
{
  AkUncoded *uncoded = &parser->uncoded;

  for (;;) {
    gint64 size = MIN (ak_uncoded_frame_size (uncoded),
        parser->window.now.end - uncoded->position);

    if (size <= 0 || (size < ak_uncoded_frame_size (uncoded) && !at_end))
      return FALSE;
    if (codes_have_begun (parser, size))
      return next_coded (parser, at_end);
    if (!ak_uncoded_place (uncoded, &parser->window, parser->placement))
      continue;
    if (uncoded->has_blanking)
      ak_early_picture_apply (&parser->early_picture,
          parser->hints.picture_start, parser->placement, &parser->window);
    if (!leave_out_partial (parser, (AkFrameEnds){ .last = TRUE }))
      return TRUE;
  }
}

const AkFrame *
ak_parser_next (AkParser *parser, gboolean at_end)
{
  if (parser->codes != CODES_ABSENT && next_coded (parser, at_end))
    return finish_frame (parser);
  if (may_be_uncoded (parser))
    decide_uncoded (parser, at_end);
  if (parser->codes == CODES_ABSENT && next_uncoded (parser, at_end))
    return finish_frame (parser);
  if (!at_end || !parser->partial_lines)
    return NULL;
  *parser->placement = parser->partial;
  return finish_frame (parser);
}

const AkParserStats *
ak_parser_get_stats (const AkParser *parser)
{
  return &parser->stats;
}

guint64
ak_parser_get_unframed_bytes (const AkParser *parser)
{
  return MAX (parser->window.now.end - parser->unframed_start, 0);
}

gboolean
ak_parser_is_overdue (const AkParser *parser)
{
  return (gint64) ak_parser_get_unframed_bytes (parser) >=
      MAX (OVERDUE_BYTES, capacity_needed (parser) * 5 / 4);
}

static AkFindings
gather_findings (const AkParser *parser)
{
  AkFindings findings = parser->findings;

  findings.bytes = ak_parser_get_unframed_bytes (parser);
  findings.blank_bytes = parser->sync.blank_bytes;
  findings.channel = parser->hints.channel;
  findings.too_tall = parser->framer.too_tall;
  findings.tall_fields = parser->framer.tall_fields;
  findings.layout = parser->hints.layout;
  findings.survey = parser->sync.survey;
  findings.field_length = parser->framer.rejected_length;
  if (parser->form && (parser->sync.locked || !parser->stats.frames)) {
    findings.lines = parser->lines.end - parser->unframed_line;
    findings.samples = parser->lines.pitch / ak_form_sample_size (parser->form);
    findings.width = parser->lines.width;
  }
  if (parser->stats.frames)
    findings.bits_set = findings.bits_clear = 0xff;
  return findings;
}

gboolean
ak_parser_should_give_up (const AkParser *parser)
{
  AkFindings findings = gather_findings (parser);

  return ak_findings_are_final (&findings);
}

gchar *
ak_parser_diagnose (const AkParser *parser)
{
  AkFindings findings = gather_findings (parser);

  return ak_diagnose (&findings);
}

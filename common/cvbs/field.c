/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Field sync. */

#include "common/cvbs/field.h"

#include "common/log/log.h"

#define AK_LOG_CATEGORY "cvbsdec"

/* In half lines. */
#define LEAST_GAP 8
#define LEAST_RUN 4
#define MOST_RUN 96
#define MOST_INTERLACED_RUN 8

/* Home computers send fields of any length between these, in lines. */
#define SHORTEST_FIELD 230
#define LONGEST_FIELD 345

/* Field sync of the first field: its start from that of line 1, and its length.
 */
static const AkFieldSync field_syncs[AK_N_SCANS] = {
  [AK_SCAN_525I] = { 6, 6 },
  [AK_SCAN_625I] = { 0, 5 },
  [AK_SCAN_525P] = { 12, 12 },
  [AK_SCAN_625P] = { 0, 10 },
};

gboolean
ak_field_finder_push (
    AkFieldFinder *finder, const AkSpan *span, AkFieldSync *found)
{
  gboolean ended = FALSE;

  for (guint half = 0; half < 2; half++, finder->now++) {
    if (span->broad[half]) {
      finder->run = MIN (finder->run + 1, MOST_RUN + 1);
      continue;
    }
    if (finder->gap == LEAST_GAP && finder->run >= LEAST_RUN &&
        finder->run <= MOST_RUN) {
      *found = (AkFieldSync){ finder->now - finder->run, finder->run };
      ended = TRUE;
    }
    /* One low half line is a dropout, or a dark part of the picture. */
    finder->gap = finder->run > 1 ? 1 : MIN (finder->gap + 1, LEAST_GAP);
    finder->run = 0;
  }
  return ended;
}

/* Half lines from one field sync of @scan to the next. */
static gint64
spacing_of (AkScan scan)
{
  const AkRaster *raster = ak_raster_get (scan, AK_V_BITS_LONG);

  return 2 * raster->lines / raster->n_fields;
}

/* Of the scan @with_525_lines and the one @with_625_lines. */
static AkScan
nearer_scan (gint64 spacing, AkScan with_525_lines, AkScan with_625_lines)
{
  return 2 * spacing < spacing_of (with_525_lines) + spacing_of (with_625_lines)
      ? with_525_lines
      : with_625_lines;
}

gboolean
ak_format_from_spacing (
    const AkFieldSync *first, const AkFieldSync *second, AkFormat *format)
{
  gint64 spacing = second->start - first->start;
  AkScan scan;

  if (spacing / 2 >= SHORTEST_FIELD && spacing / 2 <= LONGEST_FIELD) {
    *format =
        ak_format_of_scan (nearer_scan (spacing, AK_SCAN_525I, AK_SCAN_625I));
    /* Without the half line, each field is a frame. */
    if (spacing % 2 == 0)
      format->lines = spacing / 2;
    return TRUE;
  }

  /* Two interlaced fields are as long as a progressive frame, but their field
   * sync is shorter. */
  scan = nearer_scan (spacing, AK_SCAN_525P, AK_SCAN_625P);
  if (ABS (spacing - spacing_of (scan)) > spacing_of (scan) / 20 ||
      second->length <= MOST_INTERLACED_RUN)
    return FALSE;
  *format = ak_format_of_scan (scan);
  return TRUE;
}

gboolean
ak_format_from_length (const AkFieldSync *sync, AkFormat *format)
{
  for (AkScan scan = 0; scan < AK_N_SCANS; scan++) {
    if (sync->length == field_syncs[scan].length) {
      *format = ak_format_of_scan (scan);
      return TRUE;
    }
  }
  return FALSE;
}

guint
ak_format_line_at (AkFormat format, const AkFieldSync *sync, gint64 time)
{
  gboolean interlaced =
      ak_raster_get (format.scan, AK_V_BITS_LONG)->n_fields == 2 &&
      !ak_format_is_single_field (format);
  gint64 lines = format.lines;
  gint64 halves = field_syncs[format.scan].start + time - sync->start;

  /* In the second field, sync begins in the middle of a line. */
  if (halves % 2 != 0)
    halves += interlaced ? lines : 1;
  return (halves / 2 % lines + lines) % lines + 1;
}

guint
ak_line_counter_push (AkLineCounter *counter, const AkSpan *span)
{
  guint line = counter->line;
  AkFieldSync sync;

  counter->line = line % counter->format.lines + 1;
  counter->unconfirmed = MIN (counter->unconfirmed + 1, G_MAXINT);
  if (ak_field_finder_push (&counter->finder, span, &sync)) {
    guint due = ak_format_line_at (counter->format, &sync, counter->finder.now);

    counter->contradicted = counter->line != due;
    if (counter->contradicted)
      AK_DEBUG ("Field sync before sample %.0f says line %u, not %u",
          span->start, due, counter->line);
    else
      counter->unconfirmed = 0;
  }
  return line;
}

gboolean
ak_line_counter_is_locked (const AkLineCounter *counter)
{
  return !counter->contradicted &&
      counter->unconfirmed < 2 * counter->format.lines + MOST_RUN;
}

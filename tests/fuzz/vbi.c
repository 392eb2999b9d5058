/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The slicers, the search for rows and the joining of a chip's words.
 *
 * Random bytes hardly ever look like data, so the input is a script that draws
 * waveforms on a few rows, damages them, and sends them as frames. */

#include "common/vbi/draw.h"
#include "common/vbi/extractor.h"
#include "common/vbi/meaning.h"
#include "common/vbi/row.h"
#include "tests/fuzz/script.h"

#include <string.h>

#define N_ROWS 8
#define MAX_STEPS 64

typedef struct
{
  Script script;
  guint8 rows[N_ROWS][AK_WIDTH];
  guint top;
  AkVbiWords chip[AK_VBI_MAX_CHIP_WORDS];
  AkVbiExtractor extractor;
} Bench;

static void
draw (Bench *bench, guint8 *row)
{
  AkScan scan = take (&bench->script) % AK_N_SCANS;
  guint n_slots;
  const AkVbiSlot *slots = ak_vbi_slots (scan, &n_slots);
  const AkVbiSlot *slot = &slots[take (&bench->script) % n_slots];
  AkVbiWords sent = { 0 }, read = { 0 };
  guint word = take_word (&bench->script);

  if (!ak_vbi_service_is_caption (slot->service))
    word &= 0x3FFF;
  ak_vbi_words_set (&sent, slot->service, word);
  ak_vbi_draw_line (scan, slot->line, &sent, row);
  if (ak_vbi_slice_line (scan, slot->line, row, &read))
    g_assert_cmpuint (read.word[slot->service], ==, word);
  else
    g_assert_false (ak_vbi_word_is_valid (slot->service, word));
}

/* Teletext on line 7, VPS on line 16, or VITC on line 19. */
static void
draw_record (Bench *bench, guint8 *row)
{
  static const guint lines[] = { 7, 16, 19 };
  guint8 bytes[AK_TELETEXT_SIZE];
  guint seed = take_word (&bench->script);
  AkTimeCode time = { seed % 24, seed % 60, seed % 59, seed % 25 };
  AkVbiRecords records;

  for (guint i = 0; i < sizeof bytes; i++)
    bytes[i] = seed * (i + 1) >> 4;
  ak_vbi_place (AK_SCAN_625I, &(AkVbiPayload){ bytes, 1, bytes, &time },
      &(AkVbiWords){ 0 }, &records);
  ak_vbi_draw_records (
      AK_SCAN_625I, lines[seed % G_N_ELEMENTS (lines)], &records, row);
}

/* Shifts and stretches the row, through the scaler of ordinary video. */
static void
stretch (Bench *bench, guint8 *row)
{
  guint8 padded[AK_VBI_MAX_WIDTH + 64];
  guint width = AK_VBI_MIN_WIDTH +
      take_word (&bench->script) % (AK_VBI_MAX_WIDTH - AK_VBI_MIN_WIDTH + 1);
  AkVbiRowScale scale =
      ak_vbi_row_scale (width, take (&bench->script) & 1 ? 525 : 625);

  memset (padded, AK_BLACK, sizeof padded);
  memcpy (padded + 32, row, AK_WIDTH);
  ak_vbi_line_from_row (
      &scale, padded + take (&bench->script) % 64, 1, AK_WIDTH, row);
}

static void
blend (Bench *bench, guint8 *row)
{
  const guint8 *other = bench->rows[take (&bench->script) % N_ROWS];
  guint share = take (&bench->script);

  for (guint x = 0; x < AK_WIDTH; x++)
    row[x] = (row[x] * (256 - share) + other[x] * share) >> 8;
}

static void
overwrite (Bench *bench, guint8 *row)
{
  guint x = take_word (&bench->script) % AK_WIDTH,
        run = 1 + take (&bench->script) % 32;

  while (x < AK_WIDTH && take (&bench->script))
    for (guint end = MIN (x + run, AK_WIDTH), code = take (&bench->script);
         x < end; x++)
      row[x] = code;
}

static const guint8 *
get_row (gpointer data, guint place, guint count)
{
  Bench *bench = data;

  return place - bench->top < N_ROWS ? bench->rows[place - bench->top] : NULL;
}

static void
send_frame (Bench *bench)
{
  AkVbiSource source = { get_row, bench, take (&bench->script) % AK_N_SCANS };
  AkVbiItem items[AK_VBI_MAX_ITEMS];
  guint n_chip = take (&bench->script) % (AK_VBI_MAX_CHIP_WORDS + 1);
  AkVbiResult result;

  bench->top = take (&bench->script) % 48;
  source.height = take (&bench->script) & 1
      ? take_word (&bench->script) % (AK_VBI_MAX_HEIGHT + 1)
      : 0;
  if (source.height)
    source.scan = ak_vbi_scan_of_height (source.height);
  for (guint i = 0; i < n_chip; i++) {
    AkVbiService service = take (&bench->script) % AK_VBI_N_SERVICES;

    ak_vbi_words_set (&bench->chip[i], service, take_word (&bench->script));
  }
  ak_vbi_extract (&bench->extractor, &source, bench->chip, n_chip, &result);

  ak_vbi_items (&result.words, items);
  for (AkVbiService field = AK_VBI_CC1; field <= AK_VBI_CC2; field++) {
    g_assert_cmpuint (result.captions[field].n, <=, n_chip + 1);
    g_assert_true (ak_vbi_words_has (&result.words, field) ==
        (result.captions[field].n > 0));
  }
  if (ak_vbi_words_has (&result.words, AK_VBI_WSS))
    g_assert_nonnull (ak_vbi_aspect (&result.words));
}

int
LLVMFuzzerTestOneInput (const guint8 *data, gsize size)
{
  static void (*const edits[]) (
      Bench *, guint8 *) = { draw, draw_record, stretch, blend, overwrite };
  Bench bench = { { data, size } };

  for (guint i = 0; i < MAX_STEPS && bench.script.size; i++) {
    guint step = take (&bench.script),
          edit = step / N_ROWS % (G_N_ELEMENTS (edits) + 1);

    if (edit < G_N_ELEMENTS (edits))
      edits[edit](&bench, bench.rows[step % N_ROWS]);
    else
      send_frame (&bench);
  }
  return 0;
}

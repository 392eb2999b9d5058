/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The reader and the decoder of .tbc files.
 *
 * The input is a short script that lays out crude fields, and then the body of
 * the JSON file. Its bytes above 127 stand for the words of that format. */

#include "common/tbc/decoder.h"
#include "common/tbc/reader.h"
#include "tests/fuzz/script.h"

#include <string.h>

#define N_STEPS 6

static const gchar *const words[] = { "\"videoParameters\":{", "\"fields\":[",
  "\"system\":\"PAL\",", "\"system\":\"NTSC\",",
  "\"isSourcePal\":", "\"fieldWidth\":910,", "\"fieldHeight\":",
  "\"black16bIre\":", "\"white16bIre\":", "\"blanking16bIre\":",
  "\"colourBurstStart\":", "\"numberOfSequentialFields\":",
  "\"isSubcarrierLocked\":", "{\"isFirstField\":true,",
  "{\"isFirstField\":false,", "\"pad\":", "\"dropOuts\":{\"fieldLine\":[",
  "],\"startx\":[", "],\"endx\":[", "]}},", "\"a\":0},", "true,", "NaN,",
  "1e308,", "51200,", "-1,", "263" };

static GString *
expand_json (Script script)
{
  GString *json = g_string_new ("{");

  while (script.size) {
    guint byte = take (&script);

    if (byte < 128)
      g_string_append_c (json, (gchar) byte);
    else
      g_string_append (json, words[byte % G_N_ELEMENTS (words)]);
  }
  return json;
}

static void
add_pulse (guint16 *field, gint start, gint width, const AkTbcSystem *system)
{
  for (gint x = MAX (start, 0); x < start + width; x++)
    field[x] = GUINT16_TO_LE (system->sync_tip);
}

/* The loop that makes the samples is no guide for the fuzzer. */
#ifdef __clang__
__attribute__ ((no_sanitize ("coverage", "address", "undefined")))
#endif
static void
draw_field (const AkTbcSystem *system, gboolean is_second, guint16 *field)
{
  gint width = system->width, half = system->first_broad - is_second;

  for (gint i = 0; i < width * system->height; i++)
    field[i] = GUINT16_TO_LE (system->blanking + (i & 2) * 2000);
  for (gint row = 0; row < system->height; row++)
    add_pulse (field, row * width, width / 14, system);
  for (gint n = 0; n < system->n_broad; n++)
    add_pulse (field, (half + n) * width / 2, width * 3 / 7, system);
}

static void
check_line (const AkCvbsLine *line, gpointer unused)
{
  g_assert_true (line->number >= 1 && line->number <= line->raster->lines);
}

static void
decode_frames (AkTbcReader *reader, AkTbcDecoder **decoder)
{
  const AkTbcFrame *frame;

  while ((frame = ak_tbc_reader_next (reader))) {
    if (!*decoder)
      *decoder = ak_tbc_decoder_new (frame, check_line, NULL);
    ak_tbc_decoder_decode (*decoder, frame);
  }
}

/* A field, perhaps of the wrong kind or cut short, or a seek before it. */
static void
send_field (
    AkTbcReader *reader, const AkTbcSystem *system, guint step, guint how)
{
  static guint16 field[AK_TBC_MAX_FIELD_SIZE / AK_TBC_SAMPLE_SIZE];
  gsize size = ak_tbc_field_size (system);

  draw_field (system, (step + (how % 8 == 1)) % 2, field);
  if (how % 8 == 2)
    memset (field, (gint) how, size);
  if (how % 8 == 3)
    ak_tbc_reader_seek (reader, (gint64) how * 70001);
  ak_tbc_reader_push (reader, (guint8 *) field,
      how % 8 == 4 ? size - (gsize) how * 1821 : size);
}

int
LLVMFuzzerTestOneInput (const guint8 *data, gsize size)
{
  Script script = { data, size };
  guint form = take (&script), steps[N_STEPS];
  g_autoptr (GString) json = NULL;
  g_autoptr (AkTbcReader) reader = NULL;
  g_autoptr (AkTbcDecoder) decoder = NULL;

  for (guint i = 0; i < N_STEPS; i++)
    steps[i] = take (&script);
  json = expand_json (script);
  reader = ak_tbc_reader_new (
      ak_tbc_metadata_new (fmemopen (json->str, json->len, "r")),
      form & 4 ? fmemopen (json->str, json->len, "r") : NULL);
  for (guint i = 0; i < (form >> 3) % (N_STEPS + 1); i++) {
    send_field (reader, ak_tbc_system (form % AK_TBC_N_SYSTEMS), i, steps[i]);
    decode_frames (reader, &decoder);
  }
  ak_tbc_reader_finish (reader, TRUE);
  decode_frames (reader, &decoder);
  g_free (ak_tbc_reader_explain_no_frames (reader));
  return 0;
}

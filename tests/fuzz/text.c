/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The decoders of captions, teletext pages and programme data.
 *
 * Random bytes hardly ever pass parity, Hamming codes and checksums, so the
 * input is a script that adds data to a frame with those made right. */

#include "common/text/decoder.h"
#include "common/text/program.h"
#include "tests/fuzz/script.h"

#include <libzvbi.h>

#define MAX_PACKETS 40

typedef struct
{
  Script script;
  AkTextFormat format;
  AkTextFrame frame;
  guint8 packets[MAX_PACKETS][AK_TELETEXT_SIZE], vps[AK_VPS_SIZE];
  guint xds_sum;
} Bench;

static void
check_chunk (const AkTextChunk *chunk, gpointer user_data)
{
  static const GMarkupParser parser = { 0 };
  const Bench *bench = user_data;

  g_assert_true (chunk->size > 0 && chunk->time >= 0 && chunk->duration >= 0);
  if (bench->format > AK_TEXT_SCC)
    return;
  g_assert_true (g_utf8_validate_len (chunk->data, chunk->size, NULL));
  if (bench->format == AK_TEXT_MARKUP) {
    g_autoptr (GMarkupParseContext) context =
        g_markup_parse_context_new (&parser, 0, NULL, NULL);
    g_autofree gchar *text = g_strdup_printf (
        "<a>%.*s</a>", (gint) chunk->size, (const gchar *) chunk->data);

    g_assert_true (g_markup_parse_context_parse (context, text, -1, NULL) &&
        g_markup_parse_context_end_parse (context, NULL));
  }
}

static void
put_pair (Bench *bench, guint field, guint pair)
{
  if (bench->frame.n_pairs[field] < AK_TEXT_MAX_PAIRS)
    bench->frame.pairs[field][bench->frame.n_pairs[field]++] = pair;
}

static void
add_any_pair (Bench *bench, guint choice)
{
  put_pair (bench, choice & 1, take_word (&bench->script));
}

static void
add_good_pair (Bench *bench, guint choice)
{
  guint first = take (&bench->script) & 0x7F, second = take (&bench->script);

  if (choice & 2)
    first = 0x10 | (first & 0x0F);
  if (first == 0x0F)
    second = -(bench->xds_sum + first);
  bench->xds_sum = first + second + (first < 0x20 ? 0 : bench->xds_sum);
  put_pair (
      bench, choice & 1, vbi_par8 (first) | vbi_par8 (second & 0x7F) << 8);
}

/* @choice says how the bytes are coded, and how many the script gives. */
static void
add_packet (Bench *bench, guint choice)
{
  guint address = take (&bench->script), length = 3 + choice / 4 * 6;
  guint8 *packet = bench->packets[bench->frame.n_packets % MAX_PACKETS];

  bench->frame.n_packets = MIN (bench->frame.n_packets + 1, MAX_PACKETS);
  packet[0] = vbi_ham8 (address);
  packet[1] = vbi_ham8 (address >> 4);
  for (guint i = 2; i < AK_TELETEXT_SIZE; i++) {
    guint byte = i < 2 + length ? take (&bench->script) : 8;

    packet[i] = choice % 4 == 0     ? vbi_par8 (byte & 0x7F)
        : choice % 4 == 1 || i == 2 ? vbi_ham8 (byte)
                                    : byte;
  }
  for (guint8 *triplet = packet + 3;
       choice % 4 == 2 && triplet < packet + AK_TELETEXT_SIZE; triplet += 3)
    vbi_ham24p (triplet, triplet[0] | triplet[1] << 8 | triplet[2] << 16);
}

/* The header of a subtitle page, which the other packets need before them. */
static void
add_header (Bench *bench, guint choice)
{
  guint8 *packet = bench->packets[bench->frame.n_packets % MAX_PACKETS];

  bench->frame.n_packets = MIN (bench->frame.n_packets + 1, MAX_PACKETS);
  for (guint i = 0; i < AK_TELETEXT_SIZE; i++)
    packet[i] = vbi_ham8 (i < 2 ? 0 : i == 9 ? choice : 8);
}

static void
add_vps (Bench *bench, guint choice)
{
  for (guint i = 0; choice % 2 && i < AK_VPS_SIZE; i++)
    bench->vps[i] = take (&bench->script);
  bench->frame.vps = bench->vps;
}

static void
send_frame (
    Bench *bench, guint choice, AkTextDecoder *decoder, AkProgramReader *reader)
{
  const AkProgramInfo *info = ak_program_reader_push (reader, &bench->frame);
  gint64 step = ((gint64) choice * choice * choice - 1) * bench->frame.duration;

  for (guint i = 0; info && i < AK_N_PROGRAM_TEXTS; i++)
    g_assert_true (g_utf8_validate (info->texts[i], -1, NULL));
  ak_text_decoder_push (decoder, &bench->frame);
  bench->frame = (AkTextFrame){ MAX (bench->frame.time + step, 0),
    bench->frame.duration, .packets = *bench->packets };
}

int
LLVMFuzzerTestOneInput (const guint8 *data, gsize size)
{
  static void (*const edits[]) (Bench *, guint) = { add_any_pair, add_good_pair,
    add_good_pair, add_packet, add_packet, add_header, add_vps };
  Bench bench = { { data, size }, .frame.duration = AK_TEXT_SECOND / 25 };
  guint bits = take_word (&bench.script);
  AkTextSettings settings = { bits % AK_N_TEXT_FORMATS,
    bits / 8 % (AK_CAPTION_CHANNELS + 1), bits & 0x100 ? 888 : 0,
    bits / 0x400 % (AK_LAST_TEXT_REGION + 1), bits & 0x200,
    .divide_cues = bits & 0x80 };
  g_autoptr (AkTextDecoder) decoder =
      ak_text_decoder_new (&settings, (AkTextSink){ check_chunk, &bench });
  g_autoptr (AkProgramReader) reader = ak_program_reader_new ();

  bench.format = settings.format;
  bench.frame.packets = *bench.packets;
  while (bench.script.size) {
    guint step = take (&bench.script), edit = step % 8;

    if (edit < G_N_ELEMENTS (edits))
      edits[edit](&bench, step / 8);
    else
      send_frame (&bench, step / 8, decoder, reader);
  }
  ak_text_decoder_drain (decoder);
  g_free (ak_text_decoder_explain_absence (decoder));
  return 0;
}

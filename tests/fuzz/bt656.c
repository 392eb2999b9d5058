/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The parser and the renderer.
 *
 * Random bytes never lock, so the input is a script that writes lines of some
 * raster and damages them. The frames must not depend on the size of reads. */

#include "common/bt656/parser.h"
#include "common/bt656/render.h"
#include "common/bt656/writer.h"
#include "tests/fuzz/script.h"

#include <string.h>

#define MAX_STREAM (5 << 20)

typedef struct
{
  Script script;
  AkWriter writer;
  guint line;
  GByteArray *bytes;
} Studio;

static const AkRaster *
take_raster (Script *script)
{
  const AkRaster *raster = ak_raster_nth (take (script) % 64);

  return raster ? raster : ak_raster_nth (0);
}

static guint8 *
grow (GByteArray *bytes, gsize size)
{
  g_byte_array_set_size (bytes, bytes->len + size);
  return bytes->data + bytes->len - size;
}

static void
choose_writer (Studio *studio)
{
  guint mode = take (&studio->script);

  studio->writer = (AkWriter){ take_raster (&studio->script), 8 + mode % 3 * 8,
    mode > 240, mode % 3 < 2 && mode % 5 == 4 ? 10 : 8 };
}

static void
write_lines (Studio *studio)
{
  const AkWriter *writer = &studio->writer;
  _Alignas(AK_LINE_ALIGNMENT) guint8 luma[AK_MAX_WIDTH], line[AK_MAX_PITCH];

  memset (luma, take (&studio->script), sizeof luma);
  for (guint n = take_word (&studio->script) % 1400;
       n > 0 && studio->bytes->len < 2 * MAX_STREAM; n--) {
    studio->line = studio->line % writer->raster->lines + 1;
    ak_writer_write_line (writer, studio->line, AK_PIXELS_LUMA, luma, line);
    g_byte_array_append (studio->bytes, line, ak_writer_line_size (writer));
  }
}

static void
jump (Studio *studio)
{
  studio->line += take_word (&studio->script);
}

static void
cut (Studio *studio)
{
  guint size = take_word (&studio->script);

  g_byte_array_set_size (
      studio->bytes, studio->bytes->len - MIN (size, studio->bytes->len));
}

static void
repeat_pattern (Studio *studio)
{
  guint length = 1 + take (&studio->script) % 32;
  guint size = length * (1 + take_word (&studio->script) % 4096);
  guint8 *out = grow (studio->bytes, size);

  for (guint i = 0; i < size; i++)
    out[i] = i < length ? take (&studio->script) : out[i - length];
}

/* Flips bits in one byte, or in the same byte of each of the last lines. */
static void
flip (Studio *studio)
{
  gssize at = (gssize) studio->bytes->len - 1 - take_word (&studio->script);
  guint mask = take (&studio->script);

  for (gint n = take (&studio->script); n >= 0 && at >= 0; n--) {
    studio->bytes->data[at] ^= mask;
    at -= ak_writer_line_size (&studio->writer);
  }
}

/* Stores the stream as one of the captures that are not plain bytes. */
static __attribute__ ((no_sanitize ("address", "undefined"))) void
store_as (GByteArray *bytes, guint form)
{
  guint words = bytes->len;

  if (form == 1) {
    for (gsize i = 0; i < words / 2; i++)
      ((guint16 *) bytes->data)[i] =
          GUINT16_SWAP_LE_BE (((guint16 *) bytes->data)[i]);
  } else if (form == 2) {
    for (gsize i = 0; i < words / 4; i++)
      ((guint32 *) bytes->data)[i] =
          GUINT32_SWAP_LE_BE (((guint32 *) bytes->data)[i]);
  } else if (form == 3 || form == 4) {
    grow (bytes, words);
    while (words--)
      ((guint16 *) bytes->data)[words] = bytes->data[words] << (form - 3) * 2;
  } else if (form == 5) {
    /* A channel number, which changes now and then, for protection bits. */
    for (gsize i = 3; i < words; i++) {
      if (bytes->data[i - 3] == 0xff && bytes->data[i - 1] == 0)
        bytes->data[i] = (bytes->data[i] & 0xf0) | (i >> 20 & 1);
    }
  }
}

/* Renders the frame, and returns a digest of what can be seen of it. */
static guint
render (const AkFrame *frame, guint choice)
{
  static _Alignas(16)
      guint8 planes[3][AK_MAX_RASTER_LINES + 3][AK_MAX_LINE_SIZE];
  const AkRaster *raster = frame->format.raster;
  AkImage image = { frame->format.bus_width == 24
        ? AK_IMAGE_RGB + choice % (AK_N_IMAGE_FORMATS - AK_IMAGE_RGB)
        : choice % AK_IMAGE_RGB,
    { planes[0][0], planes[1][0], planes[2][0] },
    { AK_MAX_LINE_SIZE, AK_MAX_LINE_SIZE, AK_MAX_LINE_SIZE } };
  g_autoptr (GBytes) vbi = ak_render_vbi_lines (frame);

  ak_render_frame (frame, choice / 8 % (AK_REGION_FULL + 1), &image);
  g_assert_cmpint (frame->format.fps_n, >, 0);
  g_assert_cmpint (frame->format.fps_d, >, 0);
  g_assert_cmpint (frame->format.frame_size, >, 0);
  return g_str_hash (raster->name) + frame->position * 2 + frame->damaged;
}

static guint
parse (AkParser *parser, const GByteArray *bytes, gsize step, guint choice)
{
  gsize size, position = ak_parser_get_position (parser);
  const AkFrame *frame;
  guint digest = 0;

  do {
    size = step ? step : ak_parser_get_read_size (parser);
    size = MIN (size, bytes->len - position);
    memcpy (ak_parser_reserve (parser, size), bytes->data + position, size);
    ak_parser_commit (parser, size);
    position += size;
    while ((frame = ak_parser_next (parser, size == 0)))
      digest = digest * 31 + render (frame, choice);
  } while (size > 0);
  g_free (ak_parser_diagnose (parser));
  return digest;
}

static AkParser *
parser_with (const AkHints *hints)
{
  AkParser *parser = ak_parser_new ();

  ak_parser_set_hints (parser, hints);
  return parser;
}

static void
check_stream (const GByteArray *bytes, Script *script)
{
  guint mode = take (script), choice = take (script);
  AkHints hints = {
    .layout = mode & 1 ? take (script) % AK_N_LAYOUTS : 0,
    .bus_width = mode & 2 ? take (script) % 4 * 8 : 0,
    .uncoded = mode & 4 ? take_raster (script) : NULL,
    .order = mode & 16 ? take (script) % 3 : 0,
    .channel = { mode & 32, mode >> 6 },
  };
  g_autoptr (AkParser) pulled = parser_with (&hints);
  g_autoptr (AkParser) pushed = parser_with (&hints);

  g_assert_cmpuint (parse (pulled, bytes, 0, choice), ==,
      parse (pushed, bytes, 1000 + take_word (script), choice));
  if (mode & 8) {
    ak_parser_seek (pulled, (guint64) bytes->len * take_word (script) >> 16);
    parse (pulled, bytes, 0, choice);
  }
}

int
LLVMFuzzerTestOneInput (const guint8 *data, gsize size)
{
  static void (*const steps[]) (Studio *) = { write_lines, write_lines,
    choose_writer, jump, cut, repeat_pattern, flip };
  g_autoptr (GByteArray) bytes = g_byte_array_sized_new (1);
  Studio studio = { { data, size }, .bytes = bytes };
  guint form = take (&studio.script) % 8;

  choose_writer (&studio);
  for (guint n = take (&studio.script) % 32; n > 0 && bytes->len < MAX_STREAM;
       n--)
    steps[take (&studio.script) % G_N_ELEMENTS (steps)](&studio);
  store_as (bytes, form);
  check_stream (bytes, &studio.script);
  return 0;
}

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Test streams. */

#include "tests/bt656/stream.h"

#define NTSC 30000, 1001
#define SCALED(name, w, h, samples, lines, ...) \
  { \
    name, w, h, samples, lines, { 1, lines }, { { 40, 39 + (h) } }, { 40 }, \
        __VA_ARGS__ \
  }
#define LINES_525(name, w, samples) \
  { \
    name, w, 480, samples, 525, { 4, 265 }, { { 20, 263 }, { 283, 525 } }, \
        { 23, 286 }, NTSC \
  }
#define LINES_625(name, w, samples) \
  { \
    name, w, 576, samples, 625, { 1, 312 }, { { 23, 310 }, { 336, 623 } }, \
        { 23, 336 }, 25, 1 \
  }
#define SENSOR(name, w, h, samples, lines) \
  { \
    name, w, h, samples, lines, { 1, lines }, \
        { { (lines) - (h) + 1, lines } }, { (lines) - (h) + 1 }, 30, 1 \
  }

#define MAX_WIDTH 2048

/* BT.656, BT.1358 and SMPTE 293M; then what consoles, cameras and the AK8856's
 * scaler make of them. */
const Raster rasters[] = {
  { "525i", 720, 480, 858, 525, { 4, 265 }, { { 20, 263 }, { 283, 525 } },
      { 23, 286 }, NTSC },
  { "525i-3", 720, 480, 858, 525, { 4, 265 }, { { 10, 263 }, { 273, 525 } },
      { 23, 286 }, NTSC },
  { "625i", 720, 576, 864, 625, { 1, 312 }, { { 23, 310 }, { 336, 623 } },
      { 23, 336 }, 25, 1 },
  { "525p", 720, 480, 858, 525, { 1, 525 }, { { 46, 525 } }, { 46 }, 60000,
      1001 },
  { "525p-293", 720, 480, 858, 525, { 1, 525 }, { { 43, 525 } }, { 45 }, 60000,
      1001 },
  { "625p", 720, 576, 864, 625, { 1, 625 }, { { 45, 620 } }, { 45 }, 50, 1 },
  { "240p", 720, 240, 858, 262, { 1, 262 }, { { 20, 262 } }, { 23 }, 4500000,
      286 * 262 },
  { "240p-263", 720, 240, 858, 263, { 1, 263 }, { { 10, 263 } }, { 23 },
      4500000, 286 * 263 },
  { "240p-f", 720, 240, 858, 262, { 0, 0 }, { { 20, 262 } }, { 23 }, 4500000,
      286 * 262 },
  { "288p", 720, 288, 864, 312, { 1, 312 }, { { 23, 310 } }, { 23 }, 15625,
      312 },
  { "480i", 720, 480, 858, 525, { 4, 265 }, { { 23, 262 }, { 286, 525 } },
      { 23, 286 }, NTSC },
  { "524i", 720, 480, 858, 524, { 4, 265 }, { { 20, 262 }, { 282, 524 } },
      { 23, 285 }, NTSC },
  { "vga", 640, 480, 780, 525, { 4, 265 }, { { 22, 261 }, { 285, 524 } },
      { 22, 285 }, NTSC },
  SCALED ("qvga", 320, 240, 390, 525, NTSC),
  SCALED ("cif", 352, 288, 432, 625, 25, 1),
  SCALED ("qcif", 176, 144, 429, 525, NTSC),
  SCALED ("rotated-qvga", 240, 180, 393, 625, 25, 1),
  SCALED ("rotated-cif", 288, 216, 390, 525, NTSC),
  SCALED ("cif", 352, 288, 429, 1050, NTSC),

  LINES_525 ("525i-square", 640, 780),
  LINES_625 ("625i-square", 768, 944),
  LINES_525 ("525i-704", 704, 858),
  LINES_525 ("525i-960h", 960, 1144),
  LINES_625 ("625i-960h", 960, 1152),
  LINES_625 ("625i-928", 928, 1135),
  { "507p", 720, 480, 858, 525, { 1, 525 }, { { 19, 525 } }, { 46 }, 60000,
      1001 },
  SENSOR ("sensor-vga", 640, 480, 784, 510),
  SENSOR ("sensor-svga", 800, 600, 1056, 628),
  SENSOR ("sensor-720", 720, 400, 858, 401),
  SENSOR ("sensor-256", 720, 256, 864, 312),
  { "sensor-interlaced", 400, 200, 480, 221, { 1, 110 },
      { { 11, 110 }, { 122, 221 } }, { 11, 122 }, 30, 1 },
  SENSOR ("sensor-tiny", 22, 18, 64, 44),
  /* SMPTE 296M and BT.1120. */
  { "720p", 1280, 720, 1980, 750, { 1, 750 }, { { 26, 745 } }, { 26 }, 50, 1 },
  { "1080i", 1920, 1080, 2640, 1125, { 1, 563 }, { { 21, 560 }, { 584, 1123 } },
      { 21, 584 }, 25, 1 },
  { "1080p", 1920, 1080, 2200, 1125, { 1, 1125 }, { { 42, 1121 } }, { 42 }, 30,
      1 },
  SENSOR ("too-wide", 2048, 100, 2200, 130),
  SENSOR ("too-tall", 1600, 1200, 1800, 1235),
};

gboolean
spec_is_rgb (const Spec *spec)
{
  return spec->form >= F_24;
}

guint
spec_line_of_row (const Spec *spec, guint row)
{
  const guint *top = rasters[spec->raster].top;

  return top[1] ? top[row % 2] + row / 2 : top[0] + row;
}

static guint32
next_random (guint32 *state)
{
  *state = *state * 1664525 + 1013904223;
  return *state >> 8;
}

/* Slanted stripes, which move on by a pixel in each row and each frame. */
static guint8
smooth_sample (const Spec *spec, guint frame, guint line, guint index)
{
  const guint *top = rasters[spec->raster].top;
  guint field = top[1] && line + 20 >= top[1];
  guint row = (line + 32 - top[field]) * (top[1] ? 2 : 1) + field;

  return 30 + 3 * ABS ((gint) ((row + frame + index / 2) % 128) - 64);
}

void
spec_get_line (const Spec *spec, guint frame, guint line, guint8 *pixels)
{
  guint size = rasters[spec->raster].width * (spec_is_rgb (spec) ? 3 : 2);
  guint32 state =
      (spec->seed * 7919 + (spec->still ? 0 : frame) * 1009 + line) *
      2654435761u;

  for (guint i = 0; i < size; i++) {
    pixels[i] = 1 + (((next_random (&state) >> 8) * 254) >> 16);
    if (spec->smooth)
      pixels[i] = smooth_sample (spec, frame, line, i);
    if (spec->black_edges && (i < 32 || i >= size - 32))
      pixels[i] = i % 2 ? 0x10 : 0x80;
    else if (spec->black_edges && i % 2 == 0 && i % 64 >= 4)
      pixels[i] = pixels[i - 4];
  }
}

static guint8
reverse_bits (guint8 byte)
{
  guint8 result = 0;

  for (guint bit = 0; bit < 8; bit++)
    result |= ((byte >> bit) & 1) << (7 - bit);
  return result;
}

/* Stores a word of an 8-bit bus. Bits that the bus leaves open get @junk. */
static guint8 *
put_word (guint8 *out, Form form, guint8 word, guint junk)
{
  guint wide = form == F_8_IN_16_LOW ? word
      : form == F_8_IN_16_HIGH       ? word << 8 | (junk & 0x3f)
      : form == F_10_HIGH_BITS       ? word << 8 | (junk & 0xc0)
                                     : word << 2 | (junk & 3);

  if (form == F_8_IN_32) {
    GST_WRITE_UINT32_LE (out, word);
    return out + 4;
  }
  if (form <= F_8_REVERSED || form == F_8_LUMA_FIRST) {
    *out = form == F_8_REVERSED ? reverse_bits (word) : word;
    return out + 1;
  }
  out[form == F_10_BE] = wide;
  out[form != F_10_BE] = wide >> 8;
  return out + 2;
}

/* Stores one sample: chroma and luma, or R, G and B. */
static guint8 *
put_sample (guint8 *out, Form form, const guint8 *sample)
{
  gboolean luma_first =
      form == F_16_YC || form == F_16_YC_BOTH_LANES || form == F_8_LUMA_FIRST;

  if (form < N_8_BIT_FORMS && !luma_first)
    return put_word (
        put_word (out, form, sample[0], sample[1]), form, sample[1], sample[0]);
  if (form < F_24) {
    out[luma_first] = sample[0];
    out[!luma_first] = sample[1];
    return out + 2;
  }
  if (form == F_24_PAD_FF_FIRST)
    *out++ = 0xff;
  *out++ = sample[1];
  *out++ = sample[2];
  *out++ = sample[0];
  if (form == F_24_PAD_00)
    *out++ = 0;
  return out;
}

static guint8 *
put_blanking (guint8 *out, Form form, guint n_samples)
{
  const guint8 black[] = { form < F_24 ? 0x80 : 0x10, 0x10, 0x10 };

  while (n_samples--)
    out = put_sample (out, form, black);
  return out;
}

static guint
samples_for_words (Form form, guint n_words)
{
  return form < N_8_BIT_FORMS ? n_words / 2 : n_words;
}

/* Stores words on the lanes that carry the timing codes. */
static guint8 *
put_words (guint8 *out, Form form, const guint8 *words, guint count)
{
  for (guint i = 0; i < count; i++) {
    guint8 sample[] = { words[i], words[i], words[i] };

    if (form == F_16_CY || form == F_16_YC)
      sample[0] = 0x80;
    else if (form == F_16_CY_CHROMA_LANE)
      sample[1] = 0x10;
    out = form < N_8_BIT_FORMS ? put_word (out, form, words[i], i * 0x55)
                               : put_sample (out, form, sample);
  }
  return out;
}

static guint8 *
put_code (guint8 *out, const Spec *spec, guint f, guint v, guint h)
{
  guint protection = (v ^ h) << 3 | (f ^ h) << 2 | (f ^ v) << 1 | (f ^ v ^ h);
  const guint8 words[] = { 0xff, 0, 0,
    0x80 | f << 6 | v << 5 | h << 4 |
        (spec->channel ? spec->channel - 1 : protection) };

  if (spec->no_codes)
    return put_blanking (out, spec->form, samples_for_words (spec->form, 4));
  return put_words (out, spec->form, words, 4);
}

static gboolean
within (const guint range[2], guint line)
{
  return line >= range[0] && line <= range[1];
}

static void
add_line (Stream *stream, guint frame, guint line, guint32 *random)
{
  /* Its user data imitates a timing code. */
  static const guint8 packet[] = { 0, 0xff, 0xff, 0x61, 0x01, 5, 0xff, 0, 0,
    0x80, 0x42, 0x33 };
  const Spec *spec = &stream->spec;
  const Raster *raster = &rasters[spec->raster];
  guint divider = MAX (spec->divider, 1), f = !within (raster->f_low, line);
  guint v = frame % divider ||
      !(within (raster->v_low[0], line) || within (raster->v_low[1], line));
  gboolean is_blank = v && (spec->no_codes || spec->blank_vbi);
  guint blanking =
      raster->samples - raster->width - samples_for_words (spec->form, 8);
  guint8 pixels[3 * MAX_WIDTH], data[16 * MAX_WIDTH],
      *out = put_code (data, spec, f, v, 1);
  guint offset = stream->bytes->len;

  g_array_append_val (stream->eavs, offset);
  if (spec->jitter)
    blanking +=
        next_random (random) % (4 * spec->jitter + 1) - 2 * spec->jitter;
  if (spec->ancillary) {
    out = put_words (out, spec->form, packet, sizeof packet);
    blanking -= samples_for_words (spec->form, sizeof packet);
  }
  out = put_blanking (out, spec->form, blanking);
  offset += out - data;
  g_array_append_val (stream->savs, offset);
  out = put_code (out, spec, f, v, 0);

  spec_get_line (spec, frame / divider, line, pixels);
  for (guint x = 0; x < raster->width && !is_blank; x++)
    out =
        put_sample (out, spec->form, pixels + x * (spec_is_rgb (spec) ? 3 : 2));
  out = put_blanking (out, spec->form, is_blank ? raster->width : 0);
  g_byte_array_append (stream->bytes, data, out - data);
}

static void
swap_groups (GByteArray *bytes, guint size)
{
  while (bytes->len % size)
    g_byte_array_append (bytes, (const guint8 *) "\x10", 1);
  for (guint8 *group = bytes->data; group < bytes->data + bytes->len;
       group += size) {
    for (guint i = 0; i < size / 2; i++) {
      guint8 byte = group[i];

      group[i] = group[size - 1 - i];
      group[size - 1 - i] = byte;
    }
  }
}

Stream *
stream_new (Spec spec, guint n_frames)
{
  Stream *stream = g_new (Stream, 1);
  guint32 random = spec.seed;

  *stream = (Stream){ spec, g_byte_array_new (),
    g_array_new (FALSE, FALSE, sizeof (guint)),
    g_array_new (FALSE, FALSE, sizeof (guint)) };
  for (guint i = 0; i < spec.lead; i++)
    g_byte_array_append (stream->bytes, (const guint8 *) "\x10", 1);
  for (guint frame = 0; frame < n_frames; frame++) {
    for (guint line = 1; line <= rasters[spec.raster].lines; line++)
      add_line (stream, frame, line, &random);
  }
  g_array_append_val (stream->eavs, stream->bytes->len);
  if (spec.form == F_8_SWAP16 || spec.form == F_8_SWAP32)
    swap_groups (stream->bytes, spec.form == F_8_SWAP16 ? 2 : 4);
  return stream;
}

void
stream_free (Stream *stream)
{
  g_byte_array_unref (stream->bytes);
  g_array_unref (stream->eavs);
  g_array_unref (stream->savs);
  g_free (stream);
}

guint
stream_eav (const Stream *stream, guint frame, guint line)
{
  return g_array_index (stream->eavs, guint,
      frame * rasters[stream->spec.raster].lines + line - 1);
}

guint
stream_sav (const Stream *stream, guint frame, guint line)
{
  return g_array_index (stream->savs, guint,
      frame * rasters[stream->spec.raster].lines + line - 1);
}

void
replace_bytes (GByteArray *bytes, guint offset, guint removed,
    const guint8 *data, guint added)
{
  guint tail = bytes->len - offset - removed;
  g_autofree guint8 *copy = data ? g_memdup2 (data, added) : NULL;
  guint32 random = offset;

  g_byte_array_set_size (bytes, bytes->len + added);
  memmove (bytes->data + offset + added, bytes->data + offset + removed, tail);
  g_byte_array_set_size (bytes, offset + added + tail);
  for (guint i = 0; i < added; i++)
    bytes->data[offset + i] = copy ? copy[i] : next_random (&random) >> 16;
}

guint
count_wrong_rows (GstSample *sample, const Spec *spec, guint frame)
{
  const Raster *raster = &rasters[spec->raster];
  guint size = raster->width * (spec_is_rgb (spec) ? 3 : 2), wrong = 0;
  guint8 pixels[3 * MAX_WIDTH];
  GstVideoInfo info;

  fail_unless (gst_video_info_from_caps (&info, gst_sample_get_caps (sample)));
  assert_equals_int (info.finfo->format,
      spec_is_rgb (spec) ? GST_VIDEO_FORMAT_RGB : GST_VIDEO_FORMAT_UYVY);
  assert_equals_int (info.width, raster->width);
  assert_equals_int (info.height, raster->height);
  for (guint row = 0; row < raster->height; row++) {
    spec_get_line (spec, frame, spec_line_of_row (spec, row), pixels);
    wrong += gst_buffer_memcmp (
                 gst_sample_get_buffer (sample), row * size, pixels, size) != 0;
  }
  return wrong;
}

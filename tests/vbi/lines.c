/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Test lines that owe nothing to the product's tables. */

#include "tests/vbi/lines.h"

#include <libzvbi.h>
#include <math.h>
#include <string.h>

#define US 13.5

const Wear wears[] = {
  { "clean" },
  { "half level", .loss = 0.5 },
  { "black +60", .black = 60 },
  { "0.5 µs early", .delay = -0.5 * US },
  { "1 µs late", .delay = US },
  { "clock +1.5 %", .clock = 0.015 },
  { "clock -1.5 %", .clock = -0.015 },
  { "sliced by a chip at 25 IRE", .blur = 1, .slice = 71 },
  { "35 % ghost, noise σ 8", .ghost = 0.35, .noise = 8 },
  { "noise σ 22", .noise = 22 },
  { "noise σ 44", .noise = 44 },
  { "worn tape", .blur = 3, .loss = 0.25, .noise = 18, .jitter = 3,
      .tilt = 25 },
};
const guint n_wears = G_N_ELEMENTS (wears);

const Wear teletext_wears[] = {
  { "clean" },
  { "noise σ 10", .noise = 10 },
  { "noise σ 20", .noise = 20 },
  { "30 % ghost", .ghost = 0.3, .noise = 4 },
  { "S-VHS, 4.5 MHz", .cutoff = 4.5, .noise = 4, .jitter = 1 },
  { "VHS, 3 MHz", .cutoff = 3, .noise = 4, .jitter = 1 },
  { "VHS, 2.5 MHz", .cutoff = 2.5, .noise = 4, .jitter = 1 },
};
const guint n_teletext_wears = G_N_ELEMENTS (teletext_wears);

static guint8
to_code (gdouble level)
{
  return (guint8) lround (CLAMP (level, 0, 255));
}

static gdouble
gaussian (GRand *rand, gdouble sigma)
{
  gdouble radius = sqrt (-2 * log (1 - g_rand_double (rand)));

  return sigma * radius * cos (2 * G_PI * g_rand_double (rand));
}

guint16
pair_of (guint8 first, guint8 second)
{
  return vbi_par8 (first) | vbi_par8 (second) << 8;
}

/* One word in four is nearly empty, as most real ones are. */
guint16
random_word (GRand *rand, AkVbiService service)
{
  guint bits = g_rand_int_range (rand, 0, 4) ? g_rand_int (rand) & 0x3FFF : 0;

  if (service == AK_VBI_WSS)
    return (bits & ~8u) | (vbi_par8 (bits & 7) >> 7) << 3;
  return service == AK_VBI_VBID ? bits : pair_of (bits & 0x7F, bits >> 7);
}

void
random_packet (GRand *rand, guint8 packet[AK_TELETEXT_SIZE])
{
  guint address = g_rand_int_range (rand, 8, 200);

  packet[0] = vbi_ham8 (address);
  packet[1] = vbi_ham8 (address >> 4);
  for (guint i = 2; i < AK_TELETEXT_SIZE; i++)
    packet[i] = vbi_par8 (g_rand_int_range (rand, 0x20, 0x7F));
}

static void
draw_sliced (gboolean is_625, const vbi_sliced *sliced, guint8 *line)
{
  /* libzvbi needs room for the whole waveform, and a line of each field. */
  guint8 raw[2][864];
  vbi_sampling_par par = { .scanning = is_625 ? 625 : 525,
    .sampling_format = VBI_PIXFMT_YUV420,
    .sampling_rate = 13500000,
    .bytes_per_line = sizeof raw[0],
    .offset = is_625 ? 132 : 122,
    .start = { (gint) sliced->line, is_625 ? 335 : 284 },
    .count = { 1, 1 },
    .synchronous = TRUE };

  if (!vbi_raw_vbi_image (raw[0], sizeof raw, &par, 16, 235, FALSE, sliced, 1))
    g_error ("libzvbi cannot draw service %#x", sliced->id);
  memcpy (line, raw[0], AK_WIDTH);
}

void
draw_packet (const guint8 packet[AK_TELETEXT_SIZE], guint8 *line)
{
  vbi_sliced sliced = { VBI_SLICED_TELETEXT_B, 16 };

  memcpy (sliced.data, packet, AK_TELETEXT_SIZE);
  draw_sliced (TRUE, &sliced, line);
}

void
draw_vps (const guint8 label[AK_VPS_SIZE], guint8 *line)
{
  vbi_sliced sliced = { VBI_SLICED_VPS, 16 };

  memcpy (sliced.data, label, AK_VPS_SIZE);
  draw_sliced (TRUE, &sliced, line);
}

/* By SMPTE 12M: nine groups of a 1, a 0 and a byte, at 115 times the line rate.
 * The last byte makes the bits that are eight apart sum to 0. */
void
draw_vitc (AkScan scan, guint time, gboolean drop_frame, guint8 *line)
{
  gdouble period = (scan == AK_SCAN_625I ? 864 : 858) / 115.0;
  guint8 bits[92] = { 0 }, sums[8] = { 0 }; /* with a 0 at each end */

  for (guint i = 0; i < 90; i++) {
    guint digit = time % 10 | (i / 10 == 1 && drop_frame) << 2;

    bits[i + 1] = i >= 82 ? sums[i % 8] : (digit << 2 | 1) >> i % 10 & 1;
    sums[i % 8] ^= bits[i + 1];
    time /= i % 10 == 9 ? 10 : 1;
  }
  for (guint x = 0; x < AK_WIDTH; x++) {
    gdouble at = CLAMP ((x - 25.0) / period + 0.5, 0, 90.99);
    gdouble rise = CLAMP ((at - floor (at) - 0.5) * period / 3 + 0.5, 0, 1);
    guint i = at;

    line[x] = to_code (16 + 172 * (bits[i] + rise * (bits[i + 1] - bits[i])));
  }
}

void
draw_vbid_bits (AkScan scan, guint32 data_and_crc, guint8 *line)
{
  gboolean progressive = scan == AK_SCAN_525P;
  guint32 bits = data_and_crc << 2 | 1;

  for (guint x = 0; x < AK_WIDTH; x++) {
    gdouble us =
        (x + (scan == AK_SCAN_625I ? 132 : 122)) / (progressive ? 27 : US);
    gdouble bit = progressive ? (us - 5.8) / 0.963 : (us - 11.2) / 2.235;

    line[x] = bit >= 0 && bit < 22 && bits >> (guint) bit & 1 ? 169 : 16;
  }
}

/* Long division by x^6 + x + 1, with the first six bits inverted. */
static guint32
with_crc (guint32 data)
{
  guint32 rest = data ^ 0x3F;

  for (guint i = 0; i < 14; i++)
    if (rest >> i & 1)
      rest ^= 0x61u << i;
  return data | rest;
}

void
draw_word (AkScan scan, AkVbiService service, guint16 word, guint8 *line)
{
  gboolean is_625 = scan == AK_SCAN_625I || scan == AK_SCAN_625P;
  vbi_sliced sliced = { is_625 ? VBI_SLICED_CAPTION_625
                               : VBI_SLICED_CAPTION_525,
    is_625 ? 22 : 21, { word & 0xFF, word >> 8 } };

  if (service == AK_VBI_WSS) {
    sliced.id = VBI_SLICED_WSS_625;
    sliced.line = 23;
  }
  if (service == AK_VBI_VBID)
    draw_vbid_bits (scan, with_crc (word), line);
  else
    draw_sliced (is_625, &sliced, line);
}

static void
blur (gdouble *levels, gdouble sigma)
{
  gdouble sums[AK_WIDTH] = { 0 }, total = 0;
  gint reach = (gint) ceil (3 * sigma);

  for (gint d = -reach; d <= reach; d++) {
    gdouble weight = exp (-d * d / (2 * sigma * sigma));

    total += weight;
    for (gint x = 0; x < AK_WIDTH; x++)
      sums[x] += weight * levels[CLAMP (x + d, 0, AK_WIDTH - 1)];
  }
  for (gint x = 0; x < AK_WIDTH; x++)
    levels[x] = sums[x] / total;
}

/* A windowed sinc, which also delays by @delay samples. */
static void
low_pass (gdouble *levels, gdouble cutoff, gdouble delay)
{
  gdouble sums[AK_WIDTH] = { 0 };

  for (gint d = -20; d <= 20; d++) {
    gdouble t = d + delay + 1e-9;
    gdouble weight =
        sin (2 * G_PI * cutoff / US * t) / (G_PI * t) * exp (-t * t / 50);

    for (gint x = MAX (-d, 0); x < AK_WIDTH - MAX (d, 0); x++)
      sums[x] += weight * levels[x + d];
  }
  memcpy (levels, sums, sizeof sums);
}

static gdouble
level_at (const gdouble *levels, gdouble x)
{
  gint i = (gint) floor (x);

  if (i < 0 || i >= AK_WIDTH - 1)
    return 0;
  return levels[i] + (x - i) * (levels[i + 1] - levels[i]);
}

void
wear_line (const Wear *wear, GRand *rand, guint8 *line)
{
  gdouble levels[AK_WIDTH];
  gdouble delay = wear->delay + gaussian (rand, wear->jitter);

  for (guint x = 0; x < AK_WIDTH; x++)
    levels[x] = (line[x] - 16) * (1 - wear->loss);
  if (wear->blur > 0)
    blur (levels, wear->blur);
  if (wear->cutoff > 0) {
    low_pass (levels, wear->cutoff, delay);
    delay = 0;
  }
  for (guint x = 0; x < AK_WIDTH; x++) {
    gdouble at = (x - delay) * (1 + wear->clock);

    line[x] = to_code (16 + wear->black + wear->tilt * x / AK_WIDTH +
        level_at (levels, at) + wear->ghost * level_at (levels, at - 17) +
        (wear->noise > 0 ? gaussian (rand, wear->noise) : 0));
    if (wear->slice)
      line[x] = line[x] >= wear->slice ? 235 : 16;
  }
}

/* Shaded, textured patches with soft edges. */
void
draw_picture (GRand *rand, guint8 *line)
{
  gint patch = g_rand_int_range (rand, 8, 120);
  gdouble target = 128, level = 128,
          texture = g_rand_double_range (rand, 0, 25);

  for (guint x = 0; x < AK_WIDTH; x++) {
    if (x == 0 || g_rand_int_range (rand, 0, patch) == 0)
      target = g_rand_double_range (rand, 16, 235);
    target += g_rand_double_range (rand, -2, 2);
    level +=
        (target + g_rand_double_range (rand, -texture, texture) - level) / 2;
    line[x] = to_code (level);
  }
}

static void
draw_graphics (GRand *rand, guint8 *line)
{
  gint run = g_rand_int_range (rand, 4, 80);
  guint8 white = g_rand_int_range (rand, 100, 236);
  gboolean on = FALSE;

  for (guint x = 0; x < AK_WIDTH; x++) {
    on ^= g_rand_int_range (rand, 0, run) == 0;
    line[x] = on ? white : 16;
  }
}

static void
draw_noise (GRand *rand, guint8 *line)
{
  gdouble memory = g_rand_double_range (rand, 0, 0.95), level = 0;

  for (guint x = 0; x < AK_WIDTH; x++) {
    level = memory * level + g_rand_double_range (rand, -90, 90);
    line[x] = to_code (100 + level * sqrt (1 - memory * memory));
  }
}

static void
draw_teletext (GRand *rand, guint8 *line)
{
  vbi_sliced sliced = { VBI_SLICED_TELETEXT_B, 16 };

  if (g_rand_int_range (rand, 0, 4) == 0)
    sliced.id = VBI_SLICED_VPS;
  for (guint i = 0; i < sizeof sliced.data; i++)
    sliced.data[i] = g_rand_int (rand);
  draw_sliced (TRUE, &sliced, line);
}

/* Gratings and sweeps, as sines or squares, at and around the data clocks. */
static void
draw_grating (GRand *rand, guint8 *line)
{
  gdouble step = 2 * G_PI / g_rand_double_range (rand, 12, 70);
  gdouble sweep = g_rand_boolean (rand) ? g_rand_double_range (rand, -1, 1) : 0;
  gdouble phase = g_rand_double_range (rand, 0, 2 * G_PI);
  gdouble gain = g_rand_boolean (rand) ? 1 : 20;

  for (guint x = 0; x < AK_WIDTH; x++) {
    gdouble wave = gain * sin (phase + step * x * (1 + sweep * x / 2000));

    line[x] = to_code (86 + 70 * CLAMP (wave, -1, 1));
  }
}

/* Its first packet is at 0.5 MHz, like the caption run-in. */
static void
draw_multiburst (GRand *rand, guint8 *line)
{
  static const gdouble mhz[] = { 0.5, 1, 2, 3, 3.58, 4.2 };
  gint start = g_rand_int_range (rand, 0, 140);
  gint length = g_rand_int_range (rand, 80, 200);

  for (gint x = 0; x < AK_WIDTH; x++) {
    gint packet = (x - start) / length, at = (x - start) % length;

    line[x] = x < start ? 16 : 71;
    if (x >= start && packet < 6 && at < length - 15)
      line[x] = to_code (71 + 55 * sin (2 * G_PI * mhz[packet] * at / US));
  }
}

/* A LaserDisc's 24 bi-phase cells of 2 µs: the caption clock exactly. */
static void
draw_disc_code (GRand *rand, guint8 *line)
{
  guint32 code = g_rand_int (rand) << g_rand_int_range (rand, 0, 16) | 1;
  gdouble start = g_rand_double_range (rand, 5, 45);

  for (guint x = 0; x < AK_WIDTH; x++) {
    gint half = (gint) floor ((x - start) / US);

    line[x] = half >= 0 && half < 48 && (code >> half / 2 & 1) == (half & 1u)
        ? 235
        : 16;
  }
}

/* Nine groups of a 1, a 0 and eight bits, at 115 times the line rate. */
static void
draw_time_code (GRand *rand, guint8 *line)
{
  guint groups[9];

  for (guint i = 0; i < G_N_ELEMENTS (groups); i++)
    groups[i] =
        (g_rand_int (rand) & (g_rand_boolean (rand) ? 0x0F : 0xFF)) << 2 | 1;
  for (guint x = 0; x < AK_WIDTH; x++) {
    gint bit = (gint) floor ((x - 25.0) / 7.46);

    line[x] =
        bit >= 0 && bit < 90 && groups[bit / 10] >> bit % 10 & 1 ? 191 : 16;
  }
}

const Impostor impostors[] = {
  { "picture", draw_picture },
  { "two-level graphics", draw_graphics },
  { "noise", draw_noise },
  { "teletext and VPS", draw_teletext },
  { "gratings and sweeps", draw_grating },
  { "multiburst", draw_multiburst },
  { "disc codes", draw_disc_code },
  { "time code", draw_time_code },
};
const guint n_impostors = G_N_ELEMENTS (impostors);

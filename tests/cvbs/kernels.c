/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Each vector kernel against plain C, on random and on extreme input. */

#include "common/cvbs/input.h"
#include "common/cvbs/resample.h"
#include "tests/support/cvbs-expect.h"
#include "tests/support/orc.h"

#define ROUNDS 40
#define N_SAMPLES 4096

/* All floats, so that it can be filled and compared as an array. */
typedef struct
{
  AkBand bands[5];
  AkSamples samples;
  AkPhasors out;
} Planes;

#define N_FLOATS (sizeof (Planes) / sizeof (gfloat))

/* What a kernel is given besides. */
typedef struct
{
  AkPolyphase filter;
  gint16 words[N_SAMPLES];
  gfloat floats[N_SAMPLES];
  gfloat weights[2 * AK_BAND_REACH + 2]; /* from -1 to 1 */
  AkTone tone;
  gdouble step;
  gfloat size; /* of the largest value in the planes */
} Arguments;

typedef void (*Call) (const AkKernels *kernels, const Arguments *a, Planes *p);

static AkResampling
resampling (const Arguments *a, gconstpointer in)
{
  return (AkResampling){ in, (3 + a->weights[0]) * 0x1p32, a->step * 0x1p32,
    &a->filter, { a->size / 30000, a->weights[1] }, a->size };
}

static void
resample_words (const AkKernels *kernels, const Arguments *a, Planes *p)
{
  AkResampling job = resampling (a, a->words);

  kernels->resample_words (&job, p->out.re, AK_PLANE_SIZE);
  kernels->resample_words (&job, p->out.im + 1, AK_MAX_LANES);
}

static void
resample_floats (const AkKernels *kernels, const Arguments *a, Planes *p)
{
  AkResampling job = resampling (a, a->floats);

  kernels->resample_floats (&job, p->out.re, AK_PLANE_SIZE);
  kernels->resample_floats (&job, p->out.im + 1, AK_MAX_LANES);
}

static void
weigh (const AkKernels *kernels, const Arguments *a, Planes *p)
{
  const gfloat *rows[G_N_ELEMENTS (a->weights)];

  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++)
    rows[i] = p->samples.odd + i - AK_BAND_REACH;
  kernels->weigh (p->out.re, rows, a->weights, G_N_ELEMENTS (rows));
  kernels->weigh (p->out.im, rows, a->weights, 1);
}

static void
shelve (const AkKernels *kernels, const Arguments *a, Planes *p)
{
  memset (p->samples.odd, 0, AK_PLANE_FIRST * sizeof (gfloat));
  kernels->shelve (p->out.re, p->samples.odd,
      (AkShelf){ a->weights[0], a->weights[1], 0.9f * a->weights[2] });
}

static void
demodulate (const AkKernels *kernels, const Arguments *a, Planes *p)
{
  AkBandFilter filter;

  memcpy (&filter, a->weights, sizeof filter);
  kernels->demodulate (&p->bands[0], &p->samples, &filter, &a->tone);
}

static void
remove_chroma (const AkKernels *kernels, const Arguments *a, Planes *p)
{
  AkBetweenFilter filter;

  memcpy (&filter, a->weights, sizeof filter);
  kernels->remove_chroma (&p->samples, &p->bands[0].wide, &filter, &a->tone);
}

static void
discriminate (const AkKernels *kernels, const Arguments *a, Planes *p)
{
  /* Near a right angle the result is all rounding, so keep to one side. */
  for (gsize i = 0; i < AK_PLANE_SIZE; i++)
    p->bands[0].wide.re[i] += 2.1f * a->size;
  kernels->discriminate (p->out.re, &p->bands[0].wide);
  for (gsize i = AK_PLANE_FIRST; i < AK_PLANE_END; i++)
    p->out.re[i] *= a->size;
}

static void
bound_emphasis (const AkKernels *kernels, const Arguments *a, Planes *p)
{
  kernels->bound_emphasis (p->out.re, p->out.im, p->samples.odd);
}

static void
comb (const AkKernels *kernels, const Arguments *a, Planes *p)
{
  static const AkCombFactors factors = { { 1, 2, 15 }, { 2, 0.5f, 3, 1, 0.05f },
    { 0.2f, 0.3f, 0.1f, 2, 10 }, 0.3f };
  const AkBand *bands = p->bands;
  AkCombLines lines = { bands, { bands + 1, bands + 2 },
    { bands + 3, bands + 4 }, a->weights[0] < 0 ? -1 : 1 };

  kernels->comb (&p->out, &lines, &factors);
}

static void
average_alike (const AkKernels *kernels, const Arguments *a, Planes *p)
{
  kernels->average_alike (&p->out, &p->bands[0].wide, &p->bands[1].wide,
      &p->bands[2].wide, a->weights[0] < 0 ? 200 : 1e12f);
}

static void
add_cored (const AkKernels *kernels, const Arguments *a, Planes *p)
{
  kernels->add_cored (p->out.re, p->samples.odd, 8 + 8 * a->weights[0]);
}

/* A power of two for the gain makes the codes exact, fused or not. */
static void
pack (const AkKernels *kernels, const Arguments *a, Planes *p)
{
  const gfloat *planes[] = { p->bands[0].low + 3, p->samples.even + 1,
    p->bands[1].low + 3, p->samples.odd + 2 };
  guint8 uyvy[4 * AK_PACKED_PAIRS + 1];

  p->out.re[0] = a->size * kernels->pack (uyvy + 1, planes, (AkScale){ 2, 16 });
  for (gsize i = 0; i < 4 * AK_PACKED_PAIRS; i++)
    ((gfloat *) p)[i] = a->size * uyvy[i + 1];
}

/* The tolerance is a share of the largest input. */
static const struct
{
  Call call;
  gfloat tolerance;
} calls[] = { { resample_words, 1e-5f }, { resample_floats, 1e-5f },
  { weigh, 1e-5f }, { shelve, 1e-5f }, { demodulate, 3e-4f },
  { remove_chroma, 3e-4f }, { discriminate, 1e-5f }, { bound_emphasis, 3e-4f },
  { comb, 1e-3f }, { average_alike, 1e-3f }, { add_cored, 0 }, { pack, 0 } };

G_STATIC_ASSERT (
    G_N_ELEMENTS (calls) + 1 == sizeof (AkKernels) / sizeof (gpointer));

static gfloat
random_value (GRand *rand, gboolean extreme)
{
  return extreme ? g_rand_int_range (rand, -1, 2)
                 : g_rand_double_range (rand, -1, 1);
}

static void
fill (guint seed, Arguments *a, Planes *planes)
{
  static const gfloat sizes[] = { 1024, 1, 100, 1e-3f, 130 };
  g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
  gdouble phase = g_rand_double (rand) * 7, turn = g_rand_double (rand) * 7;
  gboolean extreme = seed % 2;

  a->size = sizes[seed % G_N_ELEMENTS (sizes)];
  a->step = g_rand_double_range (rand, 0.3, 9);
  a->tone = (AkTone){ cos (phase), sin (phase), cos (turn), sin (turn) };
  ak_resample_design_sharp (&a->filter, a->step / 2);
  for (gsize i = 0; i < N_SAMPLES; i++)
    a->floats[i] = a->words[i] =
        floorf (32767.49f * random_value (rand, extreme));
  for (gsize i = 0; i < G_N_ELEMENTS (a->weights); i++)
    a->weights[i] = random_value (rand, FALSE);
  for (gsize i = 0; i < N_FLOATS; i++)
    ((gfloat *) planes)[i] = a->size * random_value (rand, extreme);
}

/* Also finds writes beyond the elements that a kernel covers. */
static gsize
first_difference (const Planes *a, const Planes *b, gfloat tolerance)
{
  gsize i = 0;

  while (i < N_FLOATS &&
      fabsf (((const gfloat *) a)[i] - ((const gfloat *) b)[i]) <= tolerance)
    i++;
  return i;
}

GST_START_TEST (test_kernel_matches_plain_c)
{
  static Arguments arguments;
  static Planes start, plain, vector;
  const AkKernels *kernels;

  for (guint seed = 0; seed < ROUNDS; seed++) {
    fill (seed, &arguments, &start);
    plain = start;
    calls[__i__].call (ak_kernels_nth (0), &arguments, &plain);
    for (guint n = 1; (kernels = ak_kernels_nth (n)); n++) {
      gsize at;

      vector = start;
      calls[__i__].call (kernels, &arguments, &vector);
      at = first_difference (
          &plain, &vector, calls[__i__].tolerance * arguments.size);
      fail_unless (at == N_FLOATS, "%s, seed %u: float %zu is %g, not %g",
          kernels->name, seed, at, ((gfloat *) &vector)[at % N_FLOATS],
          ((gfloat *) &plain)[at % N_FLOATS]);
    }
  }
}
GST_END_TEST;

GST_START_TEST (test_the_widest_table_is_used)
{
  guint widest = 0;

  while (ak_kernels_nth (widest + 1))
    widest++;
#if defined(__x86_64__) || defined(__aarch64__)
  fail_unless (widest > 0);
#endif
  fail_unless (ak_kernels () == ak_kernels_nth (widest));
}
GST_END_TEST;

/* Every 16-bit pattern; for floats, as the upper half. */
GST_START_TEST (test_sample_conversions)
{
  static guint8 bytes[1 << 16];
  static guint16 words[1 << 16];
  static gint16 from_u8[1 << 16], from_s8[1 << 16], from_u16[1 << 16];
  static gfloat floats[1 << 16], from_f32[1 << 16];
  const gsize count = (1 << 16) - 1;
  gsize wrong = 0;

  for (guint32 i = 0; i <= count; i++) {
    bytes[i] = words[i] = i;
    memcpy (&floats[i], &(guint32){ i << 16 }, sizeof (gfloat));
  }
  ak_sample_info (AK_SAMPLE_U8)->convert (from_u8, bytes + 1, count);
  ak_sample_info (AK_SAMPLE_S8)->convert (from_s8, bytes + 1, count);
  ak_sample_info (AK_SAMPLE_U16LE)->convert (from_u16, words + 1, count);
  ak_sample_info (AK_SAMPLE_F32LE)->convert (from_f32, floats + 1, count);
  for (gsize i = 0; i < count; i++) {
    gfloat value = floats[i + 1];

    wrong += from_u8[i] != bytes[i + 1] - 128 ||
        from_s8[i] != (gint8) bytes[i + 1] ||
        from_u16[i] != words[i + 1] - 32768 ||
        from_f32[i] != (fabsf (value) < 0x1p40f ? value : 0);
  }
  assert_equals_int (wrong, 0);
}
GST_END_TEST;

GST_START_TEST (test_sample_conversions_compile)
{
  assert_orc_compiles (COMMON_DIR "/cvbs/samples.orc");
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (
      tcase, test_kernel_matches_plain_c, 0, G_N_ELEMENTS (calls));
  tcase_add_test (tcase, test_sample_conversions);
  if (g_getenv ("ORC_CODE"))
    return;
  tcase_add_test (tcase, test_the_widest_table_is_used);
  tcase_add_test (tcase, test_sample_conversions_compile);
}

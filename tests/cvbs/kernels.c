/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Each vector kernel against plain C, on random and on extreme input. */

#include "common/line/kernels.h"
#include "tests/support/cvbs-expect.h"

#define ROUNDS 40

/* All floats, so that it can be filled and compared as an array. */
typedef struct
{
  AkBand bands[5];
  AkSamples samples, luma;
  AkPhasors out;
} Planes;

#define N_FLOATS (sizeof (Planes) / sizeof (gfloat))

/* What a kernel is given besides. */
typedef struct
{
  gfloat weights[2 * AK_BAND_REACH + 2]; /* from -1 to 1 */
  AkTone tone;
  gfloat size; /* of the largest value in the planes */
} Arguments;

typedef void (*Call) (const AkKernels *kernels, const Arguments *a, Planes *p);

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
  kernels->remove_chroma (
      &p->luma, &p->samples, &p->bands[0].wide, &filter, &a->tone);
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

/* Powers of two for the gains make the codes exact, fused or not. */
static AkPacking
packing (const Planes *p, gboolean turns)
{
  return (AkPacking){ p->samples.even + 1, p->samples.odd + 2,
    p->bands[0].low + 3, p->bands[1].low + 3,
    { { 2, 16 }, turns ? 0 : 2, turns ? 0.5f : 0, 128, 108 }, 120 };
}

static void
pack_8 (const AkKernels *kernels, const Arguments *a, Planes *p)
{
  AkPacking job = packing (p, a->weights[0] < 0);
  guint8 uyvy[4 * AK_PACKED_PAIRS + 1];

  p->out.re[0] = a->size * kernels->pack_8 (uyvy + 1, &job);
  for (gsize i = 0; i < 4 * AK_PACKED_PAIRS; i++)
    ((gfloat *) p)[i] = a->size * uyvy[i + 1];
}

static void
pack_10 (const AkKernels *kernels, const Arguments *a, Planes *p)
{
  AkPacking job = packing (p, a->weights[0] < 0);
  guint16 uyvy[4 * AK_PACKED_PAIRS + 1];

  p->out.re[0] = a->size * kernels->pack_10 (uyvy + 1, &job);
  for (gsize i = 0; i < 4 * AK_PACKED_PAIRS; i++)
    ((gfloat *) p)[i] = a->size * uyvy[i + 1];
}

/* The tolerance is a share of the largest input. */
static const struct
{
  Call call;
  gfloat tolerance;
} calls[] = { { weigh, 1e-5f }, { shelve, 1e-5f }, { demodulate, 3e-4f },
  { remove_chroma, 3e-4f }, { discriminate, 1e-5f }, { bound_emphasis, 3e-4f },
  { comb, 1e-3f }, { average_alike, 1e-3f }, { add_cored, 0 }, { pack_8, 0 },
  { pack_10, 0 } };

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
  a->tone = (AkTone){ cos (phase), sin (phase), cos (turn), sin (turn) };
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

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (
      tcase, test_kernel_matches_plain_c, 0, G_N_ELEMENTS (calls));
  if (g_getenv ("ORC_CODE"))
    return;
  tcase_add_test (tcase, test_the_widest_table_is_used);
}

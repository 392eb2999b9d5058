/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Searches for video, with the user's settings or with others. */

#include "common/rf/survey.h"

#include "common/rf/am.h"
#include "common/rf/disc.h"
#include "common/rf/fm.h"
#include "common/rf/rfformat.h"
#include "common/rf/statistics.h"

#include <math.h>

#define IQ_WEIGHT 0.25

static const AkRfReceiverClass *const classes[AK_RF_N_MODULATIONS] = {
  [AK_RF_AM] = &ak_rf_am_class,
  [AK_RF_FM] = &ak_rf_fm_class,
  [AK_RF_LASERDISC] = &ak_rf_disc_class,
};

/* FM is last, since the other two can pass for it. */
static const AkRfModulation trial_order[] = { AK_RF_LASERDISC, AK_RF_AM,
  AK_RF_FM };

AkRfReceiver *
ak_rf_search (const AkRfSettings *settings, const AkRfSignal *signal)
{
  g_autoptr (AkRfReceiver) receiver =
      ak_rf_receiver_tune (classes[settings->modulation], settings, signal);

  if (!receiver || !ak_rf_receiver_is_on_rate (receiver))
    return NULL;
  return g_steal_pointer (&receiver);
}

/* The best settings that have been tried. */
typedef struct
{
  AkRfBytes bytes;
  AkRfSettings settings;
  gboolean found;
  gdouble noise; /* its badness(), which others must beat */
} Best;

/* Real samples that are read as IQ can leave one of the two parts empty. */
static gboolean
has_both_parts (const AkRfSignal *signal)
{
  gdouble re = 0, im = 0;

  for (gsize i = 1; i < MIN (signal->count, AK_RF_BATCH); i++) {
    re += fabsf (signal->re[i] - signal->re[i - 1]);
    im += fabsf (signal->im[i] - signal->im[i - 1]);
  }
  return re > 0.1 * im;
}

/* The noise on the sync tips. Either part of IQ samples can pass for a real
 * signal, with little more noise, so IQ is given the benefit of the doubt. */
static gdouble
badness (const AkRfReceiver *receiver, const AkRfSignal *signal)
{
  if (!receiver->rates.is_iq)
    return receiver->lines.noise;
  return receiver->lines.noise * (has_both_parts (signal) ? IQ_WEIGHT : 2);
}

/* Returns whether @settings are the best so far. */
static gboolean
try_settings (Best *best, const AkRfSettings *settings, gboolean any_rate)
{
  AkRfPlanes planes =
      ak_rf_bytes_load (best->bytes, settings->format, settings->rate);
  g_autoptr (AkRfReceiver) receiver = ak_rf_receiver_tune (
      classes[settings->modulation], settings, &planes.signal);
  gdouble noise = receiver ? badness (receiver, &planes.signal) : G_MAXDOUBLE;

  ak_rf_planes_clear (&planes);
  if (!receiver || noise >= best->noise ||
      !(any_rate || ak_rf_receiver_is_on_rate (receiver)))
    return FALSE;
  best->found = TRUE;
  best->noise = noise;
  best->settings = *settings;
  if (any_rate)
    best->settings.rate *= AK_RF_LINE_RATE / receiver->lines.line_rate;
  return TRUE;
}

static void
try_modulations (Best *best, AkRfSettings settings)
{
  for (gsize i = 0; i < G_N_ELEMENTS (trial_order) && !best->found; i++) {
    settings.modulation = trial_order[i];
    try_settings (best, &settings, FALSE);
  }
}

/* Leaves out the format of @settings. */
static void
try_formats (Best *best, AkRfSettings settings, const AkRfFormatList *list)
{
  AkRfFormat given = settings.format;

  for (guint i = 0; i < list->count; i++) {
    settings.format = list->formats[i];
    if (settings.format != given)
      try_settings (best, &settings, FALSE);
  }
}

/* Each try finds the rates within a sixth of its own. The nearest go first. */
static void
try_rates (Best *best, AkRfSettings settings)
{
  gdouble given = settings.rate;

  for (gint i = 0; i < 13; i++) {
    gint exponent = i % 2 ? (i + 1) / 2 : -i / 2;

    settings.rate = given * pow (1.26, exponent);
    if (settings.rate >= AK_MIN_SAMPLE_RATE &&
        settings.rate <= AK_MAX_SAMPLE_RATE &&
        try_settings (best, &settings, TRUE))
      return;
  }
}

/* Samples that are read two as one can give video at half their rate, so the
 * smoothest format competes with the given one. */
static void
try_rates_and_format (
    Best *best, AkRfSettings settings, const AkRfFormatList *likely)
{
  try_rates (best, settings);
  if (likely->count == 0 || likely->formats[0] == settings.format)
    return;
  settings.format = likely->formats[0];
  try_rates (best, settings);
}

/* Tries the likeliest mistakes first: one setting, and then two. */
static void
try_everything (Best *best, AkRfSettings settings, const AkRfFormatList *likely)
{
  AkRfModulation given = settings.modulation;

  try_modulations (best, settings);
  try_formats (best, settings, likely);
  if (!best->found)
    try_rates_and_format (best, settings, likely);
  for (gsize i = 0; i < G_N_ELEMENTS (trial_order) && !best->found; i++) {
    settings.modulation = trial_order[i];
    if (settings.modulation != given)
      try_formats (best, settings, likely);
  }
}

/* A disc passes for an FM link, and so can AM in noise. Bytes that are read
 * with the wrong sign keep enough of their phase to give sync. */
static void
try_lookalikes (Best *best, AkRfSettings settings, const AkRfReceiver *receiver)
{
  AkRfFormatInfo format = ak_rf_format_info (settings.format);
  AkRfSettings other = settings;

  if (settings.modulation == AK_RF_FM) {
    other.modulation = format.is_iq ? AK_RF_AM : AK_RF_LASERDISC;
    try_settings (best, &other, FALSE);
  }
  if (!best->found && (!format.is_iq || receiver->lines.noise > 0.02)) {
    AkRfFormatList likely =
        ak_rf_likely_formats (best->bytes, settings.rate, format.group_size);

    /* One part of IQ samples gives video too, and by chance cleaner sync. */
    if (format.is_iq && likely.count > 0 &&
        likely.formats[0] == settings.format)
      return;
    best->noise = receiver->lines.noise * (format.is_iq ? IQ_WEIGHT : 1) / 3;
    try_formats (best, settings, &likely);
  }
}

/* Some video leaks into any carrier, so its sync must be a fair part of the
 * whole signal. */
static gboolean
is_baseband (const AkRfSettings *settings, AkRfBytes bytes)
{
  AkRfPlanes planes =
      ak_rf_bytes_load (bytes, settings->format, settings->rate);
  const AkRfSignal *signal = &planes.signal;
  gdouble mean = ak_rf_mean (signal->re, signal->count), spread = 0;
  gboolean found = FALSE;
  AkRfLines lines;

  for (gsize i = 0; i < signal->count; i++)
    spread += fabs (signal->re[i] - mean) / signal->count;
  for (gint polarity = -1; polarity <= 1 && !found; polarity += 2)
    found = ak_rf_lines_find (
                &lines, signal->re, signal->count, settings->rate, polarity) &&
        fabs (lines.levels.depth) > 0.5 * spread;
  ak_rf_planes_clear (&planes);
  return found;
}

static gchar *
describe (const AkRfSettings *given, const AkRfSettings *right)
{
  GString *text = g_string_new (
      "The settings do not fit the samples, which give video with");

  if (right->modulation != given->modulation)
    g_string_append_printf (
        text, " modulation=%s", classes[right->modulation]->nick);
  if (right->format != given->format)
    g_string_append_printf (
        text, " sample-format=%s", ak_rf_format_info (right->format).nick);
  if (right->rate != given->rate)
    g_string_append_printf (
        text, " a sample-rate of about %.0f", round (right->rate / 1e5) * 1e5);
  return g_string_free (g_string_append_c (text, '.'), FALSE);
}

AkRfFormat
ak_rf_search_format (
    const AkRfSettings *settings, AkRfBytes bytes, const AkRfFormatList *likely)
{
  Best best = { bytes, .noise = G_MAXDOUBLE };

  try_formats (&best, *settings, likely);
  return best.found ? best.settings.format : AK_RF_FORMAT_AUTO;
}

AkRfFormat
ak_rf_search_format_with_mistake (
    const AkRfSettings *settings, AkRfBytes bytes, const AkRfFormatList *likely)
{
  Best best = { bytes, .noise = G_MAXDOUBLE };
  AkRfSettings guess = *settings;

  if (likely->count == 0)
    return AK_RF_FORMAT_AUTO;
  guess.format = likely->formats[0];
  if (!ak_rf_format_info (guess.format).is_iq && is_baseband (&guess, bytes))
    return guess.format;
  try_everything (&best, guess, likely);
  return best.found ? best.settings.format : AK_RF_FORMAT_AUTO;
}

gchar *
ak_rf_search_other_settings (
    const AkRfSettings *settings, AkRfBytes bytes, const AkRfReceiver *receiver)
{
  Best best = { bytes, .noise = G_MAXDOUBLE };

  if (!ak_rf_format_info (settings->format).is_iq &&
      is_baseband (settings, bytes))
    return g_strdup ("The samples are baseband video, not a carrier. Give "
                     "them to cvbsdec without rfdemod.");
  if (receiver) {
    try_lookalikes (&best, *settings, receiver);
  } else {
    AkRfFormatList likely = ak_rf_likely_formats (bytes, settings->rate, 0);

    try_everything (&best, *settings, &likely);
  }
  /* A signal at the limit can fail one search and pass the next. */
  if (!best.found ||
      (best.settings.modulation == settings->modulation &&
          best.settings.format == settings->format &&
          fabs (best.settings.rate / settings->rate - 1) < 0.02))
    return NULL;
  return describe (settings, &best.settings);
}

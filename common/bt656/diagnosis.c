/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The diagnosis of a stream without frames. */

#include "common/bt656/diagnosis.h"

#include "common/bt656/geometry.h"

#define SURVEYED_BYTES 65536
/* Five seconds of an 8-bit bus. Blanking does not count. */
#define GIVE_UP_AFTER (128 << 20)
/* Lines that cannot be read settle the matter sooner, though not within the few
 * frames that a decoder may take to start up. */
#define REFUSED_LINES 64
#define REFUSE_AFTER (8 << 20)

void
ak_findings_add_bytes (AkFindings *findings, const guint8 *data, gsize size)
{
  size = MIN (size, SURVEYED_BYTES - findings->surveyed);
  findings->surveyed += size;
  for (gsize i = 0; i < size; i++) {
    gboolean is_space = g_ascii_isspace (data[i]);

    findings->bits_set |= data[i];
    findings->bits_clear |= ~data[i];
    findings->text += is_space || g_ascii_isprint (data[i]);
    findings->hex += is_space || g_ascii_isxdigit (data[i]) || data[i] == 'x';
  }
}

gboolean
ak_findings_are_final (const AkFindings *findings)
{
  const AkSurvey *survey = &findings->survey;

  if (findings->tall_fields >= 2 ||
      findings->bytes > findings->blank_bytes + GIVE_UP_AFTER)
    return TRUE;
  return survey->refused >= REFUSED_LINES && !findings->lines &&
      (survey->refused_words > 2 * AK_MAX_WIDTH ||
          findings->bytes > REFUSE_AFTER);
}

/* Fewer codes than this turn up in any large file by chance. */
static gboolean
is_significant (guint64 count, const AkFindings *findings)
{
  return count >= 3 && count > findings->bytes / (1 << 20);
}

static gchar *
diagnose_lines (const AkFindings *findings)
{
  const AkRaster *raster = ak_raster_get (
      ak_scan_of_line_length (findings->samples), AK_V_BITS_LONG);
  g_autofree gchar *kind = findings->width == AK_WIDTH
      ? g_strdup_printf ("%u-line", raster->lines)
      : g_strdup_printf ("%u-sample", findings->width);

  if (findings->tall_fields)
    return g_strdup_printf (
        "Found a picture of %u samples by %s%u rows, and the limit is %ux%u. "
        "Set the source to a smaller size.",
        findings->width,
        findings->too_tall > AK_MAX_RASTER_LINES ? "at least " : "",
        findings->too_tall, AK_MAX_WIDTH, AK_MAX_HEIGHT);
  if (findings->field_length)
    return g_strdup_printf (
        "Found %s video in fields of unequal lengths, such as %u lines. "
        "Check the norm that the decoder is set to, and that the capture drops "
        "no lines.",
        kind, findings->field_length);
  return g_strdup_printf (
      "Found %" G_GUINT64_FORMAT " lines of %s video, but no vertical sync. "
      "Capture at least one whole field, with its blanking.",
      findings->lines, kind);
}

static gchar *
diagnose_channels (const AkFindings *findings)
{
  g_autoptr (GString) list = g_string_new (NULL);

  for (guint number = 0; number < AK_N_CHANNELS; number++) {
    if (findings->survey.channels >> number & 1)
      g_string_append_printf (list, "%s%u", list->len ? ", " : "", number);
  }
  if (findings->channel.chosen)
    return g_strdup_printf ("Found no channel %u, only %s. "
                            "Set the channel property to one that is there.",
        findings->channel.number, list->str);
  return g_strdup_printf (
      "Found the interleaved channels %s of a multi-channel decoder. "
      "Set the channel property to one of them.",
      list->str);
}

/* Whether most lines were regular, but of a width or a channel that is not
 * read. In an oversampled log, only a few lines are alike, by chance. */
static gboolean
is_refused (const AkFindings *findings)
{
  const AkSurvey *survey = &findings->survey;
  guint64 oversampled = 0;

  for (guint i = 0; i < AK_N_SAMPLE_SIZES; i++) {
    const AkOversampling *found = &survey->oversampling[i];

    if (found->samples > 3 * found->codes + found->codes / 8)
      oversampled = MAX (oversampled, found->codes);
  }
  return survey->refused > findings->lines &&
      (survey->channels || survey->refused > oversampled);
}

static gchar *
diagnose_refusal (const AkFindings *findings)
{
  guint words = findings->survey.refused_words;

  if (findings->survey.channels)
    return diagnose_channels (findings);
  if (words > 2 * AK_MAX_WIDTH)
    return g_strdup_printf (
        "Found lines of %u samples, and the limit is %ux%u. "
        "Set the source to a smaller size.",
        words / 2, AK_MAX_WIDTH, AK_MAX_HEIGHT);
  return g_strdup_printf (
      "Found lines of %u%s samples, but 4:2:2 needs an even width. "
      "Check the source's width, and that the capture drops no bytes.",
      words / 2, words % 2 ? ".5" : "");
}

/* NULL unless the codes' words last longer than a sample. A log of small
 * samples also passes for one of larger samples, so the smallest size wins. */
static gchar *
diagnose_oversampling (const AkFindings *findings)
{
  for (guint i = 0; i < AK_N_SAMPLE_SIZES; i++) {
    const AkOversampling *found = &findings->survey.oversampling[i];
    gdouble ratio = (gdouble) found->samples / 3 / MAX (found->codes, 1);

    if (is_significant (found->codes, findings) &&
        found->codes > findings->lines && ratio > 1.05)
      return g_strdup_printf (
          "Found timing codes that are oversampled about %.1f times, in %u-bit "
          "samples, as in a logic analyser's log. Keep one sample for each "
          "clock: see docs/captures.md.",
          ratio, 8u << i);
  }
  return NULL;
}

static gchar *
diagnose_text (const AkFindings *findings)
{
  if (findings->hex > findings->surveyed / 10 * 7)
    return g_strdup (
        "The input is text, and looks like a hex dump. Convert it "
        "to bytes with xxd -r -p, after padding any words of three "
        "digits to four: see docs/captures.md.");
  return g_strdup ("The input is text. Export the capture as raw binary, with "
                   "one word for each clock.");
}

static gchar *
diagnose_codes (const AkFindings *findings)
{
  const AkSurvey *survey = &findings->survey;
  gboolean savs = is_significant (survey->savs, findings),
           eavs = is_significant (survey->eavs, findings);

  if (savs != eavs)
    return g_strdup_printf (
        "Found %s codes, but no %s. "
        "Capture every byte of the port, both timing codes included.",
        savs ? "SAV" : "EAV", savs ? "EAV" : "SAV");
  if (savs && findings->layout != AK_LAYOUT_AUTO &&
      findings->layout != AK_LAYOUT_8)
    return g_strdup ("Found plain 8-bit timing codes, which the layout that "
                     "was set rules out. Set layout=auto.");
  if (savs)
    return g_strdup_printf (
        "Found timing codes around lines of %u samples, but no three lines in "
        "a row of one width. "
        "Check the capture's clock edge, and that it drops no bytes.",
        survey->last_width);
  return NULL;
}

gchar *
ak_diagnose (const AkFindings *findings)
{
  guint8 stuck = ~(findings->bits_set & findings->bits_clear);
  gchar *text;

  if (!findings->bytes)
    return g_strdup ("The input is empty.");
  if (is_refused (findings))
    return diagnose_refusal (findings);
  if ((text = diagnose_oversampling (findings)))
    return text;
  if (findings->lines)
    return diagnose_lines (findings);
  if (findings->unaligned)
    return g_strdup (
        "The stream has blanking but no timing codes, and its picture does not "
        "show where a frame starts. "
        "Start the capture at line 1, or turn the timing codes on.");
  if ((text = diagnose_codes (findings)))
    return text;
  if (stuck == 0xff)
    return g_strdup_printf ("The data is a constant 0x%02X. Check that the "
                            "decoder is powered and its outputs are enabled.",
        findings->bits_set);
  if (findings->blank_bytes > findings->bytes / 2)
    return g_strdup ("Found only blanking, without timing codes. Check that "
                     "the decoder has a signal, and its timing codes are on.");
  if (findings->surveyed && findings->text == findings->surveyed)
    return diagnose_text (findings);
  return g_strdup_printf (
      "Found no BT.656 timing codes in %" G_GUINT64_FORMAT " bytes%s. %s"
      "For a stream without codes, set the raster property; for samples of a "
      "composite signal, use cvbsdec.",
      findings->bytes,
      findings->layout == AK_LAYOUT_AUTO ? "" : " in the layout that was set",
      stuck ? "Some data bits never change: check the wiring. " : "");
}

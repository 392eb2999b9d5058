/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The diagnosis of a stream without frames. */

#include "common/bt656/diagnosis.h"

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
      findings->samples > 861 ? AK_SCAN_625I : AK_SCAN_525I, AK_V_BITS_LONG);
  g_autofree gchar *kind = findings->width == AK_WIDTH
      ? g_strdup_printf ("%u-line", raster->lines)
      : g_strdup_printf ("%u-sample", findings->width);

  if (findings->field_length)
    return g_strdup_printf (
        "Found %s video in fields of %u lines, which fits no raster. "
        "Check the norm that the decoder is set to, and that the capture drops "
        "no lines.",
        kind, findings->field_length);
  return g_strdup_printf (
      "Found %" G_GUINT64_FORMAT " lines of %s video, but no vertical sync. "
      "Capture at least one whole field, with its blanking.",
      findings->lines, kind);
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
        "a row of a known width. "
        "Check the capture's clock edge, and that it drops no bytes.",
        survey->odd_width);
  return NULL;
}

gchar *
ak_diagnose (const AkFindings *findings)
{
  guint8 stuck = ~(findings->bits_set & findings->bits_clear);
  gchar *text;

  if (!findings->bytes)
    return g_strdup ("The input is empty.");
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
  return g_strdup_printf (
      "Found no BT.656 timing codes in %" G_GUINT64_FORMAT " bytes%s. %s"
      "For a stream without codes, set the raster property; for samples of a "
      "composite signal, use cvbsdec.",
      findings->bytes,
      findings->layout == AK_LAYOUT_AUTO ? "" : " in the layout that was set",
      stuck ? "Some data bits never change: check the wiring. " : "");
}

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Messages about the input. */

#include "common/cvbs/diagnosis.h"

static const gchar *
nick_of (AkSampleFormat format)
{
  return ak_sample_info (format)->nick;
}

static gchar *
describe_failure (const AkSearchResult *result, const AkReader *reader)
{
  const AkSampling *sampling = &reader->sampling;
  const gchar *nick = nick_of (sampling->format);

  switch (result->failure) {
    case AK_FAILURE_NO_LINE_SYNC:
      return g_strdup_printf (
          "No line sync in %" G_GUINT64_FORMAT " samples read as %s with %u "
          "channel(s). Check sample-format and connection, and that this is "
          "baseband video at %.0f to %.0f MS/s, not the RF of a tape or a "
          "tuner",
          reader->n_bytes / ak_sampling_stride (sampling), nick,
          sampling->connection, AK_MIN_SAMPLE_RATE / 1e6,
          AK_MAX_SAMPLE_RATE / 1e6);
    case AK_FAILURE_NO_FIELD_SYNC:
      return g_strdup ("There is line sync, but no field sync of a 525- or "
                       "625-line signal. The input may be shorter than a "
                       "field, or sample-format or connection may be wrong");
    case AK_FAILURE_UNLIKELY_FORMAT:
      return g_strdup_printf (
          "Read as %s, there are lines at %.2f MS/s, but they are unusual. If "
          "sample-format is right, confirm it by setting sample-rate",
          nick, result->rate / 1e6);
    case AK_FAILURE_INTERLEAVED:
      return g_strdup_printf (
          "Read as %s with %u channel(s), only some of the samples are video. "
          "Set sample-format to a wider one, or connection to more channels",
          nick, sampling->connection);
    case AK_FAILURE_WRAPPED:
      return g_strdup_printf (
          "Read as %s, the samples wrap around. Set sample-format to what they "
          "are, which for an 8-bit card is usually u8",
          nick);
    case AK_FAILURE_WRONG_RATE:
      return g_strdup_printf (
          "The lines are those of a signal at about %.2f MS/s, not %.2f. Check "
          "sample-format and connection, and correct sample-rate or set it to "
          "0",
          result->rate / 1e6, sampling->rate / 1e6);
    case AK_FAILURE_WRONG_NORM:
      return g_strdup_printf (
          "The signal is %s, which norm or norm-candidates rules out",
          ak_raster_get (result->scan, AK_V_BITS_LONG)->name);
    default:
      return NULL;
  }
}

/* Says what the samples look like, if that is not the format that was given. */
static gchar *
describe_likelier_format (const AkReader *reader)
{
  AkSampleFormat best = reader->detection.best, twin = ak_detect_twin (best);

  if (!ak_reader_doubts_format (reader))
    return NULL;
  return g_strdup_printf (
      "The samples look like %s%s%s, not %s: try sample-format=auto",
      nick_of (best), twin != best ? " or " : "",
      twin != best ? nick_of (twin) : "", nick_of (reader->sampling.format));
}

gchar *
ak_diagnose_failure (const AkSearchResult *result, const AkReader *reader)
{
  g_autofree gchar *failure = describe_failure (result, reader);
  g_autofree gchar *hint = describe_likelier_format (reader);

  return failure ? g_strjoin (". ", failure, hint, NULL) : NULL;
}

gchar *
ak_diagnose_doubt (const AkReader *reader)
{
  const AkDetection *detection = &reader->detection;
  AkSampleFormat format = reader->sampling.format;

  if (!reader->is_auto)
    return describe_likelier_format (reader);
  if (detection->is_doubled)
    return g_strdup_printf (
        "Every byte comes twice, so the samples read equally well as %s and as "
        "8 bits at twice the rate. Taking %s; set sample-format to choose",
        nick_of (format), nick_of (format));
  for (AkSampleFormat other = 0; other < AK_N_SAMPLE_FORMATS; other++) {
    if (ak_sample_info (other)->size < ak_sample_info (format)->size &&
        !ak_detection_rules_out (detection, other) &&
        detection->costs[other] < AK_DETECT_NOISE_COST)
      return g_strdup_printf (
          "The samples read about equally well as %s and as %s. Taking %s; set "
          "sample-format to choose",
          nick_of (format), nick_of (other), nick_of (format));
  }
  return NULL;
}

gchar *
ak_diagnose_tie (const AkReader *reader)
{
  AkSampleFormat format = reader->sampling.format;

  if (reader->knows_sign)
    return NULL;
  return g_strdup_printf (
      "The samples read equally well as %s and as %s, since they keep to half "
      "of the range. Both give the same picture; taking %s until they differ",
      nick_of (format), nick_of (ak_detect_twin (format)), nick_of (format));
}

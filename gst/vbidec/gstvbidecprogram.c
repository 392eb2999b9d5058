/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Presents what is known of the programme to applications and muxers. */

#include "gst/vbidec/gstvbidecprogram.h"

/* Of two that have the same tag, the first one known is taken. */
static const struct
{
  const gchar *field, *tag;
} names[AK_N_PROGRAM_TEXTS] = {
  [AK_PROGRAM_TITLE] = { "title", GST_TAG_TITLE },
  [AK_PROGRAM_DESCRIPTION] = { "description", GST_TAG_DESCRIPTION },
  [AK_PROGRAM_RATING] = { "rating" },
  [AK_PROGRAM_LABEL] = { "label" },
  [AK_PROGRAM_NETWORK] = { "network", GST_TAG_ORGANIZATION },
  [AK_PROGRAM_CALL_LETTERS] = { "call-letters", GST_TAG_ORGANIZATION },
};

/* NULL if the clock is not known. */
static GstDateTime *
date_time_of (const AkProgramInfo *info)
{
  g_autoptr (GTimeZone) zone = g_time_zone_new_offset (info->utc_offset);
  g_autoptr (GDateTime) utc =
      info->clock ? g_date_time_new_from_unix_utc (info->clock) : NULL;

  if (!utc)
    return NULL;
  return gst_date_time_new_from_g_date_time (
      g_date_time_to_timezone (utc, zone));
}

GstStructure *
gst_vbi_dec_program_to_structure (
    const AkProgramInfo *info, GstClockTime timestamp)
{
  g_autoptr (GstDateTime) date_time = date_time_of (info);
  GstStructure *fields = gst_structure_new (
      "program", "timestamp", G_TYPE_UINT64, timestamp, NULL);

  for (guint i = 0; i < AK_N_PROGRAM_TEXTS; i++) {
    if (*info->texts[i])
      gst_structure_set (
          fields, names[i].field, G_TYPE_STRING, info->texts[i], NULL);
  }
  if (info->cni)
    gst_structure_set (fields, "cni", G_TYPE_UINT, info->cni, NULL);
  if (date_time)
    gst_structure_set (
        fields, "date-time", GST_TYPE_DATE_TIME, date_time, NULL);
  return fields;
}

GstTagList *
gst_vbi_dec_program_to_tags (const AkProgramInfo *info)
{
  g_autoptr (GstDateTime) date_time = date_time_of (info);
  GstTagList *tags = gst_tag_list_new_empty ();

  gst_tag_list_set_scope (tags, GST_TAG_SCOPE_GLOBAL);
  for (guint i = 0; i < AK_N_PROGRAM_TEXTS; i++) {
    if (names[i].tag && *info->texts[i])
      gst_tag_list_add (
          tags, GST_TAG_MERGE_KEEP, names[i].tag, info->texts[i], NULL);
  }
  if (date_time)
    gst_tag_list_add (
        tags, GST_TAG_MERGE_KEEP, GST_TAG_DATE_TIME, date_time, NULL);
  return tags;
}

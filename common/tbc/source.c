/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A .tbc file's companions, and what may be wrong with them. */

#include "common/tbc/source.h"

#include "common/log/log.h"

#include <math.h>

#define AK_LOG_CATEGORY "tbcdec"

#define NO_CHROMA 32767

void
ak_tbc_source_clear (AkTbcSource *source)
{
  g_clear_pointer (&source->metadata, ak_tbc_metadata_free);
  g_clear_pointer (&source->chroma, fclose);
  g_queue_clear_full (&source->warnings, g_free);
}

void
ak_tbc_source_warn (
    AkTbcSource *source, AkTbcFault fault, const gchar *format, ...)
{
  va_list arguments;

  if (source->reported & (1u << fault))
    return;
  source->reported |= 1u << fault;
  va_start (arguments, format);
  g_queue_push_tail (&source->warnings, g_strdup_vprintf (format, arguments));
  va_end (arguments);
}

static const AkTbcParameters *
get_parameters (const AkTbcSource *source)
{
  return source->metadata ? ak_tbc_metadata_get_parameters (source->metadata)
                          : NULL;
}

const AkTbcSystem *
ak_tbc_source_get_system (const AkTbcSource *source)
{
  return source->metadata
      ? ak_tbc_parameters_get_system (get_parameters (source))
      : NULL;
}

gint64
ak_tbc_source_count_fields (const AkTbcSource *source)
{
  return source->metadata ? ak_tbc_metadata_count_fields (source->metadata) : 0;
}

static void
drop_foreign_metadata (AkTbcSource *source, const AkTbcSystem *system)
{
  const AkTbcParameters *parameters = get_parameters (source);
  const AkTbcSystem *stated = parameters->system ? parameters->system : system;

  if (ak_tbc_parameters_fit (parameters, system))
    return;
  ak_tbc_source_warn (source, AK_TBC_FAULT_METADATA,
      "The JSON file describes %s fields of %gx%g samples, but the samples are "
      "%s fields of %dx%d, so it is ignored. Check that it is this file's.",
      stated->name,
      isnan (parameters->width) ? stated->width : parameters->width,
      isnan (parameters->height) ? stated->height : parameters->height,
      system->name, system->width, system->height);
  g_clear_pointer (&source->metadata, ak_tbc_metadata_free);
}

static void
check_metadata (AkTbcSource *source, const AkTbcLayout *layout)
{
  const AkTbcParameters *parameters = get_parameters (source);
  gint64 n_fields = ak_tbc_source_count_fields (source);

  if (!ak_tbc_metadata_is_complete (source->metadata))
    ak_tbc_source_warn (source, AK_TBC_FAULT_METADATA,
        "The JSON file is truncated or damaged after %" G_GINT64_FORMAT
        " fields. The rest is decoded from the samples alone.",
        n_fields);
  else if (!parameters->is_present)
    ak_tbc_source_warn (source, AK_TBC_FAULT_METADATA,
        "The JSON file has no readable videoParameters, so the system and the "
        "levels are taken from the samples.");
  else if (parameters->has_unknown_system)
    ak_tbc_source_warn (source, AK_TBC_FAULT_METADATA,
        "The JSON file names an unknown system. The samples are decoded as %s.",
        layout->system->name);
  else if (fabs (parameters->n_fields - (gdouble) n_fields) > 0)
    ak_tbc_source_warn (source, AK_TBC_FAULT_METADATA,
        "The JSON file states %.15g fields but lists %" G_GINT64_FORMAT
        ". All fields in the samples are decoded.",
        parameters->n_fields, n_fields);
}

static void
check_levels (AkTbcSource *source, const AkTbcLayout *layout)
{
  const AkTbcParameters *parameters = get_parameters (source);

  if (layout->sync_contradicts_levels ||
      (!layout->has_stated_levels &&
          !isnan (parameters->black + parameters->white)))
    ak_tbc_source_warn (source, AK_TBC_FAULT_LEVELS,
        "The JSON file's levels, black16bIre %g and white16bIre %g, %s. "
        "%.0f and %.0f are used.",
        parameters->black, parameters->white,
        layout->sync_contradicts_levels ? "do not fit the sync pulses"
                                        : "are impossible",
        layout->black, layout->white);
}

AkTbcLayout
ak_tbc_source_make_layout (AkTbcSource *source, const AkTbcProbe *probe)
{
  AkTbcLayout layout;

  if (source->metadata && probe)
    drop_foreign_metadata (source, probe->system);
  layout = ak_tbc_layout_make (probe, get_parameters (source));
  if (source->metadata) {
    check_metadata (source, &layout);
    check_levels (source, &layout);
  }
  AK_DEBUG ("%s by the %s, with lines of %.4f samples from column %.2f; "
            "blanking is %.0f, and %s black and white are %.0f and %.0f",
      layout.system->name, probe ? "samples" : "metadata", layout.line_length,
      layout.edge, layout.blanking,
      layout.has_stated_levels ? "stated" : "assumed", layout.black,
      layout.white);
  return layout;
}

AkTbcFieldInfo
ak_tbc_source_read_field (
    AkTbcSource *source, const AkTbcSystem *system, gint64 offset)
{
  gint64 index = offset / ak_tbc_field_size (system);
  AkTbcFieldInfo info = { 0 };

  if (offset % ak_tbc_field_size (system) == 0 &&
      index < ak_tbc_source_count_fields (source) &&
      !ak_tbc_metadata_read_field (source->metadata, index, system, &info))
    ak_tbc_source_warn (source, AK_TBC_FAULT_ENTRY,
        "The JSON file's entry for field %" G_GINT64_FORMAT " is damaged. Such "
        "fields are decoded from the samples alone.",
        index + 1);
  return info;
}

void
ak_tbc_source_read_chroma (
    AkTbcSource *source, gint64 offset, guint16 *samples, gsize count)
{
  gsize n_read = fseeko (source->chroma, offset, SEEK_SET) == 0
      ? fread (samples, sizeof *samples, count, source->chroma)
      : 0;

  /* A frame's spare row does not matter. */
  if (n_read + AK_TBC_MAX_WIDTH < count)
    ak_tbc_source_warn (source, AK_TBC_FAULT_CHROMA,
        "The chroma file is shorter than the luma file. The picture is grey "
        "from byte %" G_GINT64_FORMAT " on.",
        offset + (gint64) (n_read * sizeof *samples));
  for (gsize i = n_read; i < count; i++)
    samples[i] = GUINT16_TO_LE (NO_CHROMA);
}

gboolean
ak_tbc_source_chroma_has_size (AkTbcSource *source, gint64 size)
{
  return source->chroma && fseeko (source->chroma, 0, SEEK_END) == 0 &&
      ftello (source->chroma) == size;
}

void
ak_tbc_source_check_end (
    AkTbcSource *source, const AkTbcSystem *system, gint64 origin, gint64 size)
{
  gint64 n_fields = (size - origin) / ak_tbc_field_size (system);
  gint64 rest = (size - origin) % ak_tbc_field_size (system);
  /* After lost or added bytes, the count of fields tells nothing new. */
  gint64 n_listed = source->reported & (1u << AK_TBC_FAULT_SLIP)
      ? 0
      : ak_tbc_source_count_fields (source);

  if (rest > 0)
    ak_tbc_source_warn (source, AK_TBC_FAULT_END,
        "The file is cut off, %" G_GINT64_FORMAT " bytes into field "
        "%" G_GINT64_FORMAT ". Every whole frame was decoded.",
        rest, n_fields + 1);
  else if (n_fields < n_listed)
    ak_tbc_source_warn (source, AK_TBC_FAULT_END,
        "The file is cut off: it has %" G_GINT64_FORMAT " fields, and the JSON "
        "file lists %" G_GINT64_FORMAT ". Every whole frame was decoded.",
        n_fields, n_listed);
  else if (n_fields > n_listed && n_listed > 0)
    ak_tbc_source_warn (source, AK_TBC_FAULT_METADATA,
        "The JSON file lists only %" G_GINT64_FORMAT " of the %" G_GINT64_FORMAT
        " fields. The rest was decoded from the samples alone.",
        n_listed, n_fields);
}

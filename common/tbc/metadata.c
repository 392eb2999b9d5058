/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The members of a .tbc.json file. */

#include "common/tbc/metadata.h"

#include "common/tbc/jsonindex.h"

#include <math.h>

struct AkTbcMetadata
{
  FILE *file;
  AkJsonIndex index;
  AkTbcParameters parameters;
};

static GType
type_of (JsonNode *node)
{
  return node ? json_node_get_value_type (node) : G_TYPE_INVALID;
}

static gdouble
number_of (JsonNode *node)
{
  return type_of (node) == G_TYPE_INT64 || type_of (node) == G_TYPE_DOUBLE
      ? json_node_get_double (node)
      : NAN;
}

static gdouble
get_number (JsonObject *object, const gchar *name)
{
  return number_of (json_object_get_member (object, name));
}

/* Gives 1 or 0, or -1 if there is no such flag. Some files have numbers. */
static gint
get_flag (JsonObject *object, const gchar *name)
{
  JsonNode *node = json_object_get_member (object, name);

  if (type_of (node) == G_TYPE_BOOLEAN)
    return json_node_get_boolean (node);
  return isnan (number_of (node)) ? -1 : number_of (node) != 0;
}

static JsonArray *
get_array (JsonObject *object, const gchar *name)
{
  JsonNode *node = json_object_get_member (object, name);

  return type_of (node) == JSON_TYPE_ARRAY ? json_node_get_array (node) : NULL;
}

/* PAL-M is also spelt PAL_M. */
static const AkTbcSystem *
find_system (const gchar *name)
{
  g_autofree gchar *spelling = g_strdelimit (g_strdup (name), "_", '-');

  for (AkTbcSystemId id = 0; id < AK_TBC_N_SYSTEMS; id++) {
    if (g_ascii_strcasecmp (spelling, ak_tbc_system (id)->name) == 0)
      return ak_tbc_system (id);
  }
  return NULL;
}

/* Older files have isSourcePal in place of a name. */
static void
read_system (JsonObject *object, AkTbcParameters *parameters)
{
  JsonNode *name = json_object_get_member (object, "system");
  gint is_pal = get_flag (object, "isSourcePal");

  if (type_of (name) == G_TYPE_STRING) {
    parameters->system = find_system (json_node_get_string (name));
    parameters->has_unknown_system = !parameters->system;
  } else if (is_pal == 0) {
    parameters->system = ak_tbc_system (AK_TBC_NTSC);
  } else if (is_pal == 1) {
    parameters->system = ak_tbc_system (AK_TBC_PAL_M);
    if (parameters->height != parameters->system->height)
      parameters->system = ak_tbc_system (AK_TBC_PAL);
  }
}

static void
read_parameters (AkTbcMetadata *metadata)
{
  g_autoptr (JsonParser) parser = json_parser_new ();
  g_autoptr (JsonObject) empty = json_object_new ();
  JsonObject *found =
      ak_json_span_parse (metadata->index.parameters, metadata->file, parser);
  JsonObject *object = found ? found : empty;

  metadata->parameters = (AkTbcParameters){
    .is_present = found != NULL,
    .width = get_number (object, "fieldWidth"),
    .height = get_number (object, "fieldHeight"),
    .blanking = get_number (object, "blanking16bIre"),
    .black = get_number (object, "black16bIre"),
    .white = get_number (object, "white16bIre"),
    .burst_start = get_number (object, "colourBurstStart"),
    .n_fields = get_number (object, "numberOfSequentialFields"),
    .is_subcarrier_locked = get_flag (object, "isSubcarrierLocked") == 1,
  };
  read_system (object, &metadata->parameters);
}

AkTbcMetadata *
ak_tbc_metadata_new (FILE *file)
{
  AkTbcMetadata *metadata = g_new0 (AkTbcMetadata, 1);

  metadata->file = file;
  ak_json_index_init (&metadata->index, file);
  read_parameters (metadata);
  return metadata;
}

void
ak_tbc_metadata_free (AkTbcMetadata *metadata)
{
  fclose (metadata->file);
  ak_json_index_clear (&metadata->index);
  g_free (metadata);
}

const AkTbcParameters *
ak_tbc_metadata_get_parameters (const AkTbcMetadata *metadata)
{
  return &metadata->parameters;
}

gint64
ak_tbc_metadata_count_fields (const AkTbcMetadata *metadata)
{
  return metadata->index.fields->len;
}

gboolean
ak_tbc_metadata_is_complete (const AkTbcMetadata *metadata)
{
  return metadata->index.is_complete;
}

static guint
length_of (JsonArray *array)
{
  return array ? json_array_get_length (array) : 0;
}

/* The list is three arrays side by side. The programs themselves list dropouts
 * that reach outside the field, so those are only clipped. */
static gboolean
read_dropouts (JsonObject *list, const AkTbcSystem *system, GArray *dropouts)
{
  JsonArray *lines = get_array (list, "fieldLine");
  JsonArray *starts = get_array (list, "startx");
  JsonArray *ends = get_array (list, "endx");
  guint count = length_of (lines);

  if (length_of (starts) != count || length_of (ends) != count)
    return FALSE;
  for (guint i = 0; i < count; i++) {
    gdouble line = number_of (json_array_get_element (lines, i));
    gdouble start = number_of (json_array_get_element (starts, i));
    gdouble end = number_of (json_array_get_element (ends, i));

    if (isnan (line + start + end))
      return FALSE;
    if (line >= 1 && line <= system->height && start < end) {
      AkTbcDropout dropout = { (gint) line - 1, CLAMP (start, 0, system->width),
        CLAMP (end, 0, system->width) };

      g_array_append_val (dropouts, dropout);
    }
  }
  return TRUE;
}

gboolean
ak_tbc_metadata_read_field (AkTbcMetadata *metadata, gint64 index,
    const AkTbcSystem *system, AkTbcFieldInfo *info)
{
  g_autoptr (JsonParser) parser = json_parser_new ();
  JsonObject *entry = ak_json_span_parse (
      g_array_index (metadata->index.fields, AkJsonSpan, index), metadata->file,
      parser);
  JsonNode *list;
  gint is_first;

  *info = (AkTbcFieldInfo){ 0 };
  if (!entry)
    return FALSE;
  is_first = get_flag (entry, "isFirstField");
  if (is_first >= 0)
    info->parity = is_first ? AK_TBC_FIRST_FIELD : AK_TBC_SECOND_FIELD;
  info->is_padding = get_flag (entry, "pad") == 1;
  list = json_object_get_member (entry, "dropOuts");
  if (type_of (list) != JSON_TYPE_OBJECT)
    return TRUE;
  info->dropouts = g_array_new (FALSE, FALSE, sizeof (AkTbcDropout));
  return read_dropouts (json_node_get_object (list), system, info->dropouts);
}

void
ak_tbc_field_info_clear (AkTbcFieldInfo *info)
{
  g_clear_pointer (&info->dropouts, g_array_unref);
  *info = (AkTbcFieldInfo){ 0 };
}

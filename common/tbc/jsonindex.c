/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The index of a .tbc.json file. */

#include "common/tbc/jsonindex.h"

/* These bound the memory and the stack that a file can take. The size allows
 * for 20,000 dropouts in a field, and the count for 19 hours. */
#define MAX_OBJECT_SIZE (512 << 10)
#define MAX_DEPTH 32
#define MAX_FIELDS (1 << 22)

#define BLOCK_SIZE (16 << 10)

typedef struct
{
  gboolean in_string, is_escaped;
} Quoting;

typedef struct
{
  AkJsonIndex *index;
  Quoting quoting;
  gint64 depth;
  gchar key[24]; /* the start of the last string at depth 1 */
  gsize key_length;
  gboolean in_fields;
  gint64 object_start, object_depth; /* its offset, and its greatest depth */
  gboolean has_ended;
} Scanner;

/* Takes the next character. Returns whether it is in a string or a quote. */
static gboolean
is_quoted (Quoting *quoting, gchar c)
{
  gboolean was_in_string = quoting->in_string;

  if (c == '"' && !quoting->is_escaped)
    quoting->in_string = !was_in_string;
  quoting->is_escaped = was_in_string && c == '\\' && !quoting->is_escaped;
  return was_in_string || quoting->in_string;
}

static void
add_to_key (Scanner *scanner, gchar c)
{
  if (c == '"' && scanner->quoting.in_string)
    scanner->key_length = 0;
  else if (c != '"' && scanner->key_length < sizeof scanner->key - 1)
    scanner->key[scanner->key_length++] = c;
  scanner->key[scanner->key_length] = '\0';
}

/* The depth of the brackets around the objects that are looked for. */
static gint64
outer_depth (const Scanner *scanner)
{
  return scanner->in_fields ? 2 : 1;
}

static void
open_bracket (Scanner *scanner, gchar c, gint64 offset)
{
  if (scanner->depth == 1)
    scanner->in_fields = c == '[' && g_str_equal (scanner->key, "fields");
  if (scanner->depth == outer_depth (scanner)) {
    scanner->object_start = offset;
    scanner->object_depth = 0;
  }
  scanner->depth++;
  scanner->object_depth = MAX (scanner->object_depth, scanner->depth);
}

static void
end_object (Scanner *scanner, gint64 end)
{
  AkJsonIndex *index = scanner->index;
  gint64 size = end - scanner->object_start;
  AkJsonSpan span = { scanner->object_start };

  if (size <= MAX_OBJECT_SIZE && scanner->object_depth <= MAX_DEPTH)
    span.size = size;
  if (scanner->in_fields)
    g_array_append_val (index->fields, span);
  else if (g_str_equal (scanner->key, "videoParameters"))
    index->parameters = span;
}

static void
close_bracket (Scanner *scanner, gint64 offset)
{
  if (--scanner->depth == outer_depth (scanner))
    end_object (scanner, offset + 1);
  scanner->index->is_complete = scanner->depth == 0;
  scanner->has_ended =
      scanner->depth <= 0 || scanner->index->fields->len == MAX_FIELDS;
}

static void
scan (Scanner *scanner, gchar c, gint64 offset)
{
  if (is_quoted (&scanner->quoting, c)) {
    if (scanner->depth == 1)
      add_to_key (scanner, c);
  } else if (c == '{' || c == '[') {
    open_bracket (scanner, c, offset);
  } else if (c == '}' || c == ']') {
    close_bracket (scanner, offset);
  }
  /* No text has this byte, and a large binary file would take long to read. */
  scanner->has_ended |= c == '\0';
}

void
ak_json_index_init (AkJsonIndex *index, FILE *file)
{
  Scanner scanner = { index };
  gchar block[BLOCK_SIZE];
  gint64 offset = 0;

  *index = (AkJsonIndex){ 0 };
  index->fields = g_array_new (FALSE, FALSE, sizeof (AkJsonSpan));
  while (!scanner.has_ended) {
    gsize size = fread (block, 1, sizeof block, file);

    for (gsize i = 0; i < size && !scanner.has_ended; i++)
      scan (&scanner, block[i], offset++);
    scanner.has_ended |= size < sizeof block;
  }
}

void
ak_json_index_clear (AkJsonIndex *index)
{
  g_clear_pointer (&index->fields, g_array_unref);
}

static void
replace_non_finite (gchar *text)
{
  static const gchar *const words[] = { "NaN", "Infinity", "-Infinity" };
  Quoting quoting = { 0 };

  for (; *text; text++) {
    if (is_quoted (&quoting, *text))
      continue;
    for (guint i = 0; i < G_N_ELEMENTS (words); i++) {
      if (strncmp (text, words[i], strlen (words[i])) == 0) {
        memset (text, ' ', strlen (words[i]));
        *text = '0';
      }
    }
  }
}

/* json-glib also takes comments and single quotes, in which the index may have
 * counted brackets that do not nest. JSON has neither outside its strings. */
static gboolean
has_extensions (const gchar *text)
{
  Quoting quoting = { 0 };

  for (; *text; text++) {
    if (!is_quoted (&quoting, *text) && strchr ("'/#", *text))
      return TRUE;
  }
  return FALSE;
}

/* NOLINTBEGIN(*.Malloc): the analyzer does not know g_auto. */
JsonObject *
ak_json_span_parse (AkJsonSpan span, FILE *file, JsonParser *parser)
{
  g_autofree gchar *text = g_malloc0 (span.size + 1);
  JsonNode *root;

  if (span.size == 0 || fseeko (file, span.offset, SEEK_SET) != 0 ||
      fread (text, 1, span.size, file) != span.size || has_extensions (text))
    return NULL;
  replace_non_finite (text);
  if (!json_parser_load_from_data (parser, text, -1, NULL))
    return NULL;
  root = json_parser_get_root (parser);
  return root && JSON_NODE_HOLDS_OBJECT (root) ? json_node_get_object (root)
                                               : NULL;
}
/* NOLINTEND(*.Malloc) */

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds the parts of a .tbc.json file, so that each can be parsed by itself.
 *
 * An hour of video has 216,000 entries in its "fields" array, and json-glib
 * can only build a tree of a whole document. So one quick pass follows just the
 * strings and brackets, and notes where "videoParameters" and each entry lie.
 * The members may come in any order. A truncated file gives what came before
 * the cut. */

#pragma once

#include <json-glib/json-glib.h>
#include <stdio.h>

/* A JSON object in the file. The size is 0 for one that is missing, or too
 * large or too deeply nested to parse. */
typedef struct
{
  gint64 offset;
  gsize size;
} AkJsonSpan;

typedef struct
{
  AkJsonSpan parameters;
  GArray *fields; /* of AkJsonSpan */
  gboolean is_complete; /* the document's last bracket was reached */
} AkJsonIndex;

/* Reads @file from its start. */
void ak_json_index_init (AkJsonIndex *index, FILE *file);
void ak_json_index_clear (AkJsonIndex *index);

/* Parses the object at @span, or returns NULL. It belongs to @parser. Python's
 * NaN and Infinity, which ld-decode has written, read as 0. */
JsonObject *ak_json_span_parse (
    AkJsonSpan span, FILE *file, JsonParser *parser);

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Turns the bytes of a .tbc file into frames.
 *
 *   reader = ak_tbc_reader_new (metadata, chroma_file);
 *   for each piece of the file:
 *     ak_tbc_reader_push (reader, data, size);
 *     while ((frame = ak_tbc_reader_next (reader)))
 *       decode the frame
 *   ak_tbc_reader_finish (reader, TRUE), and take the frames that are left
 *
 * It finds the layout at the start, and keeps it across seeks. Whatever is
 * wrong with the files, it gives every whole frame, and says so once. */

#pragma once

#include "common/tbc/frame.h"

typedef struct AkTbcReader AkTbcReader;

/* Takes over @metadata and the @chroma file, either of which may be NULL. */
AkTbcReader *ak_tbc_reader_new (AkTbcMetadata *metadata, FILE *chroma);
void ak_tbc_reader_free (AkTbcReader *reader);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AkTbcReader, ak_tbc_reader_free)

/* Optional, before the first bytes. The file's size in bytes helps to tell lost
 * bytes from a badly tracked tape. */
void ak_tbc_reader_set_file_size (AkTbcReader *reader, gint64 size);

/* Drops what is held. The next bytes are those at @offset. */
void ak_tbc_reader_seek (AkTbcReader *reader, gint64 offset);

/* The same, for bytes whose place in the file is unknown, as a demuxer's are.
 * They are counted from @offset, and the fields are looked for again. */
void ak_tbc_reader_seek_blindly (AkTbcReader *reader, gint64 offset);

/* Copies @data. Memory stays bounded if all frames are taken after each call.
 */
void ak_tbc_reader_push (AkTbcReader *reader, const guint8 *data, gsize size);

/* No more bytes come before a seek. They may be the last of the file. */
void ak_tbc_reader_finish (AkTbcReader *reader, gboolean is_end_of_file);

/* The next frame, which is valid until the next call, or NULL for now. */
const AkTbcFrame *ak_tbc_reader_next (AkTbcReader *reader);

/* The next warning for the user, to be freed, or NULL. */
gchar *ak_tbc_reader_take_warning (AkTbcReader *reader);

/* Why there have been no frames, to be freed. */
gchar *ak_tbc_reader_explain_no_frames (const AkTbcReader *reader);

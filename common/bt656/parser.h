/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Turns the bytes of a parallel port into frames.
 *
 * Put bytes in with ak_parser_reserve() and ak_parser_commit(), then call
 * ak_parser_next() until it gives no frame. The result does not depend on how
 * the bytes are divided.
 *
 * The stages are line sync (sync.h), field sync (fields.h), frame sync
 * (framer.h), line numbering (placement.h) and concealment (conceal.h). They
 * pass on positions only, and the samples stay in the window (window.h). */

#pragma once

#include "common/bt656/frame.h"
#include "common/bt656/stats.h"

/* So many bytes may always go in at a time. */
#define AK_PARSER_CHUNK (256 << 10)

typedef struct AkParser AkParser;

AkParser *ak_parser_new (void);
void ak_parser_free (AkParser *parser);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (AkParser, ak_parser_free)

void ak_parser_set_hints (AkParser *parser, const AkHints *hints);

/* Drops all bytes; the next are those at @position of the same stream. */
void ak_parser_seek (AkParser *parser, gint64 position);

/* The position of the next byte to go in. */
gint64 ak_parser_get_position (const AkParser *parser);

/* The best number of bytes to put in next, which may exceed a chunk. Stopping
 * just after a frame leaves few to be moved when the frame is done. */
gsize ak_parser_get_read_size (const AkParser *parser);

/* Says that the source lost bytes just before those that go in next. */
void ak_parser_mark_discont (AkParser *parser);

guint8 *ak_parser_reserve (AkParser *parser, gsize size);
void ak_parser_commit (AkParser *parser, gsize size);

/* The frame lasts until the next call of any function here. Once @at_end has
 * been given, only ak_parser_seek() lets more bytes in. */
const AkFrame *ak_parser_next (AkParser *parser, gboolean at_end);

const AkParserStats *ak_parser_get_stats (const AkParser *parser);

/* Bytes that went in since the last frame, or since the start or a seek. */
guint64 ak_parser_get_unframed_bytes (const AkParser *parser);

/* Whether those bytes would have made several frames. */
gboolean ak_parser_is_overdue (const AkParser *parser);

/* Whether those bytes are reason enough to give up on a file: there are too
 * many that are not blanking, or they are video that cannot be read. */
gboolean ak_parser_should_give_up (const AkParser *parser);

/* What those bytes held, as a message for the user. */
gchar *ak_parser_diagnose (const AkParser *parser);

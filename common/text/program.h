/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Gathers the programme's name, network and date from XDS, VPS and teletext
 * packet 8/30. What has no check of its own must come twice before it counts.
 */

#pragma once

#include "common/text/frame.h"
#include "common/text/info.h"

typedef struct AkProgramReader AkProgramReader;

AkProgramReader *ak_program_reader_new (void);
void ak_program_reader_free (AkProgramReader *reader);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AkProgramReader, ak_program_reader_free)

/* Returns all that is known if @frame has changed any of it, and otherwise
 * NULL. The result lasts until the next call. */
const AkProgramInfo *ak_program_reader_push (
    AkProgramReader *reader, const AkTextFrame *frame);

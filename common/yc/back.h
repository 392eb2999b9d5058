/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The back end of the software decoder. It takes lines of analog video, and
 * gives a sink their pixels after Y/C separation and the picture controls.
 *
 *   back = ak_back_new (connection, sink, user_data);
 *   ak_back_configure (back, &settings, &controls);
 *   for each line of each frame, blanking included:
 *     fill in ak_back_free_line (back), as line.h describes
 *     ak_back_advance (back);
 *   ak_back_drain (back);
 *   ak_back_free (back);
 *
 * The controls choose the separation, the depth and the number of threads.
 * Whatever they are, the sink is called from within advance and drain, on the
 * caller's thread. Lines reach it in bursts, but a frame's last line comes at
 * most AK_BACK_DELAY_LINES late, plus ak_back_latency_frames(). After a seek,
 * make a new back end. */

#pragma once

#include "common/line/line.h"
#include "common/line/settings.h"
#include "common/line/sink.h"

#define AK_BACK_DELAY_LINES 64

typedef struct AkBack AkBack;

AkBack *ak_back_new (
    AkConnection connection, AkCvbsSink sink, gpointer user_data);

/* Drops the lines that have not been sent. */
void ak_back_free (AkBack *back);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AkBack, ak_back_free)

/* Of @settings, only the balance and the no-signal picture count. Before the
 * first line this takes effect at once. Later it does so after the sink has had
 * the next line 1, so that no picture is a mixture. The sink may call it. */
void ak_back_configure (
    AkBack *back, const AkSettings *settings, const AkCvbsControls *controls);

/* The line to fill in next. It holds whatever an earlier line left in it. */
AkLine *ak_back_free_line (AkBack *back);

/* The line that was taken in last. Its cycles may still be corrected. */
AkLine *ak_back_newest_line (AkBack *back);

/* Takes in the free line, and sends any lines that are ready. */
void ak_back_advance (AkBack *back);

/* Sends all the lines that are held. */
void ak_back_drain (AkBack *back);

/* Adds the overflow flags to @current, the status of the caller's front end.
 * While frames are delayed, that is ahead of the picture, so a call from the
 * sink gets the status in the line being sent, if that has one. */
AkStatus ak_back_get_status (const AkBack *back, AkStatus current);

/* How many dropouts there have been in the picture, concealed or not. */
guint64 ak_back_get_dropouts (const AkBack *back);

/* The whole frames by which @controls delay the output. */
guint ak_back_latency_frames (const AkCvbsControls *controls);

/* The frames before a seek's target that its separation makes use of. */
guint ak_back_preroll_frames (const AkCvbsControls *controls);

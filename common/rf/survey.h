/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Searches a few milliseconds of input for video, and says why there is none.
 */

#pragma once

#include "common/rf/readings.h"
#include "common/rf/rfreceiver.h"

/* Returns a receiver that is tuned to @signal, or NULL. */
AkRfReceiver *ak_rf_search (
    const AkRfSettings *settings, const AkRfSignal *signal);

/* Returns the one of the @likely formats in which @bytes give the cleanest
 * sync, or AK_RF_FORMAT_AUTO if none gives any. */
AkRfFormat ak_rf_search_format (const AkRfSettings *settings, AkRfBytes bytes,
    const AkRfFormatList *likely);

/* For when that has failed. Returns a format in which @bytes give video with
 * another modulation or rate, or as baseband; or else AK_RF_FORMAT_AUTO. */
AkRfFormat ak_rf_search_format_with_mistake (const AkRfSettings *settings,
    AkRfBytes bytes, const AkRfFormatList *likely);

/* Tries other settings on @bytes. If one gives video, returns a message that
 * names it, for g_free(). Some wrong settings give a spoilt picture rather than
 * none, so pass the @receiver if a search has found one. */
gchar *ak_rf_search_other_settings (const AkRfSettings *settings,
    AkRfBytes bytes, const AkRfReceiver *receiver);

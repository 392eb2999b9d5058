/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Renders stripes on several threads, and hands them back in order.
 *
 * The calling thread counts as one of the threads: whenever it would have to
 * wait, it renders a stripe itself. With one thread, none is started. */

#pragma once

#include "common/yc/stripe.h"

/* Beyond this many, the work that cannot be shared leaves threads idle. */
#define AK_MAX_THREADS 8

typedef struct AkPool AkPool;

/* Is given each rendered stripe, in order, on the calling thread. */
typedef void (*AkStripeDone) (const AkStripe *stripe, gpointer user_data);

AkPool *ak_pool_new (guint n_threads, AkStripeDone done, gpointer user_data);

/* Drops the stripes that have not been handed back. */
void ak_pool_free (AkPool *pool);

/* The stripe to fill in next. */
AkStripe *ak_pool_next_stripe (AkPool *pool);

/* Queues that stripe, and hands back those that are ready. */
void ak_pool_submit (AkPool *pool);

/* Returns when every stripe has been handed back. */
void ak_pool_finish (AkPool *pool);
